//! `skyhum simulate`.

use clap::builder::ArgPredicate::IsPresent;
use skyhum::formats::fits::MapTable;
use skyhum::formats::text::{FRAMESETS_FILE, write_framesets};
use skyhum::job::target::TargetSearch;
use skyhum::job::{Job, Layer, SimulatedFiles, Simulation};
use skyhum::sky::Nside;

use super::target::LineOptions;
use crate::defaults;
use crate::options::DataOptions;
use crate::output::OutputOptions;
use crate::simulation::parse_nside;
use crate::task::JOB_FILE;
use crate::terminal::Terminal;

const TRUE_SKY_FILE: &str = "true_sky.fits";

/// Write simulated folded files, 1.18 GB for each pair over the whole band, and their framesets.ini
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum simulate --network O3:HL --sky point:245,-15.6 --omega 1e-6 --f-max 60",
    mut_arg("sky", |sky| defaults::stating_default(sky, "field:8, or none with --line").default_value_if("line", IsPresent, "none"))
)]
pub struct Arguments {
    /// O1, O2, O3, O1-O3, O4a, O4 or O5, perhaps with some detectors as in O3:HL; or noise curves, as in
    /// H1=FILE,L1=FILE
    #[arg(long, default_value = "O3")]
    network: String,
    /// The grid on whose pixel centres the sky lies, unless it is a monopole or has exact positions
    #[arg(long, value_name = "N", default_value_t = Job::default().nside, value_parser = parse_nside)]
    nside: Nside,
    /// The length of the segments, which overlap by half
    #[arg(long, value_name = "SECONDS", default_value_t = Simulation::SEGMENT_S)]
    segment: f64,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    lines: LineOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    job.nside = arguments.nside;
    terminal.notes(&arguments.data.fill(&mut job, Some(&arguments.network))?.finish()?);
    let directions = arguments.lines.fill(&mut job);
    // Maps cannot hold lines, so the job that is written beside the files searches for them.
    if !directions.is_empty() {
        job.target.insert(TargetSearch::default()).directions = directions;
    }
    let files = SimulatedFiles::new(&job)?.with_segment(arguments.segment)?;
    terminal.notes(&files.notes());
    let paths = files.paths();
    let mut output = arguments
        .output
        .prepare(&[&paths[..], &[FRAMESETS_FILE, JOB_FILE, TRUE_SKY_FILE].map(String::from)].concat())?;
    let listing =
        format!("SIMULATED folded data to {}:\n  {}", arguments.output.out.display(), paths.join("\n  "));
    if arguments.output.dry_run {
        terminal.say(format_args!("Would write {listing}"));
        return Ok(());
    }
    let mut framesets = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        framesets.push(output.write_with(path, |file| {
            terminal.with_progress(|progress| files.write(index, file, progress))
        })?);
    }
    let (sky, toml) = (files.true_sky(), files.job().to_toml()?);
    let table =
        MapTable::new().column(Layer::True.name(), Layer::True.fits_unit(), &sky).simulated(true).job(&toml);
    output.write(TRUE_SKY_FILE, table.to_bytes()?)?;
    output.write(JOB_FILE, &toml)?;
    output.write(FRAMESETS_FILE, write_framesets(&framesets)?)?;
    output.commit()?;
    terminal.say(format_args!("Wrote {listing}"));
    Ok(())
}
