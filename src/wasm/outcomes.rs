//! Running any job but one for maps, which a `Session` runs; and showing the fits to the sky.

use std::path::Path;

use js_sys::Function;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::browser::{Result, from_json, reporter, to_js};
use super::files::Files;
use super::shapes::outcomes::{self as shapes, Bins, Search, SkyFits};
use super::shapes::{Layers, Values};
use super::summaries::shown_map;
use crate::Progress;
use crate::estimate::narrowband::{NarrowbandBin, TargetSpectrum};
use crate::formats::inputs::{DataSet, find_data_sets};
use crate::job::isotropic::SpectrumInput;
use crate::job::sky_fit::{MapFit, SkyFitReport};
use crate::job::{CheckedJob, Given, Job, JobKind, Options, Outcome, Results};

const OUTLINE_POINTS: usize = 48;

pub(super) fn shown_sky_fit(SkyFitReport { summary, components, joint_layers, .. }: SkyFitReport) -> SkyFits {
    let regions = |map: &MapFit| map.sources.iter().map(|source| source.outline(OUTLINE_POINTS)).collect();
    SkyFits {
        regions: summary.maps.iter().map(regions).collect(),
        summary,
        components: components.into_iter().map(shown_map).collect(),
        joint_layers: Layers(joint_layers),
    }
}

#[wasm_bindgen]
impl Files {
    /// The `Outcome` of a job's `fit`, to the data sets in `data` or to the isotropic `spectra`.
    pub fn fit(
        &self,
        job: &str,
        data: Vec<String>,
        spectra: Vec<String>,
        on_progress: &Function,
    ) -> Result<JsValue> {
        let job: Job = from_json(job)?;
        // pygwb's file of σ is read with that of the estimate.
        let is_main = |path: &&String| SpectrumInput::main_file(&self.0, Path::new(path)) == Path::new(path);
        let read = |(index, path): (usize, &String)| {
            self.spectrum(path, job.spectra.get(index).cloned().unwrap_or_default())
        };
        let spectra =
            spectra.iter().filter(is_main).enumerate().map(read).collect::<crate::Result<Vec<_>>>()?;
        let sets = self.data_sets(&job, &data)?;
        run(&job, JobKind::Fit, Given { sets: &sets, spectra: &spectra }, on_progress)
    }

    /// The `Outcome` of a job's `target`, in the folded files of `data`.
    pub fn target(&self, job: &str, data: Vec<String>, on_progress: &Function) -> Result<JsValue> {
        let job: Job = from_json(job)?;
        run(&job, JobKind::Target, Given { sets: &self.data_sets(&job, &data)?, spectra: &[] }, on_progress)
    }

    /// The data sets in `paths`: those that the job names, in its order, if they are all there.
    fn data_sets(&self, job: &Job, paths: &[String]) -> crate::Result<Vec<DataSet>> {
        let mut sets = if paths.is_empty() { Vec::new() } else { find_data_sets(&self.0, paths)? };
        let place = |set: &DataSet| job.data.iter().position(|input| input.name == set.name);
        if !job.data.is_empty() && sets.iter().filter_map(place).count() == job.data.len() {
            sets.retain(|set| place(set).is_some());
            sets.sort_by_key(place);
        }
        Ok(sets)
    }
}

/// The `Outcome` of a job's `forecast`.
#[wasm_bindgen]
pub fn forecast(job: &str, on_progress: &Function) -> Result<JsValue> {
    run(&from_json(job)?, JobKind::Forecast, Given::default(), on_progress)
}

fn run(job: &Job, kind: JobKind, given: Given, on_progress: &Function) -> Result<JsValue> {
    let job = CheckedJob::of_kind(job, kind)?;
    match job.execute(given, Options::default(), Progress::new(&reporter(on_progress)))? {
        Results::Fit(outcome) => shown(outcome.tables(), outcome, |fit| fit),
        Results::Forecast(outcome) => shown(outcome.tables(), outcome, |prospects| prospects),
        Results::Target(outcome) => shown(outcome.tables(), outcome, |summary| Search {
            spectra: summary.targets.iter().map(columns).collect(),
            summary,
        }),
        _ => Err(JsError::new(&format!("JavaScript gets no outcome of {kind}"))),
    }
}

fn columns(TargetSpectrum { bins, .. }: &TargetSpectrum) -> Bins {
    let column = |value: fn(&NarrowbandBin) -> f64| Values(bins.iter().map(value).collect());
    Bins {
        frequency_hz: column(|bin| bin.frequency_hz),
        power: column(|bin| bin.power),
        sigma: column(|bin| bin.sigma),
        strain_limit: column(|bin| bin.strain_limit),
    }
}

fn shown<T: Serialize, Shown: Serialize>(
    tables: Vec<(&str, String)>,
    outcome: Outcome<T>,
    shape: impl FnOnce(T) -> Shown,
) -> Result<JsValue> {
    to_js(&shapes::Outcome {
        summary_json: outcome.summary_json()?,
        tables: tables.into_iter().map(|(name, text)| (name.to_owned(), text)).collect(),
        job: outcome.job,
        simulated: outcome.simulated,
        notes: outcome.notes,
        results: shape(outcome.results),
    })
}
