//! `skyhum digest`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use skyhum::data::{DigestPlan, Origin};
use skyhum::formats::digest::{EXTENSION, write_digest};
use skyhum::formats::inputs::{DataSet, Disk, check_distinct, find_data_sets};
use skyhum::job::text::aligned;
use skyhum::job::{Job, digest_plan, note_on_lines_file};

use crate::files::Files;
use crate::options::FrequencyOptions;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Shrink folded data to one small NAME.skyhum for each data set, which maps like the original
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum simulate --network O3:HL --f-max 25 --out data\n         skyhum digest data --out digests"
)]
pub struct Arguments {
    /// Folded files, folders of them, or framesets.ini files
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The largest relative error in any bin's part of a map, from 1e-12 to 0.1; a larger one gives smaller files
    #[arg(long, value_name = "ERROR", default_value_t = DigestPlan::default().tolerance, value_parser = parse_tolerance)]
    tolerance: f64,
    #[command(flatten)]
    frequencies: FrequencyOptions,
    #[command(flatten)]
    output: OutputOptions,
}

fn parse_tolerance(text: &str) -> Result<f64> {
    let tolerance = text.parse()?;
    DigestPlan::check_tolerance(tolerance)?;
    Ok(tolerance)
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> Result<()> {
    let mut job = Job::default();
    let mut files = Files::default();
    arguments.frequencies.fill(&mut job, &mut files)?;
    terminal.notes(&files.finish()?);
    job.check()?;
    let sets = find_data_sets(&Disk, &arguments.inputs)?;
    arguments.frequencies.fill_inputs(&mut job, &sets)?;
    digest_sets(&sets, &job, arguments.tolerance, &arguments.output, terminal)
}

/// Writes a digest of each data set, with the range and the notches of `job`.
pub fn digest_sets(
    sets: &[DataSet],
    job: &Job,
    tolerance: f64,
    options: &OutputOptions,
    terminal: &Terminal,
) -> Result<()> {
    let (mut plans, mut notes) = (Vec::new(), Vec::new());
    for (index, set) in sets.iter().enumerate() {
        ensure!(
            set.stored_digest().is_none(),
            "{} is a digest already; give the folded file",
            set.path.display()
        );
        let own_notch = job.data.get(index).and_then(|input| input.notch.as_ref());
        let (mut plan, note) = digest_plan(set, own_notch.unwrap_or(&job.notch))?;
        plan.f_min = job.f_min.unwrap_or(plan.f_min);
        plan.f_max = job.f_max.unwrap_or(plan.f_max);
        plan.tolerance = tolerance;
        plans.push(plan);
        notes.extend(set.notes.iter().map(|note| format!("{}: {note}", set.name)).chain(note));
    }
    let names = file_names(sets)?;
    let mut output = options.prepare(&names)?;
    if options.dry_run {
        for (set, name) in sets.iter().zip(&names) {
            terminal.say(format_args!(
                "Would digest {} to {}",
                set.path.display(),
                options.out.join(name).display()
            ));
        }
        terminal.notes(&notes);
        return Ok(());
    }

    let mut rows = vec![["digest", "data", "segments", "frequencies", "size"].map(String::from).to_vec()];
    let mut hashes = Vec::new();
    for ((set, plan), name) in sets.iter().zip(&plans).zip(&names) {
        let digest = terminal.with_progress(|progress| set.digest(plan, progress))?;
        let &Origin { blake3, simulated, null_run, .. } = digest.origin();
        hashes.push((set, blake3));
        check_distinct(hashes.iter().copied())?;
        let bytes = output.write_with(name, |file| write_digest(&digest, file))?;
        notes.extend(digest.warnings());
        let lines = digest.coherent_lines();
        if !lines.intervals().is_empty() {
            let list = Path::new(name).with_extension("lines.txt");
            output.write(&list, lines.to_list())?;
            notes.push(note_on_lines_file(&options.out.join(list).display().to_string(), job));
        }
        let [low_hz, high_hz] = digest.range_hz();
        rows.push(vec![
            options.out.join(name).display().to_string(),
            format!(
                "{}{}{}",
                if simulated { "SIMULATED " } else { "" },
                set.settings.pair,
                if null_run { " NULL RUN" } else { "" }
            ),
            digest.segment_count().to_string(),
            format!("{low_hz}–{high_hz} Hz"),
            format!("{:.2} MB", bytes as f64 / 1e6),
        ]);
    }
    output.commit()?;
    terminal.say(aligned(&rows));
    terminal.notes(&notes);
    Ok(())
}

/// A data set's name comes from a file, so it may not choose a folder or hide the digest.
fn file_names(sets: &[DataSet]) -> Result<Vec<String>> {
    let mut taken = HashSet::new();
    let file_name = |set: &DataSet| {
        let stem = set.name.replace(|letter: char| !letter.is_alphanumeric() && !"+-.".contains(letter), "_");
        let name = format!("{}{stem}.{EXTENSION}", if stem.starts_with(['.', '-']) { "_" } else { "" });
        ensure!(
            taken.insert(name.to_lowercase()),
            "two data sets would both be written to {name}; rename one"
        );
        Ok(name)
    };
    sets.iter().map(file_name).collect()
}
