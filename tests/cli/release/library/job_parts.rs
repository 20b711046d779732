//! The modules of `skyhum::job`.

use std::fmt::Debug;
use std::io::Write;
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::data::fold::{Fold, FoldOptions};
use skyhum::data::published::{PublishedSpectrum, SpectrumBin};
use skyhum::data::{ContentHash, FoldedSettings, Notches};
use skyhum::estimate::OmegaEstimate;
use skyhum::estimate::spectral_fit::Model;
use skyhum::formats::ReadAt;
use skyhum::job::fit::Fit;
use skyhum::job::fold::{FoldInputs, FoldOutlook, FoldPlan, Folds};
use skyhum::job::forecast::Forecast;
use skyhum::job::isotropic::{IsotropicFit, IsotropicReport, SpectrumInput, SpectrumSource};
use skyhum::job::sky_fit::{
    Component, FoundSource, JointBand, JointFit, MapFit, NonnegativeFit, Region, SkyFit, SkyFitReport,
    SkyFitSummary, Solver, Template, TemplateAmplitude, TemplateFit,
};
use skyhum::job::target::{Line, Target, TargetSearch};
use skyhum::job::{Job, Layer, MapReport, MapSummary};
use skyhum::simulate::Sky;
use skyhum::sky::{Nside, SkyMap};
use skyhum::{Progress, Result};

use super::Plain;

fields! { Fit {
    models: Vec<Model>, omega: [f64; 2], alpha: [f64; 2], alpha_above: [f64; 2], break_hz: [f64; 2],
    alpha_sigma: Option<f64>,
} }
implements! { Fit: Plain + Default + Serialize + DeserializeOwned }

fields! { Folds { pairs: Vec<Fold>, warnings: Vec<String>, simulated: bool } }
const _: fn(&Folds, &Fold, &mut dyn Write, Progress<'_>) -> Result<()> = Folds::write;
const _: fn(&Folds) -> Result<String> = Folds::framesets;
implements! { Folds: Send + Sync }

fields! { FoldInputs { simulated: bool } }
const _: for<'a> fn(&'a FoldInputs, &FoldOptions) -> Result<FoldPlan<'a>> = FoldInputs::plan;
implements! { FoldInputs: Default + Send + Sync }

fields! { FoldOutlook { settings: FoldedSettings, coincident_s: f64, bytes: u64 } }
implements! { FoldOutlook: Plain }

