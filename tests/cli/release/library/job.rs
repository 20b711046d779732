//! `skyhum::job`, less its modules.

use std::fmt::{Debug, Display};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use skyhum::data::{ContentHash, Digest, DigestPlan, FoldedSettings, Notches};
use skyhum::detector::Pair;
use skyhum::detector::sensitivity::Network;
use skyhum::estimate::forecast::Prospects;
use skyhum::estimate::narrowband::Narrowband;
use skyhum::estimate::spectral_fit::SpectralFit;
use skyhum::estimate::{Multipoles, OmegaEstimate, Peak};
use skyhum::formats::inputs::{DataSet, FileTree};
use skyhum::formats::text::Frameset;
use skyhum::job::fit::Fit;
use skyhum::job::forecast::Forecast;
use skyhum::job::isotropic::{IsotropicReport, SpectrumInput, SpectrumSource};
use skyhum::job::sky_fit::{SkyFit, SkyFitReport};
use skyhum::job::target::{Line, TargetSearch};
use skyhum::job::{
    Analysis, Bands, Example, ExtraSky, Injected, Input, Job, JobKind, Layer, Link, Loaded, MapReport,
    MapSummary, NetworkChoice, NotchChoice, Options, Outcome, Peaks, Report, SimulatedFiles, Simulation,
    digest_plan, parse_alpha,
};
use skyhum::mapping::{FisherMatrix, Threshold, ThresholdTrial};
use skyhum::simulate::{Sky, Spectrum};
use skyhum::sky::{Nside, SkyMap};
use skyhum::{Progress, Result};

use super::Plain;

