//! `skyhum fold`.

mod results;
mod settings;

use std::path::{Path, PathBuf};

use anyhow::Context;
use skyhum::Error;

use self::settings::Settings;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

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
    /// Fold only segments whose centres are at or after this time
    #[arg(long, value_name = "GPS")]
    start: Option<f64>,
    /// Fold only segments whose centres are before this time
    #[arg(long, value_name = "GPS")]
    end: Option<f64>,
    /// Use fewer threads if all of them would need more memory than this [default: 2]
    #[arg(long, value_name = "GB")]
    memory: Option<f64>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut options = arguments.settings.options(terminal)?;
    (options.start_gps, options.end_gps, options.memory_gb) =
        (arguments.start, arguments.end, arguments.memory);
    let inputs = arguments.settings.inputs(&arguments.inputs)?;
    if let Some(file) = inputs.folded_files().next().filter(|_| !arguments.add) {
        let cause = "this is folded data, not strain; join folds with --add, or map them with `skyhum map`";
        return Err(Error::Data(cause.into()).in_file(file).into());
    }
    let plan = inputs.plan(&options)?;
    let (outlook, out) = (plan.outlook(), &arguments.output.out);
    let mut output =
        arguments.output.prepare(&results::names(outlook.iter().map(|pair| pair.settings.pair)))?;
    if arguments.output.dry_run {
        results::announce(&plan, inputs.simulated, out, terminal);
        return Ok(());
    }
    let scratch = scratch_beside(out)?;
    let folds = terminal.with_progress(|progress| plan.run(scratch, progress))?;
    results::write_data(&folds, &mut output, terminal)?;
    results::write_report(&folds, &mut output)?;
    output.commit()?;
    results::show(&folds, out, terminal);
    Ok(())
}

/// A nameless file on the output's disk. The system's temporary folder is often too small, or is memory.
fn scratch_beside(out: &Path) -> anyhow::Result<std::fs::File> {
    let folder = out.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    tempfile::tempfile_in(folder).with_context(|| format!("cannot write to {}", folder.display()))
}