const _: fn(&FoldPlan<'static>) -> Vec<FoldOutlook> = FoldPlan::outlook;
const _: for<'a> fn(&'a FoldPlan<'static>) -> &'a [String] = FoldPlan::warnings;
const _: fn(FoldPlan<'static>, Progress<'_>) -> Result<Folds> = FoldPlan::run_in_memory;
implements! { FoldPlan<'static>: Send + Sync }

fields! { Forecast { snr: f64 } }
implements! { Forecast: Plain + Copy + Serialize + DeserializeOwned + Default }

const _: fn(PublishedSpectrum) -> SpectrumInput = SpectrumInput::built_in;
const _: fn(&str, &dyn ReadAt) -> Result<SpectrumInput> = SpectrumInput::read;
const _: fn(&SpectrumInput) -> &SpectrumSource = SpectrumInput::source;
implements! { SpectrumInput: Clone + Debug + Send + Sync }

fields! { SpectrumSource {
    name: String, blake3: Option<ContentHash>, built_in: Option<PublishedSpectrum>, path: Option<String>,
} }
implements! { SpectrumSource: Plain + Default + Serialize + DeserializeOwned }

fields! { IsotropicFit { alpha: f64, omega: OmegaEstimate } }
const _: fn(&IsotropicFit) -> String = IsotropicFit::label;
implements! { IsotropicFit: Plain + Copy + Serialize }

fields! { IsotropicReport {
    job: Job, inputs: Vec<SpectrumSource>, f_min: f64, f_max: f64, f_ref: f64, hubble: f64,
    notches: Option<Notches>, notes: Vec<String>, isotropic: Vec<IsotropicFit>, spectrum: Vec<SpectrumBin>,
} }
const _: fn(&IsotropicReport) -> String = IsotropicReport::heading;
const _: fn(&IsotropicReport) -> Result<String> = IsotropicReport::summary_json;
const _: fn(&IsotropicReport) -> String = IsotropicReport::omega_csv;
const _: fn(&IsotropicReport) -> Result<Vec<(&'static str, Vec<u8>)>> = IsotropicReport::pictures;
implements! { IsotropicReport: Plain + Serialize }

fields! { Component { map: MapSummary, peak_omega: OmegaEstimate, fit: MapFit } }
implements! { Component: Plain + Serialize + DeserializeOwned }

fields! { FoundSource {
    ra: f64, dec: f64, power: f64, power_sigma: f64, omega: OmegaEstimate, snr: f64, p_value: f64,
    region: Region, ambiguous: bool,
} }
const _: fn(&FoundSource) -> bool = FoundSource::is_significant;
const _: fn(&FoundSource, f64, f64) -> bool = FoundSource::contains;
const _: fn(&FoundSource, usize) -> Vec<[f64; 2]> = FoundSource::outline;
implements! { FoundSource: Plain + Copy + Serialize + DeserializeOwned }

fields! { JointBand { f_min: f64, f_max: f64, f_mean: f64, omega: OmegaEstimate, injected: Option<f64> } }
implements! { JointBand: Plain + Copy + Serialize + DeserializeOwned }

fields! { JointFit {
    bands: Vec<JointBand>, covariance: Vec<Vec<f64>>, reference_band: usize, nside: Nside, modes_kept: usize,
    fits: String, nonnegative: Option<NonnegativeFit>,
} }
implements! { JointFit: Plain + Serialize + DeserializeOwned }

fields! { MapFit {
    name: String, nonnegative: Option<NonnegativeFit>, sources: Vec<FoundSource>,
    templates: Option<TemplateFit>,
} }
implements! { MapFit: Plain + Default + Serialize + DeserializeOwned }

fields! { NonnegativeFit { pixels_lit: usize, omega: f64, error_ratio: Option<f64> } }
implements! { NonnegativeFit: Plain + Copy + Serialize + DeserializeOwned }

fields! { Region { semi_major: f64, semi_minor: f64, position_angle: f64, area: f64 } }
implements! { Region: Plain + Copy + Serialize + DeserializeOwned }

fields! { SkyFitReport {
    summary: SkyFitSummary, components: Vec<MapReport>, joint_layers: Vec<(Layer, SkyMap)>,
} }
implements! { SkyFitReport: Clone + Debug + Default + Send + Sync }

fields! { SkyFitSummary { maps: Vec<MapFit>, joint: Option<JointFit>, components: Vec<Component> } }
implements! { SkyFitSummary: Plain + Default + Serialize + DeserializeOwned }

fields! { TemplateAmplitude { name: String, alpha: f64, omega: OmegaEstimate } }
implements! { TemplateAmplitude: Plain + Serialize + DeserializeOwned }

fields! { TemplateFit { amplitudes: Vec<TemplateAmplitude>, covariance: Vec<Vec<f64>> } }
implements! { TemplateFit: Plain + Serialize + DeserializeOwned }

fields! { SkyFit { solver: Solver, sources: usize, joint: bool, separate: bool, templates: Vec<Template> } }
implements! { SkyFit: Plain + Default + Serialize + DeserializeOwned }

variants! { Solver { Eigenmodes, Nonnegative } }
implements! { Solver: Plain + Copy + Default + Eq + Serialize + DeserializeOwned }

fields! { Template { name: String, alpha: Option<f64>, sky: Sky } }
const _: fn(Nside) -> Nside = Template::grid;
const _: fn(&str, Sky) -> Template = Template::new;
const _: fn() -> [Template; 3] = Template::free_dipole;
implements! { Template: Plain + Serialize + DeserializeOwned }

fields! { Line { frequency_hz: f64, strain: f64, ra: f64, dec: f64 } }
const _: fn(f64, f64, &Target) -> Line = Line::new;
implements! { Line: Plain + Copy + Serialize + DeserializeOwned }

fields! { Target { name: String, ra: f64, dec: f64 } }
const _: fn(&str, f64, f64) -> Target = Target::new;
const _: fn() -> Vec<Target> = Target::built_in;
implements! { Target: Plain + Serialize + DeserializeOwned + FromStr }

fields! { TargetSearch { false_alarm: f64, window_bins: usize, directions: Vec<Target> } }
implements! { TargetSearch: Plain + Serialize + DeserializeOwned + Default }
