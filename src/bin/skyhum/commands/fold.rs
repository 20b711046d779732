//! `skyhum fold`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use skyhum::Error;
use skyhum::data::fold::{Fold, FoldOptions};
use skyhum::formats::inputs::Disk;
use skyhum::formats::text::{FRAMESETS_FILE, folded_file_name};
use skyhum::job::fold::{FoldInputs, FoldOutlook, SharedTree};

use crate::output::OutputOptions;
use crate::terminal::Terminal;
use skyhum::job::text::aligned;

const SUMMARY_FILE: &str = "fold.json";

/// Fold the strain of two or more detectors over the sidereal day, or join folds of separate stretches
#[derive(clap::Args)]
#[command(after_help = "Examples: skyhum fold strain/ --end 1238252418 --out first\n          \
                  skyhum fold --add first strain/ --start 1238252418 --out whole")]
pub struct Arguments {
    /// GWOSC's or GWpy's HDF5 files in any order, or folders of them; with --add, folded files too
    #[arg(value_name = "STRAIN", required = true)]
    inputs: Vec<PathBuf>,
    /// Join folded files among the inputs; their segment length and frequencies become the defaults
    #[arg(long, overrides_with = "add")]
    add: bool,
    /// The length of a segment, a whole number [default: 192]
    #[arg(long, value_name = "SECONDS")]
    segment: Option<f64>,
    /// Fold only segments whose centres are at or after this time
    #[arg(long, value_name = "GPS")]
    start: Option<f64>,
    /// Fold only segments whose centres are before this time
    #[arg(long, value_name = "GPS")]
    end: Option<f64>,
    /// The lowest frequency [default: 20]
    #[arg(long, value_name = "HZ")]
    f_min: Option<f64>,
    /// The highest frequency, inclusive [default: 1726, or less for strain below 4096 Hz]
    #[arg(long, value_name = "HZ")]
    f_max: Option<f64>,
    /// A series to take from GWpy's files; repeatable [default: those named like strain, or else all]
    #[arg(long, value_name = "NAME")]
    channel: Vec<String>,
    /// Label the result as simulated
    #[arg(long)]
    simulated: bool,
    /// Use fewer threads if all of them would need more memory than this [default: 2]
    #[arg(long, value_name = "GB")]
    memory: Option<f64>,
    #[command(flatten)]
    output: OutputOptions,
}

impl Arguments {
    fn options(&self) -> FoldOptions {
        let mut options = FoldOptions::default();
        (options.segment_s, options.f_min, options.f_max) = (self.segment, self.f_min, self.f_max);
        (options.start_gps, options.end_gps, options.memory_gb) = (self.start, self.end, self.memory);
        options
    }
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut inputs =
        FoldInputs::find(&(Arc::new(Disk) as SharedTree), &arguments.inputs, &arguments.channel)?;
    inputs.simulated |= arguments.simulated;
    if let Some(file) = inputs.folded_files().next().filter(|_| !arguments.add) {
        let cause = "this is folded data, not strain; join folds with --add, or map them with `skyhum map`";
        return Err(Error::Data(cause.into()).in_file(file).into());
    }
    let plan = inputs.plan(&arguments.options())?;
    let (outlook, out) = (plan.outlook(), &arguments.output.out);
    let mut names: Vec<_> = outlook.iter().map(|pair| folded_file_name(pair.settings.pair)).collect();
    names.extend([SUMMARY_FILE, FRAMESETS_FILE].map(String::from));
    let mut output = arguments.output.prepare(&names)?;
    let heading = heading(&outlook[0], inputs.simulated);
    if arguments.output.dry_run {
        terminal.notes(plan.warnings());
        terminal.say(format_args!(
            "{heading}\n{}\nWould write to {}",
            outlook_table(&outlook),
            out.display()
        ));
        return Ok(());
    }

    let scratch = scratch_beside(out)?;
    let folds = terminal.with_progress(|progress| plan.run(scratch, progress))?;
    for fold in &folds.pairs {
        let name = folded_file_name(fold.settings().pair);
        output
            .write_with(name, |file| terminal.with_progress(|progress| folds.write(fold, file, progress)))?;
    }
    output.write(SUMMARY_FILE, serde_json::to_string_pretty(&folds.summary())? + "\n")?;
    output.write(FRAMESETS_FILE, folds.framesets()?)?;
    output.commit()?;
    terminal.notes(&folds.warnings);
    let usage = aligned(&folds.pairs.iter().flat_map(usage_rows).collect::<Vec<_>>());
    terminal.say(format_args!(
        "{heading}\n{usage}\nWrote the folded files and {FRAMESETS_FILE} to {}",
        out.display()
    ));
    Ok(())
}

/// A nameless file on the output's disk. The system's temporary folder is often too small, or is memory.
fn scratch_beside(out: &Path) -> anyhow::Result<std::fs::File> {
    let folder = out.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    tempfile::tempfile_in(folder).with_context(|| format!("cannot write to {}", folder.display()))
}

fn heading(FoldOutlook { settings, .. }: &FoldOutlook, simulated: bool) -> String {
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
        vec![pair, duration(seconds), format!("{:5.1}%", 100.0 * seconds / usage.total_s()), what]
    };
    let used = format!("used: {} segments in {} sidereal bins", usage.segments(), fold.gps_times().len());
    let mut rows = vec![row(fold.settings().pair.to_string(), usage.used_s(), used)];
    rows.extend(
        usage.dropped_s().map(|(why, seconds)| row(String::new(), seconds, format!("dropped: {why}"))),
    );
    rows
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..7200.0 => format!("{seconds:.0} s"),
        ..172_800.0 => format!("{:.2} h", seconds / 3600.0),
        _ => format!("{:.2} days", seconds / 86_400.0),
    }
}
