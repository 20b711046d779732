//! Opening and saving files, and the measured spectra.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use js_sys::{Array, Function, Uint8Array};
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::browser::{Result, from_json, reporter, to_js};
use super::shapes::files::{FileFacts, IsotropicFits};
use super::summaries::{curve, digest_facts};
use crate::Progress;
use crate::data::fold::StrainInfo;
use crate::detector::Detector;
use crate::detector::sensitivity::Network;
use crate::estimate::OmegaEstimate;
use crate::formats::digest::write_digest;
use crate::formats::fits::read_sky_map_in;
use crate::formats::inputs::{DataSet, FileColumn, FileKind, FileTree, MemoryTree, describe, find_data_sets};
use crate::formats::table::TableReader;
use crate::formats::text;
use crate::formats::text::folded_file_name;
use crate::job::fold::{FoldInputs, SharedTree};
use crate::job::isotropic::{SpectrumInput, SpectrumSource};
use crate::job::{Job, Layer, Link, MapSummary, NotchChoice, digest_plan};
use crate::simulate::{Sky, Spectrum};
use crate::sky::{Nside, SkyMap};

/// The files of one drop, by their paths.
#[wasm_bindgen]
pub struct Files(pub(super) MemoryTree);

#[wasm_bindgen]
impl Files {
    /// Each content is a `Uint8Array` or, in a worker, a `Blob`. Nothing is read yet.
    #[wasm_bindgen(constructor)]
    pub fn new(paths: Vec<String>, contents: Vec<JsValue>) -> Self {
        let mut tree = MemoryTree::default();
        for (path, content) in paths.iter().zip(contents) {
            match content.dyn_into::<Uint8Array>() {
                Ok(bytes) => tree.insert(path, Arc::new(bytes)),
                Err(blob) => tree.insert(path, Arc::new(blob.unchecked_into::<Blob>())),
            };
        }
        Self(tree)
    }

    /// The `FileFacts` of one file.
    pub fn describe(&self, path: &str) -> Result<JsValue> {
        let about = describe(&self.0, Path::new(path))?;
        let values = serde_json::to_value(&about)?;
        let series: Vec<StrainInfo> = Vec::deserialize(&values["series"]).unwrap_or_default();
        let spans = series.iter().map(|strain| [strain.start_gps, strain.end_gps()]);
        let span_gps = spans.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let detectors =
            BTreeSet::from_iter(series.iter().map(|strain| strain.detector)).into_iter().collect();
        let table = values["table"].as_str().map(str::to_owned);
        let columns = Vec::deserialize(&values["columns"]).unwrap_or_default();
        let lacks_frame = values.get("frame").is_some_and(serde_json::Value::is_null);
        let sections = values["data_sets"].as_array().into_iter().flatten();
        let describes = sections.filter_map(|set| self.0.canonical(Path::new(set["file"].as_str()?)).ok());
        let needs_others = matches!(about.kind, Some(FileKind::Folded | FileKind::Framesets));
        let obstacle = needs_others.then(|| find_data_sets(&self.0, &[path]).err()).flatten();
        to_js(&FileFacts {
            kind: about.kind,
            table,
            columns,
            lacks_frame,
            summary: about.summary,
            facts: about.facts,
            notes: about.notes,
            span_gps,
            detectors,
            describes: describes.map(|file| file.display().to_string()).collect(),
            obstacle: obstacle.map(|error| error.to_string()),
        })
    }

    /// A pair of `DigestFacts` and bytes for each data set that `paths` stand for.
    pub fn digest(&self, paths: Vec<String>, job: &str, on_progress: &Function) -> Result<Array> {
        let sets = find_data_sets(&self.0, &paths)?;
        digest_all(&sets, &from_json(job)?, &[], Progress::new(&reporter(on_progress)))
    }

    /// As [`Self::digest`], for the data set in `file` alone. There is none if an INI file leaves it out.
    #[wasm_bindgen(js_name = digestOne)]
    pub fn digest_one(
        &self,
        paths: Vec<String>,
        file: &str,
        job: &str,
        on_progress: &Function,
    ) -> Result<Array> {
        let (mut sets, file) = (find_data_sets(&self.0, &paths)?, self.0.canonical(Path::new(file))?);
        sets.retain(|set| self.0.canonical(&set.path).is_ok_and(|path| path == file));
        digest_all(&sets, &from_json(job)?, &[], Progress::new(&reporter(on_progress)))
    }

