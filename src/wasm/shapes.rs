//! What JavaScript is given. The TypeScript types of the page and the npm package are generated from these.

use serde::{Serialize, Serializer};

use crate::job::{Input, Job, Layer, MapSummary};
use crate::sky::SkyMap;

/// Numbers that cross to JavaScript, and from a worker to the page, in one copy.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "Float64Array"))]
pub(super) struct Values(
    #[cfg_attr(feature = "wasm", serde(serialize_with = "typed_array"))] pub(super) Vec<f64>,
);

#[cfg(feature = "wasm")]
fn typed_array<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    serde_wasm_bindgen::preserve::serialize(&js_sys::Float64Array::from(values), serializer)
}

/// Links need the code that writes a job as JSON anyway, and a second way to write it would cost the core module more.
#[cfg(feature = "wasm")]
fn through_json<S: Serializer>(value: &impl Serialize, serializer: S) -> Result<S::Ok, S::Error> {
    parsed(serde_json::to_string(value), serializer)
}

/// Likewise with the code that writes `summary.json`.
#[cfg(feature = "wasm")]
fn through_summary<S: Serializer>(value: &MapSummary, serializer: S) -> Result<S::Ok, S::Error> {
    parsed(serde_json::to_string_pretty(value), serializer)
}

#[cfg(feature = "wasm")]
fn parsed<S: Serializer>(json: serde_json::Result<String>, serializer: S) -> Result<S::Ok, S::Error> {
    let json = json.map_err(serde::ser::Error::custom)?;
    serde_wasm_bindgen::preserve::serialize(&js_sys::JSON::parse(&json).unwrap_or_default(), serializer)
}

/// The maps that were made, in RING order and equatorial coordinates.
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "{ [layer in Layer]?: Values }"))]
pub(super) struct Layers(pub(super) Vec<(Layer, SkyMap)>);

impl Serialize for Layers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(layer, map)| (layer, Values(map.values().to_vec()))))
    }
}

/// What a digest holds.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct DigestFacts {
    #[cfg_attr(feature = "wasm", serde(serialize_with = "through_json"))]
    pub(super) input: Input,
    pub(super) segments: usize,
    pub(super) range_hz: [f64; 2],
    pub(super) notched_bins: usize,
    /// A notch for each line that is coherent through the day.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<[f64; 2]>>", optional))]
    pub(super) lines: Vec<[f64; 2]>,
    /// What was assumed or corrected when it was made.
    pub(super) notes: Vec<String>,
}

/// The maps of a job, with the text of its files.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Report {
    /// The job as it was run, with every default spelled out.
    #[cfg_attr(feature = "wasm", serde(serialize_with = "through_json"))]
    pub(super) job: Job,
    /// Whether any of the data are simulated.
    pub(super) simulated: bool,
    /// What was assumed, moved or found suspect, for the user to see.
    pub(super) notes: Vec<String>,
    /// One for each spectral index or band.
    pub(super) maps: Vec<MapReport>,
    /// The results of the job's `sky_fit`.
    #[cfg(all(feature = "hdf5", feature = "fits"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub(super) sky_fit: Option<outcomes::SkyFits>,
    /// A simulation's Ω(f), as hertz and Ω.
    pub(super) true_spectrum: Vec<[f64; 2]>,
    /// The command line's `summary.json`.
    pub(super) summary_json: String,
    /// Its `omega.csv`.
    pub(super) omega_csv: String,
    /// Its `multipoles.csv`, if multipoles were fitted.
    pub(super) multipoles_csv: Option<String>,
}

/// The maps and numbers of one spectral index or band.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct MapReport {
    #[cfg_attr(feature = "wasm", serde(serialize_with = "through_summary"))]
    pub(super) summary: MapSummary,
    pub(super) layers: Layers,
    /// The Fisher matrix's eigenvalues as shares of the largest, falling.
    pub(super) eigenvalues: Values,
}

