//! The job as plain data: what is analysed and how, with its file and its link.

mod bands;
mod check;
mod file;
mod forecast;
mod input;
mod kind;
mod link;
mod range;
mod simulation;
mod sky_fit;
mod spectra;
mod target;

pub use bands::{BandAlpha, Bands};
pub use check::CheckedJob;
pub use forecast::Forecast;
pub use input::{Example, Input, NotchChoice};
pub use kind::JobKind;
pub use link::Link;
use serde::{Deserialize, Deserializer, Serialize};
pub use simulation::{ExtraSky, NetworkChoice, Simulation};
pub use sky_fit::{SkyFit, Solver};
pub use spectra::SpectrumSource;
pub use target::{Line, Target, TargetSearch};

use crate::estimate::spectral_fit::Fit;
use crate::mapping::Threshold;
use crate::simulate::number_or_fraction;
use crate::sky::Nside;

const VERSION: u32 = 1;

/// All that decides a result. Command-line flags, a TOML file and a link are three spellings of it.
///
/// It has one source of data: `data`, `example`, `simulation` or `spectra`. It asks for maps, unless it has
/// `spectra`, `fit`, `target` or `forecast`. The job in a [`Report`](crate::job::Report) has every default spelled
/// out, so it gives the same numbers in any later version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Job {
    /// The version of this format.
    pub version: u32,
    /// The spectral index of each broadband map. Bands have no use for it.
    #[serde(deserialize_with = "numbers_or_fractions")]
    #[cfg_attr(test, ts(type = "Array<number>"))]
    pub alphas: Vec<f64>,
    /// The resolution; for bands, the finest.
    pub nside: Nside,
    /// The lowest frequency in hertz; by default the data's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f_min: Option<f64>,
    /// The highest frequency in hertz, inclusive; by default the data's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f_max: Option<f64>,
    /// The frequency at which power and Ω are quoted, in hertz.
    pub f_ref: f64,
    /// H₀ in km/s/Mpc.
    pub hubble: f64,
    /// Which eigenmodes to keep.
    pub threshold: Threshold,
    /// The highest multipole to fit, if the resolution allows it.
    pub l_max: usize,
    /// Make only the dirty and radiometer maps, which need no Fisher matrix.
    pub radiometer_only: bool,
    /// Also measure the sky by declination, from `spectra`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>"))]
    pub by_declination: bool,
    /// The notches of a simulation, and of each input that names none of its own.
    pub notch: NotchChoice,
    /// Built-in real data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<Example>,
    /// Map each of several bands, in place of power laws.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bands: Option<Bands>,
    /// Further models of the sky.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sky_fit: Option<SkyFit>,
    /// Fit models of the spectrum, in place of maps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<Fit>,
    /// Search some directions for narrow lines, in place of maps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<TargetSearch>,
    /// Forecast what the simulation's network will see, in place of maps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forecast: Option<Forecast>,
    /// Simulated data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulation: Option<Simulation>,
    /// Folded files or digests.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Input>>"))]
    pub data: Vec<Input>,
    /// Published isotropic spectra.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<SpectrumSource>>"))]
    pub spectra: Vec<SpectrumSource>,
}

impl Default for Job {
    fn default() -> Self {
        Self {
            version: VERSION,
            alphas: vec![0.0, 2.0 / 3.0, 3.0],
            nside: Nside::PAPER,
            f_min: None,
            f_max: None,
            f_ref: 25.0,
            hubble: 67.4,
            threshold: Threshold::default(),
            l_max: 16,
            radiometer_only: false,
            by_declination: false,
            notch: NotchChoice::Auto,
            example: None,
            bands: None,
            sky_fit: None,
            fit: None,
            target: None,
            forecast: None,
            simulation: None,
            data: Vec::new(),
            spectra: Vec::new(),
        }
    }
}

fn numbers_or_fractions<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Vec<f64>, D::Error> {
    #[derive(Deserialize)]
    struct Alpha(#[serde(deserialize_with = "number_or_fraction")] f64);
    Ok(Vec::deserialize(deserializer)?.into_iter().map(|Alpha(alpha)| alpha).collect())
}

impl Job {
    /// Whether any of its data are a null run.
    pub(crate) fn has_null_run(&self) -> bool {
        self.data.iter().any(|input| input.null_run)
    }
}
