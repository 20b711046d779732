//! `skyhum inspect`.

use std::path::{Path, PathBuf};

use serde_json::json;
use skyhum::formats::inputs::{Description, Disk, FileKind, describe_in_full};
use skyhum::job::isotropic::SpectrumSource;
use skyhum::job::{Bands, Input, Job, JobKind};

use crate::files::read_text;
use crate::terminal::{self, Terminal};

/// Say what a file is and holds
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum simulate --network O3:HL --f-max 25 --out data\n         skyhum inspect data data/true_sky.fits"
)]
pub struct Arguments {
    /// Folded data, a digest, a framesets.ini, strain, a table, a segment list, a spectrum of pygwb's, a FITS map, a
    /// job file, or a folder of data
    #[arg(value_name = "FILE[#COLUMN]", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let (count, mut failures) = (arguments.files.len(), 0);
    for path in &arguments.files {
        match inspect(path, terminal) {
            Ok(about) if arguments.json => terminal.say(serde_json::to_string_pretty(&about)?),
            Ok(about) => terminal.say(about),
            Err(error) if count == 1 => return Err(error.into()),
            Err(error) => {
                terminal::report_error(&error.into());
                failures += 1;
            }
        }
    }
    anyhow::ensure!(failures == 0, "{failures} of the {count} files could not be read");
    Ok(())
}

fn inspect(path: &Path, terminal: &Terminal) -> skyhum::Result<Description> {
    let mut about = terminal.with_progress(|progress| describe_in_full(&Disk, path, progress))?;
    if about.kind == Some(FileKind::Job) {
        add_job(&mut about, &read_text(path, Job::from_toml)?)?;
    }
    Ok(about)
}

fn add_job(about: &mut Description, job: &Job) -> skyhum::Result<()> {
    let kind = job.kind();
    about.add("asks for", kind, json!({ "command": kind.command() }));
    about.add("data", source(job)?, json!({ "job": job }));
    let (alphas, nside) = (format!("α = {:.3?}", job.alphas), job.nside);
    let bands = |bands: &Bands| bands.count.max(bands.edges.len().saturating_sub(1));
    let maps = match (kind, &job.bands) {
        (JobKind::Maps, None) => Some(format!("{alphas}, at nside {nside}")),
        (JobKind::Maps, Some(own)) => {
            Some(format!("one for each of {} bands, at up to nside {nside}", bands(own)))
        }
        _ => None,
    };
    let only = if job.radiometer_only { ", radiometer only" } else { "" };
    let models = job.fit.as_ref().map(|fit| joined(fit.models.iter().map(ToString::to_string)));
    let targets =
        job.target.as_ref().map(|search| joined(search.directions.iter().map(|target| target.name.clone())));
    let forecast =
        job.forecast.map(|forecast| format!("the time to SNR {}, and σ for {alphas}", forecast.snr));
    for (label, text) in [
        ("maps", maps.map(|maps| maps + only)),
        ("fits", (kind == JobKind::Isotropic).then_some(alphas)),
        ("models", models),
        ("targets", targets),
        ("forecast", forecast),
    ] {
        text.into_iter().for_each(|text| about.add(label, text, ()));
    }
    Ok(())
}

fn source(job: &Job) -> skyhum::Result<String> {
    let named = |name: &String, path: &Option<String>| {
        path.clone().filter(|_| name.is_empty()).unwrap_or(name.clone())
    };
    let data = job.data.iter().map(|Input { name, path, .. }| named(name, path));
    let spectra = job.spectra.iter().map(|SpectrumSource { name, path, built_in, .. }| {
        built_in.map_or_else(
            || named(name, path),
            |published| format!("the built-in spectrum {}", published.name()),
        )
    });
    Ok(match (&job.simulation, job.example) {
        (Some(simulation), _) => format!("simulated, for the network {}", simulation.network()?.name()),
        (None, Some(example)) => format!("the example {example:?}"),
        (None, None) if job.data.is_empty() && job.spectra.is_empty() => "none is named".into(),
        (None, None) => joined(data.chain(spectra)),
    })
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