    /// Folds strain with these `FoldOptions`, and then goes on as [`Self::digest`] does.
    pub fn fold(
        &self,
        paths: Vec<String>,
        options: &str,
        job: &str,
        on_progress: &Function,
    ) -> Result<Array> {
        let reporter = reporter(on_progress);
        let progress = Progress::new(&reporter);
        let inputs = FoldInputs::find(&(Arc::new(self.0.clone()) as SharedTree), &paths, &[])?;
        let folds = inputs.plan(&from_json(options)?)?.run_in_memory(progress)?;
        let (mut folded, mut names, mut notes) = (MemoryTree::default(), Vec::new(), Vec::new());
        for fold in &folds.pairs {
            let (name, mut bytes) = (folded_file_name(fold.settings().pair), Vec::new());
            folds.write(fold, &mut bytes, progress)?;
            folded.insert(&name, Arc::new(bytes));
            names.push(name);
            notes.push([&[format!("folded from strain: {}", fold.usage())], &folds.warnings[..]].concat());
        }
        digest_all(&find_data_sets(&folded, &names)?, &from_json(job)?, &notes, progress)
    }

    /// The `Sky` of a FITS file on at most `nside`, and what was assumed of it. `path` may end in `#COLUMN`.
    pub fn sky(&self, path: &str, nside: u32, frame: Option<String>) -> Result<JsValue> {
        let FileColumn { path, column } = FileColumn::find(&self.0, Path::new(path));
        let read = || {
            let frame = frame.as_deref().map(str::parse).transpose()?;
            let fits = read_sky_map_in(&*self.0.open(&path)?, column.as_deref(), frame)?;
            let sky = Sky::from_map(&fits.map, Nside::new(nside)?);
            sky.check().map(|()| (sky, fits.warnings()))
        };
        to_js(&read().map_err(|error| error.in_file(path.display().to_string()))?)
    }

    /// The `Job` of a job file, less the paths of the computer that wrote it.
    pub fn job(&self, path: &str) -> Result<JsValue> {
        let read = || Job::from_toml(&text::read(&*self.0.open(Path::new(path))?)?);
        to_js(&Link::new(read().map_err(|error| error.in_file(path))?, None).job)
    }

    /// The `Notches` of a notch list, and notes on it.
    pub fn notches(&self, path: &str) -> Result<JsValue> {
        to_js(&self.table(path, |table| table.notches())?)
    }

    /// The `IsotropicFits` of a spectrum, which is read as the `SpectrumSource` in `how` says.
    pub fn isotropic(&self, path: &str, how: &str, job: &str) -> Result<JsValue> {
        isotropic_fits(&[self.spectrum(path, from_json(how)?)?], job)
    }

    /// The `Network` of `curves`, which pairs each detector with the path of its noise, and notes on each curve.
    pub fn network(&self, curves: &str, days: f64) -> Result<JsValue> {
        let (mut noise, mut notes) = (Vec::new(), Vec::new());
        for (detector, path) in from_json::<Vec<(Detector, String)>>(curves)? {
            let (curve, on_curve) = self.table(&path, |table| table.noise_curve())?;
            noise.push((detector, curve));
            notes.extend(on_curve);
        }
        to_js(&(Network::from_noise_curves(&noise, days)?, notes))
    }

    pub(super) fn spectrum(&self, path: &str, how: SpectrumSource) -> crate::Result<SpectrumInput> {
        let main = SpectrumInput::main_file(&self.0, Path::new(path));
        SpectrumInput::open(&self.0, &main, &SpectrumSource { name: main.display().to_string(), ..how })
    }

    /// `path` may end in `#COLUMN`.
    fn table<T>(
        &self,
        path: &str,
        read: fn(&mut TableReader) -> crate::Result<T>,
    ) -> crate::Result<(T, Vec<String>)> {
        let mut notes = Vec::new();
        Ok((FileColumn::find(&self.0, Path::new(path)).read_table(&self.0, &mut notes, read)?, notes))
    }
}

