//! What a fold writes and prints.

use std::path::Path;

use anyhow::Result;
use skyhum::data::FoldedSettings;
use skyhum::data::fold::Fold;
use skyhum::detector::Pair;
use skyhum::formats::text::{FRAMESETS_FILE, folded_file_name};
use skyhum::job::fold::{FoldOutlook, FoldPlan, Folds, QUALITY_FILE, quality_file_names};
use skyhum::job::text::{aligned, duration};

use crate::output::Output;
use crate::terminal::Terminal;

const SUMMARY_FILE: &str = "fold.json";

/// The files that must be free before a fold of these pairs starts.
pub(super) fn names(pairs: impl Iterator<Item = Pair>) -> Vec<String> {
    let of_pair = |pair| std::iter::once(folded_file_name(pair)).chain(quality_file_names(pair));
    pairs.flat_map(of_pair).chain([SUMMARY_FILE, FRAMESETS_FILE].map(String::from)).collect()
}

/// What a dry run says.
pub(super) fn announce(plan: &FoldPlan, simulated: bool, out: &Path, terminal: &Terminal) {
    let outlook = plan.outlook();
    let heading = heading(&outlook[0].settings, simulated);
    terminal.notes(plan.warnings());
    terminal.say(format_args!("{heading}\n{}\nWould write to {}", outlook_table(&outlook), out.display()));
}

/// The folded files, which are all that a later fold needs of this one.
pub(super) fn write_data(folds: &Folds, output: &mut Output, terminal: &Terminal) -> Result<()> {
    for fold in &folds.pairs {
        let name = folded_file_name(fold.settings().pair);
        output
            .write_with(name, |file| terminal.with_progress(|progress| folds.write(fold, file, progress)))?;
    }
    Ok(())
}

/// All the other files.
pub(super) fn write_report(folds: &Folds, output: &mut Output) -> Result<()> {
    for file in folds.quality_files()? {
        output.write_with(file.name, file.write)?;
    }
    output.write(SUMMARY_FILE, serde_json::to_string_pretty(&folds.summary())? + "\n")?;
    output.write(FRAMESETS_FILE, folds.framesets()?)
}

pub(super) fn show(folds: &Folds, out: &Path, terminal: &Terminal) {
    terminal.notes(&folds.warnings);
    let label = if folds.is_null_run() { "NULL RUN: " } else { "" };
    let heading = heading(folds.pairs[0].settings(), folds.simulated);
    let usage = aligned(&folds.pairs.iter().flat_map(usage_rows).collect::<Vec<_>>());
    terminal.say(format_args!(
        "{label}{heading}\n{usage}\n{}\nWrote the folded files, {FRAMESETS_FILE} and {QUALITY_FILE} to {}",
        folds.quality_lines().join("\n"),
        out.display()
    ));
}

fn heading(settings: &FoldedSettings, simulated: bool) -> String {
    let (label, grid) = (if simulated { "SIMULATED DATA: " } else { "" }, settings.grid);
    let (low, high, per_hz) = (grid.first_hz, grid.last_hz(), grid.step_hz.recip().round());
    format!("{label}{} s segments, {low}–{high} Hz at 1/{per_hz} Hz", 2.0 * settings.stride_s)
}

fn outlook_table(outlook: &[FoldOutlook]) -> String {
    let row = |pair: &FoldOutlook| {
        vec![
            pair.settings.pair.to_string(),
            format!("up to {}", duration(pair.coincident_s)),
            format!("in up to {} MB", pair.bytes.div_ceil(1_000_000)),
        ]
    };
    aligned(&outlook.iter().map(row).collect::<Vec<_>>())
}

/// The time used, then the time that each reason cost.
fn usage_rows(fold: &Fold) -> Vec<Vec<String>> {
    let usage = fold.usage();
    let row = |pair: String, seconds: f64, what: String| {
        vec![
            pair,
            duration(seconds),
            format!("{:5.1}%", 100.0 * seconds / usage.total_s().max(f64::MIN_POSITIVE)),
            what,
        ]
    };
    let used = format!("used: {} segments in {} sidereal bins", usage.segments(), fold.sidereal_bins());
    let mut rows = vec![row(fold.settings().pair.to_string(), usage.used_s(), used)];
    rows.extend(
        usage.dropped_s().map(|(why, seconds)| row(String::new(), seconds, format!("dropped: {why}"))),
    );
    rows
}
