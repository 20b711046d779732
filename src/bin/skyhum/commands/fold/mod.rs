//! `skyhum fold`.

mod cluster;
mod coincidence;
mod gwosc;
mod left_out;
mod results;
mod settings;

use std::path::PathBuf;

use skyhum::Error;
use skyhum::data::fold::FoldOptions;
use skyhum::job::fold::FoldInputs;

use self::cluster::{Cluster, Planner};
use self::gwosc::Archive;
use self::settings::Settings;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Fold the strain of two or more detectors over the sidereal day, or join folds of separate stretches
#[derive(clap::Args)]
#[command(after_help = "Examples: skyhum fold strain/ --end 1238252418 --out first\n          \
                  skyhum fold --add first strain/ --start 1238252418 --out whole\n          \
                  skyhum fold --gwosc O3a --detectors H1,L1 --out o3a   # needs the download\n          \
                  skyhum fold strain/ --plan slurm --out plan")]
pub struct Arguments {
    /// Strain files in any order (HDF5 of GWOSC or GWpy, frames in .gwf, GWOSC's .txt.gz), or folders of them; with
    /// --add, folded files too
    #[arg(value_name = "STRAIN", required_unless_present = "gwosc")]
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
    /// This is one part of a larger fold, so it is no error if nothing in it can be folded
    #[arg(long)]
    part: bool,
    /// Use fewer threads if all of them would need more memory than this [default: 2]
    #[arg(long, value_name = "GB")]
    memory: Option<f64>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    archive: Archive,
    #[command(flatten)]
    cluster: Cluster,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let Arguments { settings, archive, cluster, output, .. } = &arguments;
    let mut options = settings.options(terminal)?;
    (options.start_gps, options.end_gps) = (arguments.start, arguments.end);
    (options.part, options.memory_gb) = (arguments.part, arguments.memory);
    let (options, span_days) = (&options, cluster.span);
    let planner =
        cluster.plan.map(|scheduler| Planner { scheduler, span_days, settings, options, output, terminal });
    match (&archive.gwosc, planner) {
        (Some(run), Some(planner)) => planner.plan_gwosc(archive, run),
        (Some(run), None) => gwosc::run((archive, run), settings, options, output, terminal),
        (None, Some(planner)) => planner.plan_files(&inputs(&arguments)?),
        (None, None) => fold_files(&inputs(&arguments)?, options, output, terminal),
    }
}

fn inputs(arguments: &Arguments) -> anyhow::Result<FoldInputs> {
    let inputs = arguments.settings.inputs(&arguments.inputs)?;
    if let Some(file) = inputs.folded_files().next().filter(|_| !arguments.add) {
        let cause = "this is folded data, not strain; join folds with --add, or map them with `skyhum map`";
        return Err(Error::Data(cause.into()).in_file(file).into());
    }
    Ok(inputs)
}

fn fold_files(
    inputs: &FoldInputs,
    options: &FoldOptions,
    output: &OutputOptions,
    terminal: &Terminal,
) -> anyhow::Result<()> {
    let (plan, &OutputOptions { ref out, dry_run, .. }) = (inputs.plan(options)?, output);
    let mut output = output.prepare(&results::names(plan.outlook().iter().map(|pair| pair.settings.pair)))?;
    if dry_run {
        results::announce(&plan, inputs.simulated, out, terminal);
        return Ok(());
    }
    let scratch = output.scratch()?;
    let mut folds = terminal.with_progress(|progress| plan.run(scratch, progress))?;
    folds.warnings.extend(left_out::notes_beside(inputs.folded_files()));
    results::write_data(&folds, &mut output, terminal)?;
    results::write_report(&folds, &mut output)?;
    output.commit()?;
    results::show(&folds, out, terminal);
    Ok(())
}