/// Each digest serves any later job, and has `job`'s notches and edges so that it serves a link exactly.
fn digest_all(
    sets: &[DataSet],
    job: &Job,
    earlier_notes: &[Vec<String>],
    progress: Progress,
) -> Result<Array> {
    let digests = Array::new();
    for (index, set) in sets.iter().enumerate() {
        let named = job.data.iter().find(|input| input.name == set.name);
        let notch = named.and_then(|input| input.notch.as_ref()).unwrap_or(&job.notch);
        let (mut plan, note) = digest_plan(set, notch)?;
        let past_the_end = job.f_max.map(|f_max| f_max + 1e-3 * set.settings.grid.step_hz);
        let band_starts = job.bands.iter().flat_map(|bands| bands.edges.iter().rev().skip(1).copied());
        plan.edges_hz.extend(band_starts.chain(job.f_min).chain(past_the_end));

        let (digest, mut bytes) = (set.digest(&plan, progress)?, Vec::new());
        write_digest(&digest, &mut bytes)?;
        let notes = earlier_notes.get(index).into_iter().flatten().chain(&set.notes).cloned().chain(note);
        let facts = to_js(&digest_facts(&digest, notes.collect()))?;
        digests.push(&Array::of2(&facts, &Uint8Array::from(&bytes[..])));
    }
    Ok(digests)
}

/// The `Notches` that a `NotchChoice` gives a pair, joined with `more`.
#[wasm_bindgen(js_name = joinNotches)]
pub fn join_notches(choice: &str, pair: &str, more: &str) -> Result<JsValue> {
    let present = from_json::<NotchChoice>(choice)?.for_pair(pair.parse()?)?.unwrap_or_default();
    to_js(&present.and(&from_json(more)?))
}

/// The text of a job's file.
#[wasm_bindgen(js_name = jobFile)]
pub fn job_file(job: &str) -> Result<String> {
    Ok(from_json::<Job>(job)?.to_toml()?)
}

/// The `IsotropicFits` of built-in spectra together. They are here to keep the first download small.
#[wasm_bindgen(js_name = fitPublished)]
pub fn fit_published(names: Vec<String>, job: &str) -> Result<JsValue> {
    let spectra = names.iter().map(|name| name.parse().map(SpectrumInput::built_in));
    isotropic_fits(&spectra.collect::<crate::Result<Vec<_>>>()?, job)
}

fn isotropic_fits(spectra: &[SpectrumInput], job: &str) -> Result<JsValue> {
    let report = from_json::<Job>(job)?.fit_isotropic(spectra)?;
    let bands =
        report.spectrum.iter().map(|band| (band.frequency_hz, OmegaEstimate::new(band.omega, band.sigma)));
    let expected = |f| Spectrum::CompactBinaries.own_omega(f).unwrap_or_default();
    to_js(&IsotropicFits {
        bands: bands.collect(),
        expected: curve([report.f_min, report.f_max], expected),
        summary_json: report.summary_json()?,
        declination_csv: report.declination_csv(),
        declination: report.declination,
        published_limits: report.published_limits,
        fits: report.isotropic,
        inputs: report.inputs,
        notes: report.notes,
    })
}

/// The FITS file of a map whose `layers` have their `values` one after another.
#[wasm_bindgen(js_name = writeFits)]
pub fn write_fits(
    summary: &str,
    layers: &str,
    values: &[f64],
    job: &str,
    simulated: bool,
) -> Result<Vec<u8>> {
    let (summary, layers): (MapSummary, Vec<Layer>) = (from_json(summary)?, from_json(layers)?);
    let maps =
        values.chunks(summary.nside.pixels()).map(|values| SkyMap::new(summary.nside, values.to_vec()));
    let layers: Vec<_> = layers.into_iter().zip(maps.collect::<crate::Result<Vec<_>>>()?).collect();
    Ok(summary.to_fits(&layers, &from_json(job)?, simulated)?)
}
