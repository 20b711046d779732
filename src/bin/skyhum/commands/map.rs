//! `skyhum map`.

use skyhum::job::Job;

use crate::options::{AlphaOptions, AnalysisOptions};
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Make broadband sky maps, and estimate Ω, for power-law spectra
#[derive(clap::Args)]
#[command(after_help = "\
Example: skyhum map --example gw150914 --alpha 2/3 --threshold data
         skyhum map --simulate O3 --alpha 0 --sky points --solver nonnegative --out sharp
         skyhum map --simulate O3 --alpha 3 --sky point:45,30 --omega 3e-9 --sources 2 --out found
         skyhum map --simulate O3 --sky plane --template isotropic --template plane --out mixed
         skyhum map --simulate O3 --alpha 0,3 --add-sky point:45,30 3 1e-8 --separate --out parts")]
pub struct Arguments {
    #[command(flatten, next_help_heading = "Maps")]
    alphas: AlphaOptions,
    #[command(flatten)]
    analysis: AnalysisOptions,
    /// Take the spectral indices as components that are there together, and separate their maps
    #[arg(long, help_heading = "Fits to the sky")]
    separate: bool,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    arguments.alphas.fill(&mut job);
    job.sky_fit.get_or_insert_default().separate = arguments.separate;
    arguments.analysis.task(job)?.run(&arguments.output, terminal)
}
