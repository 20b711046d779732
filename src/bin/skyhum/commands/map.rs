//! `skyhum map`.

use skyhum::job::{Job, parse_alpha};

use crate::analyse::Task;
use crate::options::AnalysisOptions;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Make broadband sky maps, and estimate Ω, for power-law spectra
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum map --example gw150914 --alpha 2/3 --threshold 1e-2")]
pub struct Arguments {
    /// A spectral index of Ω, such as 2/3; repeat it, or use commas, for several [default: 0, 2/3 and 3]
    #[arg(long, value_parser = parse_alpha, value_delimiter = ',', allow_hyphen_values = true, help_heading = "Maps")]
    alpha: Vec<f64>,
    #[command(flatten)]
    analysis: AnalysisOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    if !arguments.alpha.is_empty() {
        job.alphas = arguments.alpha;
    }
    let (sets, notes) = arguments.analysis.fill(&mut job)?;
    Task { job, sets, notes, save_fisher: arguments.analysis.save_fisher }.run(&arguments.output, terminal)
}