#[cfg(all(feature = "hdf5", feature = "fits"))]
pub(super) mod files {
    use super::Serialize;
    use crate::data::published::PublishedLimit;
    use crate::estimate::{OmegaEstimate, SkyByDeclination};
    use crate::formats::inputs::{Fact, FileKind};
    use crate::job::isotropic::{IsotropicFit, SpectrumSource};

    /// What a dropped file is.
    #[derive(Serialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    pub(crate) struct FileFacts {
        pub(crate) kind: Option<FileKind>,
        /// The kind of a text table.
        pub(crate) table: Option<String>,
        /// The columns of a table or a FITS map among which a person can choose. The first is the default.
        pub(crate) columns: Vec<String>,
        /// Whether it is a FITS map that does not state its frame.
        pub(crate) lacks_frame: bool,
        pub(crate) summary: String,
        pub(crate) facts: Vec<Fact>,
        pub(crate) notes: Vec<String>,
        /// When strain starts and ends.
        pub(crate) span_gps: Option<[f64; 2]>,
        /// Whose strain it holds.
        pub(crate) detectors: Vec<crate::detector::Detector>,
        /// The files that a `framesets.ini` describes, among those at hand.
        pub(crate) describes: Vec<String>,
        /// Why a folded file or a `framesets.ini` cannot be mapped with the files at hand.
        pub(crate) obstacle: Option<String>,
    }

    /// The fits to an isotropic spectrum.
    #[derive(Serialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    pub(crate) struct IsotropicFits {
        /// How a job names the spectrum.
        pub(crate) inputs: Vec<SpectrumSource>,
        /// Ω at the frequency of each band, in hertz.
        pub(crate) bands: Vec<(f64, OmegaEstimate)>,
        pub(crate) fits: Vec<IsotropicFit>,
        pub(crate) published_limits: Vec<PublishedLimit>,
        /// Empty unless the job asks for it.
        pub(crate) declination: Vec<SkyByDeclination>,
        pub(crate) declination_csv: Option<String>,
        /// The background that compact binaries are expected to make, as hertz and Ω.
        pub(crate) expected: Vec<[f64; 2]>,
        /// What was assumed, and whom to credit.
        pub(crate) notes: Vec<String>,
        pub(crate) summary_json: String,
    }
}

#[cfg(all(feature = "hdf5", feature = "fits"))]
pub(super) mod outcomes {
    use std::collections::BTreeMap;

    use super::{Job, Layers, MapReport, Serialize, Values};
    use crate::estimate::narrowband::Narrowband;
    use crate::job::sky_fit::SkyFitSummary;

    /// The results of a job's `sky_fit`.
    #[derive(Serialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    pub(crate) struct SkyFits {
        pub(crate) summary: SkyFitSummary,
        /// For each map and each of its sources, the edge of the 90% region as right ascension and declination.
        pub(crate) regions: Vec<Vec<Vec<[f64; 2]>>>,
        /// The maps of each of the summary's components.
        pub(crate) components: Vec<MapReport>,
        /// The maps of the joint fit's sky.
        pub(crate) joint_layers: Layers,
    }

    /// The results of a job that makes no maps, with the text of its files.
    #[derive(Serialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    pub(crate) struct Outcome<T> {
        /// The job as it was run, with every default spelled out.
        pub(crate) job: Job,
        /// Whether any of the data are simulated.
        pub(crate) simulated: bool,
        /// What was assumed or found suspect, for the user to see.
        pub(crate) notes: Vec<String>,
        pub(crate) results: T,
        /// The command line's `summary.json`.
        pub(crate) summary_json: String,
        /// Its CSV files, by name.
        pub(crate) tables: BTreeMap<String, String>,
    }

    /// A search toward targets.
    #[derive(Serialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    pub(crate) struct Search {
        #[serde(flatten)]
        pub(crate) summary: Narrowband,
        /// One for each of the targets.
        pub(crate) spectra: Vec<Bins>,
    }

    /// The fields of `NarrowbandBin`, at every frequency that has data.
    #[derive(Serialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    pub(crate) struct Bins {
        pub(crate) frequency_hz: Values,
        pub(crate) power: Values,
        pub(crate) sigma: Values,
        pub(crate) strain_limit: Values,
    }
}
