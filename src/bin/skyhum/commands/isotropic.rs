//! `skyhum isotropic`.

use std::path::PathBuf;

use skyhum::data::published::PublishedSpectrum;
use skyhum::job::Job;
use skyhum::job::isotropic::{IsotropicFit, SpectrumInput};

use crate::analyse::{JOB_FILE, SUMMARY_FILE, Task};
use crate::files::Files;
use crate::options::{AlphaOptions, FrequencyOptions, OmegaOptions};
use crate::output::OutputOptions;
use crate::spectra::{PygwbOptions, read_spectra};
use crate::terminal::Terminal;
use crate::{study, table};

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
    job.check()?;
    let inputs = read_spectra(&mut job, &arguments.built_in, &arguments.files, &arguments.pygwb)?;
    arguments.pygwb.check_used(&job)?;
    execute(study::task(job, Vec::new(), files.finish()?), &inputs, &arguments.output, terminal)
}

pub fn execute(
    mut task: Task,
    inputs: &[SpectrumInput],
    options: &OutputOptions,
    terminal: &Terminal,
) -> anyhow::Result<()> {
    let mut output = task.prepare(options, terminal)?;
    if options.dry_run {
        task.notes.extend(task.job.check_spectra(inputs)?);
        let names: Vec<&str> = inputs.iter().map(|input| input.source().name.as_str()).collect();
        terminal.say(format_args!("Would fit {}", names.join(" + ")));
        return task.describe(options, terminal);
    }
    let mut report = task.job.fit_isotropic(inputs)?;
    report.notes.splice(0..0, task.notes);
    let out = options.out.display();

    report.pictures()?.iter().try_for_each(|(name, png)| output.write(name, png))?;
    output.write("omega.csv", report.omega_csv())?;
    output.write(JOB_FILE, report.job.to_toml()?)?;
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
