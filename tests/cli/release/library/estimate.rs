//! `skyhum::estimate`.

use std::fmt::Display;

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::estimate::forecast::{Detection, Feature, MultipoleNoise, PowerLawReach, Prospects};
use skyhum::estimate::narrowband::{Narrowband, NarrowbandBin, Outlier, TargetSpectrum};
use skyhum::estimate::spectral_fit::{
    FittedBand, JointPosterior, Marginal, Model, ModelFit, OmegaLimits, Parameter, SpectralFit,
};
use skyhum::estimate::{Limits, Multipole, Multipoles, OmegaEstimate, Peak};

use super::Plain;

fields! { Prospects {
    days: f64, snr: f64, omega: f64, monopole: Detection, anisotropy: Detection, first: Option<Feature>,
    power_laws: Vec<PowerLawReach>, integrated_curve: Vec<[f64; 2]>, sky_curve: Vec<[f64; 2]>,
    multipoles: Vec<MultipoleNoise>,
} }
implements! { Prospects: Plain + Serialize }

variants! { Feature { Monopole, Anisotropy } }
implements! { Feature: Plain + Copy + Eq + Serialize }

fields! { Detection { snr: f64, days: Option<f64> } }
implements! { Detection: Plain + Copy + Serialize }

fields! { PowerLawReach { alpha: f64, sigma: f64 } }
implements! { PowerLawReach: Plain + Copy + Serialize }

fields! { MultipoleNoise { l: usize, n_l: f64, n_l_alone: f64, c_l: f64 } }
implements! { MultipoleNoise: Plain + Copy + Serialize }

fields! { Narrowband { window_hz: f64, trials: usize, snr_threshold: f64, targets: Vec<TargetSpectrum> } }
implements! { Narrowband: Plain + Serialize }

fields! { NarrowbandBin { frequency_hz: f64, power: f64, sigma: f64, strain_limit: f64 } }
const _: fn(&NarrowbandBin) -> f64 = NarrowbandBin::snr;
implements! { NarrowbandBin: Plain + Copy + Serialize }

fields! { Outlier { bin: NarrowbandBin, snr: f64, p_value: f64 } }
implements! { Outlier: Plain + Copy + Serialize }

fields! { TargetSpectrum {
    name: String, ra: f64, dec: f64, loudest: Outlier, best_limit: NarrowbandBin, outlier_count: usize,
    outliers: Vec<Outlier>, snr_spread: f64, bins: Vec<NarrowbandBin>,
} }
implements! { TargetSpectrum: Plain + Serialize }

fields! { FittedBand { f_min: f64, f_max: f64, f_mean: f64, omega: f64, sigma: f64, limit: f64 } }
implements! { FittedBand: Plain + Copy + Serialize }

fields! { JointPosterior { alpha_edges: Vec<f64>, omega_edges: Vec<f64>, levels: Vec<Vec<f64>> } }
implements! { JointPosterior: Plain + Serialize }

fields! { Marginal {
    parameter: Parameter, best: f64, median: f64, interval: [f64; 2], density: Vec<[f64; 2]>,
} }
implements! { Marginal: Plain + Serialize }

variants! { Model { PowerLaw, Broken, CompactBinaries } }
const _: fn(Model) -> &'static str = Model::name;
implements! { Model: Plain + Copy + Eq + Serialize + DeserializeOwned + Display }

fields! { ModelFit {
    model: Model, ln_bayes_factor: f64, limits: OmegaLimits, best_snr: f64, parameters: Vec<Marginal>,
    joint: Option<JointPosterior>, curve: Vec<[f64; 4]>,
} }
const _: fn(&ModelFit, Parameter) -> Option<&Marginal> = ModelFit::marginal;
const _: fn(&ModelFit) -> bool = ModelFit::is_favoured;
implements! { ModelFit: Plain + Serialize }

fields! { OmegaLimits { flat: f64, log_uniform: f64 } }
implements! { OmegaLimits: Plain + Copy + Serialize }

variants! { Parameter { Omega, Alpha, AlphaAbove, BreakHz } }
const _: fn(Parameter) -> &'static str = Parameter::name;
implements! { Parameter: Plain + Copy + Eq + Serialize + Display }

fields! { SpectralFit { models: Vec<ModelFit>, bands: Vec<FittedBand>, injected: Vec<[f64; 2]> } }
implements! { SpectralFit: Plain + Serialize }

fields! { Multipole { l: usize, c_l: f64, n_l: f64, limit: Option<f64> } }
implements! { Multipole: Plain + Copy + Serialize + DeserializeOwned }

fields! { Multipoles { spectrum: Vec<Multipole>, p_lm: Vec<f64> } }
implements! { Multipoles: Plain + Serialize + DeserializeOwned }

fields! { Limits { frequentist: f64, flat: f64, log_uniform: f64 } }
implements! { Limits: Plain + Copy + Serialize + DeserializeOwned }

fields! { OmegaEstimate { estimate: f64, sigma: f64, limits: Limits } }
const _: fn(f64, f64) -> OmegaEstimate = OmegaEstimate::new;
implements! { OmegaEstimate: Plain + Copy + Serialize + DeserializeOwned }

fields! { Peak {
    snr: f64, pixel: usize, ra: f64, dec: f64, p_value: Option<f64>, p_value_is_upper_limit: bool,
} }
implements! { Peak: Plain + Copy + Serialize + DeserializeOwned }
