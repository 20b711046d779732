//! Making each map that a job asks for.

use super::cache::MapCache;
use super::memory::MapMemory;
use super::notes::notes_on;
use super::options::Options;
use super::report::Report;
use super::results::MapReport;
use crate::data::Band;
use crate::error::ensure_setting;
use crate::estimate::band_nside;
use crate::estimate::map::{MapEquations, MapRequest};
use crate::mapping::PowerLaw;
use crate::sky::Nside;
use crate::source::{BandedData, Resolved};
use crate::spec::{Job, SkyFit};
use crate::wording::alpha_name;
use crate::{Progress, Result};

/// A report holds all its maps, and any Fisher matrices, until it is written.
const MAX_REPORT_BYTES: f64 = 8e9;

/// Sees each map while its eigenmodes are at hand, with the stream of a simulation's noise in it.
type Visitor<'a> = dyn FnMut(&mut MapReport, &MapEquations, u64) -> Result<()> + 'a;

pub(crate) fn run(
    resolved: &Resolved<BandedData>,
    options: Options,
    memory: &mut MapMemory,
    progress: Progress,
    visit: &mut Visitor,
) -> Result<Report> {
    let (Resolved { job, data: data @ BandedData { observations, key, .. }, .. }, scene) =
        (resolved, &resolved.scene(progress));
    let requests = requests(job, data)?;
    report_bytes(job, &Vec::from_iter(requests.iter().map(|(_, request)| request.nside)), options)?;

    let threshold = (!job.sky_fit.as_ref().is_some_and(SkyFit::needs_weak_modes)).then_some(job.threshold);
    let (mut maps, mut notes) = (Vec::new(), resolved.notes.clone());
    for (index, &(ref name, request)) in requests.iter().enumerate() {
        let known = memory.recall(*key, request, options).filter(|cache| cache.equations.serves(threshold));
        let solve = || MapEquations::new(observations, request, threshold, options.keep_fisher, progress);
        let mut cache = known.map_or_else(|| solve().map(MapCache::new), Ok)?;
        let noise_stream = if job.bands.is_some() { index as u64 } else { 0 };
        let map = cache.report(scene, options, name.clone(), noise_stream).and_then(|mut map| {
            notes.extend(cache.precision_warning(&map));
            visit(&mut map, &cache.equations, noise_stream).map(|()| map)
        });
        memory.remember(*key, cache);
        maps.push(map?);
    }
    memory.latest = requests.into_iter().map(|(_, request)| (*key, request)).collect();
    notes.extend(notes_on(&maps, job));
    let inputs = resolved.inputs();
    let simulated = job.simulation.is_some() || inputs.iter().any(|input| input.simulated);
    Ok(Report {
        job: job.clone(),
        inputs,
        simulated,
        notes,
        lines: resolved.coherent_lines(),
        maps,
        sky_fit: None,
    })
}

/// The maps that a job asks for, with their names.
fn requests(job: &Job, data: &BandedData) -> Result<Vec<(String, MapRequest)>> {
    let BandedData { observations, edges, slopes, .. } = data;
    let request = |alpha, band, nside| MapRequest {
        spectrum: PowerLaw::new(alpha, job.f_ref),
        band,
        nside,
        radiometer_only: job.radiometer_only,
    };
    let mut requests = Vec::new();
    for (index, band) in Band::between(edges).enumerate() {
        let range_hz = observations.range_hz(band)?;
        match &job.bands {
            None => requests.extend(
                job.alphas
                    .iter()
                    .map(|&alpha| (format!("alpha_{}", alpha_name(alpha)), request(alpha, band, job.nside))),
            ),
            Some(bands) => {
                let nside = if bands.fixed_nside { job.nside } else { band_nside(range_hz, job.nside)? };
                let digits = bands.count.to_string().len().max(2);
                let alpha = slopes.get(index).copied().unwrap_or(bands.first_alpha());
                let request = request(0.0, band, nside).sloped(alpha, observations);
                requests.push((format!("band_{:0digits$}", index + 1), request));
            }
        }
    }
    Ok(requests)
}

/// The size of a report with maps of these resolutions, which is checked against the limit.
pub(super) fn report_bytes(job: &Job, nsides: &[Nside], options: Options) -> Result<f64> {
    let values = |nside: &Nside| {
        let pixels = nside.pixels() as f64;
        pixels * (4.0 + if options.keep_fisher && !job.radiometer_only { pixels / 2.0 } else { 0.0 })
    };
    let bytes = 8.0 * nsides.iter().map(values).sum::<f64>();
    ensure_setting!(
        bytes <= MAX_REPORT_BYTES,
        "{} maps would take {:.0} GB of memory, past the limit of {} GB; make fewer or coarser ones at a time",
        nsides.len(),
        1e-9 * bytes,
        1e-9 * MAX_REPORT_BYTES
    );
    Ok(bytes)
}
