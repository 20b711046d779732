//! What `fit`, `target` and `forecast` share: their options, and writing and printing an outcome.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Arg, ArgGroup};
use serde::Serialize;
use skyhum::Progress;
use skyhum::formats::inputs::DataSet;
use skyhum::job::{Input, Job, Outcome};
use skyhum::simulate::Spectrum;

use crate::analyse::{JOB_FILE, SUMMARY_FILE, Task};
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// An outcome as people and scripts read it.
pub struct Presentation {
    pub pictures: Vec<(&'static str, Vec<u8>)>,
    pub tables: Vec<(&'static str, String)>,
    /// For standard output.
    pub text: String,
}

/// A task that saves no Fisher matrix.
pub fn task(job: Job, sets: Vec<DataSet>, notes: Vec<String>) -> Task {
    Task { job, sets, notes, save_fisher: false }
}

/// Computes an outcome, writes its files and prints it. The task's data have been checked.
pub fn run<T: Serialize>(
    task: Task,
    options: &OutputOptions,
    terminal: &Terminal,
    compute: impl FnOnce(&Job, &[DataSet], Progress) -> skyhum::Result<Outcome<T>>,
    present: impl FnOnce(&Outcome<T>) -> skyhum::Result<Presentation>,
) -> Result<()> {
    let mut output = task.prepare(options, terminal)?;
    if options.dry_run {
        return task.describe(options, terminal);
    }
    let Task { mut job, sets, notes, .. } = task;
    job.data.resize(sets.len(), Input::default());
    for (input, set) in job.data.iter_mut().zip(&sets) {
        input.path = absolute(&set.path)?;
    }
    let mut outcome = terminal.with_progress(|progress| compute(&job, &sets, progress))?;
    outcome.notes.splice(0..0, notes);

    let Presentation { pictures, tables, text } = present(&outcome)?;
    pictures.iter().try_for_each(|(name, png)| output.write(name, png))?;
    tables.iter().try_for_each(|(name, csv)| output.write(name, csv))?;
    output.write(JOB_FILE, outcome.job.to_toml()?)?;
    // Last, so that a script which finds it finds everything.
    output.write(SUMMARY_FILE, outcome.summary_json()?)?;
    let others = output.note_on_others(|name| [".png", ".csv"].iter().any(|ending| name.ends_with(ending)));
    output.commit()?;

    let label = if outcome.simulated && outcome.job.forecast.is_none() { "SIMULATED DATA: " } else { "" };
    terminal.say(format_args!("{label}{text}"));
    terminal.notes(&outcome.notes);
    terminal.notes(others.as_slice());
    terminal.say(format_args!("Wrote the plots, tables and {SUMMARY_FILE} to {}", options.out.display()));
    Ok(())
}

/// A path as a job file holds it; nothing if it is not text.
pub fn absolute(path: &Path) -> std::io::Result<Option<String>> {
    std::path::absolute(path).map(PathBuf::into_os_string).map(|path| path.into_string().ok())
}

/// A shared option whose help states another default.
pub fn stating_default(argument: Arg, default: &str) -> Arg {
    let help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    let (purpose, _) = help.split_once(" [default:").unwrap_or((&help, ""));
    let help = format!("{purpose} [default: {default}]");
    argument.help(help)
}

/// A shared option with another default.
pub fn with_default(argument: Arg, default: &'static str) -> Arg {
    stating_default(argument, default).default_value(default).hide_default_value(true)
}

/// The options of a simulation, for a command that may have other data.
pub fn only_with_simulate(group: ArgGroup) -> ArgGroup {
    group.requires("simulate").conflicts_with("inputs")
}

/// Gives a simulated sky this Ω, unless it has one already or its spectrum has.
pub fn default_omega(job: &mut Job, omega: f64) {
    if let Some(simulation) = &mut job.simulation
        && matches!(simulation.spectrum, None | Some(Spectrum::PowerLaw { .. } | Spectrum::Broken { .. }))
    {
        simulation.omega.get_or_insert(omega);
    }
}

/// Such as `0.0412`, `452` or `1.55e7`.
pub fn three_digits(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size @ 0.01..1e5 => format!("{value:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{value:.2e}"),
    }
}
