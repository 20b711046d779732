//! `skyhum isotropic`.

use std::path::PathBuf;

use skyhum::data::published::PublishedSpectrum;
use skyhum::formats::inputs::{Disk, FileTree};
use skyhum::job::isotropic::{IsotropicFit, SpectrumInput};
use skyhum::job::{Job, parse_alpha};

use crate::analyse::SUMMARY_FILE;
use crate::options::{FrequencyOptions, OmegaOptions};
use crate::output::OutputOptions;
use crate::table;
use crate::terminal::Terminal;

/// Fit Ω and its limits to published cross-correlation spectra
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum isotropic --alpha 2/3 --hubble 67.9")]
pub struct Arguments {
    /// Tables of f, C(f) and σ(f), as Ω at H0 = 67.9; all are combined [default: the built-in O1-O3 spectrum]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A built-in spectrum, alone or with others: O1-O3, O3-HL, O3-HV or O3-LV
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    built_in: Vec<PublishedSpectrum>,
    /// The spectral index of Ω, such as 2/3; repeat it for several [default: 0, 2/3 and 3]
    #[arg(long, value_name = "A", value_parser = parse_alpha, value_delimiter = ',', allow_hyphen_values = true)]
    alpha: Vec<f64>,
    #[command(flatten)]
    frequencies: FrequencyOptions,
    #[command(flatten)]
    omega: OmegaOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(mut arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    if !arguments.alpha.is_empty() {
        job.alphas = arguments.alpha;
    }
    arguments.frequencies.fill(&mut job)?;
    arguments.omega.fill(&mut job);
    job.check()?;
    let mut output = arguments.output.prepare(&[SUMMARY_FILE])?;

    if arguments.files.is_empty() && arguments.built_in.is_empty() {
        arguments.built_in.push(PublishedSpectrum::O1ToO3);
    }
    let mut inputs: Vec<_> = arguments.built_in.into_iter().map(SpectrumInput::built_in).collect();
    for path in &arguments.files {
        let file = Disk
            .open(path)
            .map_err(|cause| skyhum::Error::from(cause).in_file(path.display().to_string()))?;
        let namesakes = arguments.files.iter().filter(|other| other.file_name() == path.file_name()).count();
        let name = path.file_name().filter(|_| namesakes == 1).unwrap_or(path.as_os_str());
        inputs.push(SpectrumInput::read(&name.to_string_lossy(), &*file)?);
    }
    let report = job.fit_isotropic(&inputs)?;
    let out = arguments.output.out.display();
    if arguments.output.dry_run {
        terminal.say(format_args!("Would fit {}, and write to {out}", report.heading()));
        return Ok(());
    }

    report.pictures()?.iter().try_for_each(|(name, png)| output.write(name, png))?;
    output.write("omega.csv", report.omega_csv())?;
    output.write(SUMMARY_FILE, report.summary_json()?)?;
    output.commit()?;
    let header =
        ["", "Ω", "95% limits: frequentist", "flat prior", "log-uniform prior"].map(String::from).to_vec();
    let rows: Vec<_> = [header].into_iter().chain(report.isotropic.iter().map(row)).collect();
    terminal.say(format_args!("{}\n{}", report.heading(), table::aligned(&rows)));
    terminal.notes(&report.notes);
    terminal.say(format_args!("Wrote the plots and {SUMMARY_FILE} to {out}"));
    Ok(())
}

fn row(fit: &IsotropicFit) -> Vec<String> {
    let limits = fit.omega.limits;
    let limits = [limits.frequentist, limits.flat, limits.log_uniform].map(|limit| format!("{limit:.2e}"));
    [fit.label(), table::omega_with_error(&fit.omega)].into_iter().chain(limits).collect()
}
