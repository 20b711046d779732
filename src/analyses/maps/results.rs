//! The maps and numbers of one spectral index or band.

use serde::{Deserialize, Serialize};

use super::layer::Layer;
use crate::estimate::{Anisotropy, Multipoles, OmegaEstimate, Peak, SkyPower};
use crate::mapping::{FisherMatrix, ThresholdTrial};
use crate::sky::{Nside, SkyMap};
use crate::wording::{alpha_label, range_label};

/// The maps and numbers of one spectral index or band.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MapReport {
    /// The numbers.
    pub summary: MapSummary,
    /// The maps.
    pub layers: Vec<(Layer, SkyMap)>,
    /// The Fisher matrix's eigenvalues as shares of the largest, falling.
    pub eigenvalues: Vec<f64>,
    /// What each threshold would do to a monopole.
    pub trials: Vec<ThresholdTrial>,
    /// The Fisher matrix, if [`Options::keep_fisher`](super::Options::keep_fisher) asked for it.
    pub fisher: Option<FisherMatrix>,
    /// The peak of clean/σ at the threshold `data`, if the job's own threshold buries it.
    pub(crate) buried_peak: Option<Peak>,
    /// What is behind `omega_any_sky`.
    pub(crate) power: Option<SkyPower>,
}

impl MapReport {
    /// One of the maps, if it was made.
    pub fn layer(&self, layer: Layer) -> Option<&SkyMap> {
        self.layers.iter().find(|(kind, _)| *kind == layer).map(|(_, map)| map)
    }
}

/// One entry of `maps` in `summary.json`. What needs the Fisher matrix is null in a radiometer-only map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MapSummary {
    /// What its files are called, such as `alpha_0` or `band_07`.
    pub name: String,
    /// The spectral index that it assumes. In a band that is the slope inside it, by default 0.
    pub alpha: f64,
    /// The centre of its lowest frequency bin, in hertz.
    pub f_min: f64,
    /// The centre of its highest frequency bin, in hertz.
    pub f_max: f64,
    /// The mean frequency with the weights of the fit of Ω: where to plot a band.
    pub f_mean: f64,
    /// The resolution.
    pub nside: Nside,
    /// The smallest kept eigenvalue may be this share of the largest.
    pub threshold: Option<f64>,
    /// How many eigenmodes were kept.
    pub modes_kept: Option<usize>,
    /// How many there are: one for each pixel.
    pub modes_total: usize,
    /// Its FITS file.
    pub fits: String,
    /// The file of its Fisher matrix, if that was kept.
    pub fisher: Option<String>,
    /// The highest pixel of the SNR map.
    pub max_snr: Option<f64>,
    /// That pixel's whole-sky p-value.
    pub p_value: Option<f64>,
    /// The highest pixel of each map that is in units of its noise.
    pub peaks: Peaks,
    /// Ω at the reference frequency, or at a band's mean frequency, for an isotropic sky.
    pub omega: OmegaEstimate,
    /// Ω of a sky of any shape. Its σ includes the chance variation in the total of a sky so uneven.
    pub omega_any_sky: Option<OmegaEstimate>,
    /// The test against an isotropic sky.
    pub anisotropy: Option<Anisotropy>,
    /// Ω from the clean map's noise-weighted monopole, as in the paper. It depends on the pixels.
    pub map_monopole: Option<OmegaEstimate>,
    /// Ω from the plain sum of the clean map. It allows for any anisotropy, but depends on the pixels too.
    pub map_sum: Option<OmegaEstimate>,
    /// What a simulation put in.
    pub injected: Option<Injected>,
    /// The sky in spherical harmonics.
    pub multipoles: Option<Multipoles>,
}

impl MapSummary {
    /// Such as `α = 2/3` or `20–131 Hz`.
    pub fn label(&self) -> String {
        match self.name.split('_').next() {
            Some("alpha") => alpha_label(self.alpha),
            Some("component") => alpha_label(self.alpha) + " component",
            _ => self.range_label(),
        }
    }

    /// Whether the isotropic fit is ruled out.
    pub fn is_anisotropic(&self) -> bool {
        self.anisotropy.is_some_and(|anisotropy| anisotropy.is_significant)
    }

    /// The Ω to show: `omega_any_sky` if the sky is anisotropic, and otherwise `omega`.
    pub fn quoted_omega(&self) -> OmegaEstimate {
        self.omega_any_sky.filter(|_| self.is_anisotropic()).unwrap_or(self.omega)
    }

    /// The slope inside a band, if it is not flat.
    #[cfg(feature = "fits")]
    pub(crate) fn band_slope(&self) -> Option<f64> {
        Some(self.alpha).filter(|&alpha| alpha != 0.0 && self.name.starts_with("band"))
    }

    pub(crate) fn range_label(&self) -> String {
        range_label([self.f_min, self.f_max])
    }
}

/// The peaks of three maps. Where few modes are kept the SNR map's is low even for a clear source.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Peaks {
    /// Of the SNR map.
    pub snr: Option<Peak>,
    /// Of the clean map over σ.
    pub clean: Option<Peak>,
    /// Of the radiometer over its σ.
    pub radiometer: Peak,
}

/// A simulation's truth, for one map.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Injected {
    /// The sky's Ω, averaged over frequency as the fit of Ω averages it.
    pub omega: f64,
    /// The sky's signal-to-noise ratio over all kept modes.
    pub snr: f64,
    /// The root mean square of the residual map: 1 if noise is all that is left.
    pub residual_spread: f64,
}
