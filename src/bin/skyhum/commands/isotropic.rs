//! `skyhum isotropic`.

use std::path::PathBuf;

use skyhum::data::published::PublishedSpectrum;
use skyhum::job::{CheckedJob, Job};

use crate::files::Files;
use crate::options::{AlphaOptions, FrequencyOptions, OmegaOptions};
use crate::output::OutputOptions;
use crate::spectra::{PygwbOptions, read_spectra};
use crate::task::Task;
use crate::terminal::Terminal;

/// Fit Ω and its limits to published cross-correlation spectra
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum isotropic --alpha 2/3 --hubble 67.9")]
pub struct Arguments {
    /// pygwb's spectra, or tables of f, C(f) and σ(f) as Ω at H0 = 67.9; all are combined [default: the built-in
    /// O1-O3 spectrum]
    #[arg(value_name = "FILE[#COLUMN]")]
    files: Vec<PathBuf>,
    /// A built-in spectrum, alone or with others: O1-O3, O3-HL, O3-HV or O3-LV
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    built_in: Vec<PublishedSpectrum>,
    #[command(flatten)]
    alphas: AlphaOptions,
    #[command(flatten)]
    frequencies: FrequencyOptions,
    #[command(flatten)]
    omega: OmegaOptions,
    #[command(flatten)]
    pygwb: PygwbOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    arguments.alphas.fill(&mut job);
    let mut files = Files::default();
    arguments.frequencies.fill(&mut job, &mut files)?;
    arguments.omega.fill(&mut job);

    let spectra = read_spectra(&mut job, &arguments.built_in, &arguments.files, &arguments.pygwb)?;
    arguments.pygwb.check_used(&job)?;
    let mut task = Task::new(CheckedJob::new(job)?, Vec::new(), files.finish()?)?;
    task.spectra = spectra;
    task.run(&arguments.output, terminal)
}
