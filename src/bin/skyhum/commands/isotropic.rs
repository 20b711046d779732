//! `skyhum isotropic`.

use std::path::PathBuf;

use skyhum::data::published::PublishedSpectrum;
use skyhum::detector::Pair;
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
    /// Also measure the sky by declination: the power, SNR and flux limit of a lone source at each
    #[arg(long)]
    by_declination: bool,
    /// The detectors of each file, in order, such as HL; for --by-declination [default: the pair that a file's σ shows]
    #[arg(long, value_name = "PAIR", value_delimiter = ',', requires_all = ["by_declination", "files"])]
    pair: Vec<Pair>,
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
    arguments.frequencies.fill_inputs(&mut job, &[])?;
    job.by_declination = arguments.by_declination;
    let in_files = Vec::from_iter(job.spectra.iter_mut().filter(|source| source.built_in.is_none()));
    let (pairs, count) = (arguments.pair.len(), in_files.len());
    anyhow::ensure!(
        pairs <= 1 || pairs == count,
        "--pair names {pairs} pairs for {count} files; give one for each, or one for all"
    );
    for (source, &pair) in in_files.into_iter().zip(arguments.pair.iter().cycle()) {
        source.pair = Some(pair);
    }
    let mut task = Task::new(CheckedJob::new(job)?, Vec::new(), files.finish()?)?;
    task.spectra = spectra;
    task.run(&arguments.output, terminal)
}