const _: fn(usize) -> Analysis = Analysis::new;
const _: fn(&mut Analysis, &Job, &[Arc<Digest>], Options, Progress<'_>) -> Result<Report> = Analysis::run;
const _: fn(&Analysis, usize, usize) -> Result<SkyMap> = Analysis::eigenmode;
const _: fn(&Analysis, usize, usize, f64) -> Result<[SkyMap; 2]> = Analysis::point_spread;
implements! { Analysis: Send + Sync }

fields! { Options { statistics: bool, keep_fisher: bool } }
implements! { Options: Plain + Copy + Eq + Default }

fields! { Input {
    name: String, blake3: Option<ContentHash>, path: Option<String>, url: Option<String>, simulated: bool,
    range_hz: Option<[f64; 2]>, notch: Option<NotchChoice>, settings: Option<FoldedSettings>,
} }
const _: fn(&Digest) -> Input = Input::of_digest;
implements! { Input: Plain + Default + Serialize + DeserializeOwned }

variants! { NotchChoice { Auto, None, O3 } }
const _: fn(Notches) -> NotchChoice = NotchChoice::Intervals;
const _: fn(&NotchChoice, Pair) -> Result<Option<Notches>> = NotchChoice::for_pair;
implements! { NotchChoice: Plain + Serialize + DeserializeOwned }

variants! { JobKind { Maps, Isotropic, Fit, Target, Forecast } }
implements! { JobKind: Plain + Copy + Eq + Display }

fields! { Link { job: Job, view: Option<Value> } }
const _: fn(Job, Option<Value>) -> Link = Link::new;
const _: fn(&str) -> bool = Link::is_link;
const _: fn(&Link) -> Result<String> = Link::to_fragment;
const _: fn(&str) -> Result<Link> = Link::parse;
implements! { Link: Plain + Serialize + DeserializeOwned }

fields! { Loaded { job: Job, digests: Vec<Arc<Digest>>, notes: Vec<String> } }
implements! { Loaded: Clone + Debug + Send + Sync }

const _: fn(&DataSet, &NotchChoice) -> Result<(DigestPlan, Option<String>)> = digest_plan;

fields! { Outcome<SpectralFit> {
    job: Job, source: String, simulated: bool, notes: Vec<String>, results: SpectralFit,
} }
const _: fn(&Outcome<SpectralFit>) -> Result<Vec<(&'static str, Vec<u8>)>> = Outcome::<SpectralFit>::pictures;
const _: fn(&Outcome<SpectralFit>) -> Vec<(&'static str, String)> = Outcome::<SpectralFit>::tables;
const _: fn(&Outcome<Prospects>) -> Result<Vec<(&'static str, Vec<u8>)>> = Outcome::<Prospects>::pictures;
const _: fn(&Outcome<Prospects>) -> String = Outcome::<Prospects>::sky_label;
const _: fn(&Outcome<Prospects>) -> Vec<(&'static str, String)> = Outcome::<Prospects>::tables;
const _: fn(&Outcome<SpectralFit>) -> String = Outcome::<SpectralFit>::heading;
const _: fn(&Outcome<SpectralFit>) -> Result<String> = Outcome::<SpectralFit>::summary_json;
const _: fn(&Outcome<Narrowband>) -> Result<Vec<(&'static str, Vec<u8>)>> = Outcome::<Narrowband>::pictures;
const _: fn(&Outcome<Narrowband>) -> Vec<(&'static str, String)> = Outcome::<Narrowband>::tables;
implements! { Outcome<SpectralFit>: Plain + Serialize }

fields! { Injected { omega: f64, snr: f64, residual_spread: f64 } }
implements! { Injected: Plain + Copy + Serialize + DeserializeOwned }

variants! { Layer {
    Clean, Sigma, Snr, Dirty, Radiometer, RadiometerSigma, RadiometerSnr, True, Residual, Eigenmode,
} }
const _: fn(Layer) -> &'static str = Layer::name;
const _: fn(Layer) -> &'static str = Layer::title;
const _: fn(Layer) -> &'static str = Layer::unit;
const _: fn(Layer) -> &'static str = Layer::fits_unit;
implements! { Layer: Plain + Copy + Eq + Serialize + DeserializeOwned }

fields! { MapReport {
    summary: MapSummary, layers: Vec<(Layer, SkyMap)>, eigenvalues: Vec<f64>, trials: Vec<ThresholdTrial>,
    fisher: Option<FisherMatrix>,
} }
const _: fn(&MapReport, Layer) -> Option<&SkyMap> = MapReport::layer;
implements! { MapReport: Clone + Debug + Send + Sync }

fields! { MapSummary {
    name: String, alpha: f64, f_min: f64, f_max: f64, f_mean: f64, nside: Nside, threshold: Option<f64>,
    modes_kept: Option<usize>, modes_total: usize, fits: String, fisher: Option<String>, max_snr: Option<f64>,
    p_value: Option<f64>, peaks: Peaks, omega: OmegaEstimate, map_monopole: Option<OmegaEstimate>,
    map_sum: Option<OmegaEstimate>, injected: Option<Injected>, multipoles: Option<Multipoles>,
} }
const _: fn(&MapSummary, &[(Layer, SkyMap)], &Job, bool) -> Result<Vec<u8>> = MapSummary::to_fits;
const _: fn(&MapSummary) -> String = MapSummary::label;
implements! { MapSummary: Plain + Serialize + DeserializeOwned }

fields! { Peaks { snr: Option<Peak>, clean: Option<Peak>, radiometer: Peak } }
implements! { Peaks: Plain + Copy + Serialize + DeserializeOwned }

fields! { Report {
    job: Job, inputs: Vec<Input>, simulated: bool, notes: Vec<String>, maps: Vec<MapReport>,
    sky_fit: Option<SkyFitReport>,
} }
const _: fn(&Report) -> Result<String> = Report::summary_json;
const _: fn(&Report) -> String = Report::omega_csv;
const _: fn(&Report) -> Option<String> = Report::multipoles_csv;
const _: fn(&Report) -> Result<Vec<(String, Vec<u8>)>> = Report::pictures;
const _: fn(&Report) -> String = Report::source_label;
implements! { Report: Clone + Debug + Send + Sync }

const _: fn(&Job) -> Result<SimulatedFiles> = SimulatedFiles::new;
const _: fn(SimulatedFiles, f64) -> Result<SimulatedFiles> = SimulatedFiles::with_segment;
const _: fn(&SimulatedFiles) -> &Job = SimulatedFiles::job;
const _: fn(&SimulatedFiles) -> Vec<String> = SimulatedFiles::paths;
const _: fn(&SimulatedFiles) -> SkyMap = SimulatedFiles::true_sky;
const _: fn(&SimulatedFiles, usize, &mut dyn Write, Progress<'_>) -> Result<Frameset> = SimulatedFiles::write;
implements! { SimulatedFiles: Send + Sync }

fields! { ExtraSky { omega: f64, spectrum: Spectrum, sky: Sky } }
const _: fn(Sky, Spectrum, f64) -> ExtraSky = ExtraSky::new;
implements! { ExtraSky: Plain + Serialize + DeserializeOwned }

const _: fn(String) -> NetworkChoice = NetworkChoice::Preset;
const _: fn(Network) -> NetworkChoice = NetworkChoice::Custom;
implements! { NetworkChoice: Plain + Serialize + DeserializeOwned }

fields! { Simulation {
    days: Option<f64>, sky_nside: Option<Nside>, omega: Option<f64>, seed: u64, noise: bool,
    network: NetworkChoice, spectrum: Option<Spectrum>, sky: Sky, extra_skies: Vec<ExtraSky>,
    lines: Vec<Line>,
} }
const _: fn(&str) -> Simulation = Simulation::new;
const _: fn(&Simulation) -> Result<Network> = Simulation::network;
const _: fn(&Simulation, f64) -> f64 = Simulation::omega;
const _: fn(&Simulation, f64, f64, f64) -> f64 = Simulation::total_omega;
const _: fn(&Simulation, f64) -> Spectrum = Simulation::spectrum;
implements! { Simulation: Plain + Serialize + DeserializeOwned + Default }

fields! { Bands { count: usize, edges: Vec<f64>, fixed_nside: bool } }
implements! { Bands: Plain + Default + Serialize + DeserializeOwned }

variants! { Example { Gw150914 } }
implements! { Example: Plain + Copy + Eq + Serialize + DeserializeOwned }

fields! { Job {
    version: u32, alphas: Vec<f64>, nside: Nside, f_min: Option<f64>, f_max: Option<f64>, f_ref: f64,
    hubble: f64, threshold: Threshold, l_max: usize, radiometer_only: bool, notch: NotchChoice,
    example: Option<Example>, bands: Option<Bands>, sky_fit: Option<SkyFit>, fit: Option<Fit>,
    target: Option<TargetSearch>, forecast: Option<Forecast>, simulation: Option<Simulation>,
    data: Vec<Input>, spectra: Vec<SpectrumSource>,
} }
const _: fn(&Job, &[Arc<Digest>], Progress<'_>) -> Result<Report> = Job::run;
const _: fn(&Job, &[DataSet], &[SpectrumInput], Progress<'_>) -> Result<Outcome<SpectralFit>> = Job::run_fit;
const _: fn(&Job, Progress<'_>) -> Result<Outcome<Prospects>> = Job::run_forecast;
const _: fn(&Job, &[SpectrumInput]) -> Result<IsotropicReport> = Job::fit_isotropic;
const _: fn(&Job) -> JobKind = Job::kind;
const _: fn(&Job, &[DataSet], Progress<'_>) -> Result<Loaded> = Job::load;
const _: fn(&Job, &[DataSet]) -> Result<()> = Job::check_data;
const _: fn(&Job, &dyn FileTree, &Path, &[PathBuf], Progress<'_>) -> Result<Vec<DataSet>> = Job::locate;
const _: fn(&Job, &dyn FileTree, &Path, &[PathBuf]) -> Result<Vec<SpectrumInput>> = Job::locate_spectra;
const _: u32 = Job::MAX_FISHER_NSIDE;
const _: fn(&str) -> Result<Job> = Job::from_toml;
const _: fn(&Job) -> Result<String> = Job::to_toml;
const _: fn(&Job) -> Result<()> = Job::check;
const _: fn(&Job, &[DataSet], Progress<'_>) -> Result<Outcome<Narrowband>> = Job::run_target;
implements! { Job: Plain + Serialize + DeserializeOwned + Default }

const _: fn(&str) -> Result<f64> = parse_alpha;
