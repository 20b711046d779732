//! What both modules have: jobs, links and beams.

use std::sync::Arc;

use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;

use super::browser::{Result, from_json, reporter, to_js};
use super::shapes;
use super::summaries::{curve, digest_facts, shown_map};
use crate::Progress;
use crate::analyses::maps;
use crate::data::Digest;
use crate::error::ensure_setting;
use crate::formats::digest::read_digest;
use crate::job::beam::overlap_map;
use crate::job::{Analysis, CheckedJob, Job, JobKind, Link, Options, Report};
use crate::sky::Nside;
use crate::source::observe_with;
use crate::spec::BandAlpha;

/// The core module calls nothing that would draw in the example or the fits.
const IS_FULL: bool = cfg!(all(feature = "hdf5", feature = "fits"));
/// Three maps at nside 16, or thirty bands at nside 8.
const MEMORY_BYTES: usize = 120 << 20;
/// A screen shows no finer pixels than these.
const MAX_SHOWN_NSIDE: u32 = 128;

/// Runs jobs on its digests, and remembers their eigenmodes.
#[wasm_bindgen]
pub struct Session {
    analysis: Analysis,
    digests: Vec<Arc<Digest>>,
}

#[wasm_bindgen]
impl Session {
    /// A session for these digests, in the order of a job's `data`.
    #[wasm_bindgen(constructor)]
    pub fn new(digests: Vec<Uint8Array>) -> Result<Self> {
        let digests = digests.iter().map(|bytes| read_digest(bytes).map(Arc::new));
        Ok(Self { analysis: Analysis::new(MEMORY_BYTES), digests: digests.collect::<crate::Result<_>>()? })
    }

    /// The job's `Report`, with p-values and multipoles if `statistics` is set.
    pub fn run(&mut self, job: &str, statistics: bool, on_progress: &Function) -> Result<JsValue> {
        to_js(&shown(self.report(job, statistics, on_progress)?)?)
    }

    /// A pair of a name and bytes for each of the job's FITS files.
    #[cfg(all(feature = "hdf5", feature = "fits"))]
    #[wasm_bindgen(js_name = fitsFiles)]
    pub fn fits_files(&mut self, job: &str, on_progress: &Function) -> Result<js_sys::Array> {
        let pair = |(name, bytes): (String, Vec<u8>)| {
            js_sys::Array::of2(&name.into(), &Uint8Array::from(&bytes[..]))
        };
        Ok(self
            .report(job, false, on_progress)?
            .fits_files()
            .map(|file| file.map(pair))
            .collect::<crate::Result<_>>()?)
    }

    /// An eigenmode of a map of the last report.
    pub fn eigenmode(&self, map: usize, mode: usize) -> Result<Vec<f64>> {
        Ok(self.analysis.eigenmode(map, mode)?.values().to_vec())
    }

    /// The dirty and then the clean map of a source in one pixel, for a map of the last report.
    #[wasm_bindgen(js_name = pointSpread)]
    pub fn point_spread(&self, map: usize, pixel: usize, threshold: f64) -> Result<Vec<f64>> {
        let [dirty, clean] = self.analysis.point_spread(map, pixel, threshold)?;
        Ok([dirty.values(), clean.values()].concat())
    }

    fn report(&mut self, job: &str, statistics: bool, on_progress: &Function) -> Result<Report> {
        let job: Job = from_json(job)?;
        if job.radiometer_only && job.nside.get() > MAX_SHOWN_NSIDE {
            let message = format!("nside {} is past the limit of {MAX_SHOWN_NSIDE} in JavaScript", job.nside);
            return Err(JsError::new(&message));
        }
        let options = Options { statistics, ..Options::default() };
        let run = if IS_FULL { Analysis::run } else { maps_alone };
        Ok(run(&mut self.analysis, &job, &self.digests, options, Progress::new(&reporter(on_progress)))?)
    }
}

/// Like [`Analysis::run`] without the job's `sky_fit`, examples and fitted slopes, for which a first visit has no room.
fn maps_alone(
    analysis: &mut Analysis,
    job: &Job,
    digests: &[Arc<Digest>],
    options: Options,
    progress: Progress,
) -> crate::Result<Report> {
    let job = CheckedJob::of_kind(job, JobKind::Maps)?;
    ensure_setting!(job.example.is_none(), "this module holds no examples");
    let fits_slopes = job.bands.as_ref().is_some_and(|bands| bands.alpha == Some(BandAlpha::Fitted));
    ensure_setting!(!fits_slopes, "this module fits no slopes");
    let resolved = observe_with(Job::clone(&job), digests, None, &mut analysis.simulation)?;
    maps::run(&resolved, options, &mut analysis.maps, progress, &mut |_, _, _| Ok(()))
}

fn shown(report: Report) -> crate::Result<shapes::Report> {
    Ok(shapes::Report {
        true_spectrum: true_spectrum(&report).unwrap_or_default(),
        summary_json: if IS_FULL { report.summary_json() } else { report.summary_json_with(None::<()>) }?,
        omega_csv: report.omega_csv(),
        multipoles_csv: report.multipoles_csv(),
        job: report.job,
        simulated: report.simulated,
        notes: report.notes,
        maps: report.maps.into_iter().map(shown_map).collect(),
        #[cfg(all(feature = "hdf5", feature = "fits"))]
        sky_fit: report.sky_fit.map(super::outcomes::shown_sky_fit),
    })
}

fn true_spectrum(Report { job, maps, .. }: &Report) -> Option<Vec<[f64; 2]>> {
    let (simulation, first, last) = (job.simulation.as_ref()?, &maps.first()?.summary, &maps.last()?.summary);
    Some(curve([first.f_min, last.f_max], |f| simulation.total_omega(f, first.alpha, job.f_ref)))
}

/// The fragment of the link to a job and a view.
#[wasm_bindgen(js_name = writeLink)]
pub fn write_link(job: &str, view: &str) -> Result<String> {
    Ok(Link::new(from_json(job)?, from_json(view)?).to_fragment()?)
}

/// The `job` and the `view` of a link, as JSON.
#[wasm_bindgen(js_name = readLink)]
pub fn read_link(link: &str) -> Result<String> {
    Ok(serde_json::to_string(&Link::parse(link)?)?)
}

/// The same for the page, with pixels no finer than a browser can map. The link's own nside comes second.
#[wasm_bindgen(js_name = openLink)]
pub fn open_link(link: &str) -> Result<String> {
    let mut link = Link::unchecked(link)?;
    let (asked, job) = (link.job.nside, &mut link.job);
    job.nside =
        asked.min(Nside::new(if job.has_fisher_matrix() { Job::MAX_FISHER_NSIDE } else { MAX_SHOWN_NSIDE })?);
    job.check()?;
    Ok(format!("[{},{asked}]", serde_json::to_string(&link)?))
}

/// The `DigestFacts` of a digest, which is read and checked whole.
#[wasm_bindgen(js_name = describeDigest)]
pub fn describe_digest(bytes: &Uint8Array) -> Result<JsValue> {
    to_js(&digest_facts(&read_digest(bytes)?, Vec::new()))
}

/// The real part of a pair's overlap function in each pixel.
#[wasm_bindgen]
pub fn overlap(pair: &str, sidereal_hours: f64, frequency_hz: f64, nside: u32) -> Result<Vec<f64>> {
    Ok(overlap_map(pair.parse()?, sidereal_hours, frequency_hz, Nside::new(nside)?).values().to_vec())
}
