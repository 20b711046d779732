//! What the fits to the sky give.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::estimate::OmegaEstimate;
use crate::estimate::sky_fit::Chart;
use crate::sky::{Direction, Frame, Nside};

/// About a non-negative map.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct NonnegativeFit {
    /// How many pixels are above zero.
    pub pixels_lit: usize,
    /// The sum of the map, in units of Ω. It is no estimate of Ω: noise can only raise it, by about 3σ.
    pub omega: f64,
    /// In a simulation, its summed squared error over the eigenmode map's.
    pub error_ratio: Option<f64>,
}

/// A point source, or the best candidate for one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FoundSource {
    /// Right ascension, in degrees.
    pub ra: f64,
    /// Declination, in degrees.
    pub dec: f64,
    /// Its power at the reference frequency, in strain² Hz⁻¹.
    pub power: f64,
    /// The power's standard deviation, allowing for its position and for the other sources.
    pub power_sigma: f64,
    /// The same power as Ω.
    pub omega: OmegaEstimate,
    /// The power over its noise at this position, allowing for the other sources' powers.
    pub snr: f64,
    /// The chance that noise alone makes so high a peak anywhere on the sky.
    pub p_value: f64,
    /// Where it lies with 90% confidence.
    pub region: Region,
    /// Places far outside the region fit about as well, so the region is not to be trusted.
    pub ambiguous: bool,
}

impl FoundSource {
    /// The highest p-value of a significant source.
    pub(crate) const SIGNIFICANT: f64 = 0.01;

    /// Whether noise alone matches it at most once in a hundred skies.
    pub fn is_significant(&self) -> bool {
        self.p_value <= Self::SIGNIFICANT
    }

    /// Whether a position, in degrees, is in its 90% region.
    pub fn contains(&self, ra: f64, dec: f64) -> bool {
        let [east, north] = self.chart().offset_of(Direction::from_degrees(Frame::Equatorial, ra, dec));
        let (sin, cos) = self.region.position_angle.to_radians().sin_cos();
        let along = (east * sin + north * cos).to_degrees() / self.region.semi_major;
        let across = (east * cos - north * sin).to_degrees() / self.region.semi_minor;
        along.hypot(across) <= 1.0
    }

    /// So many points around the edge of its 90% region, as right ascension and declination in degrees.
    pub fn outline(&self, points: usize) -> Vec<[f64; 2]> {
        let point = |index: usize| {
            let offset = self.region.edge(index as f64 / points as f64).map(f64::to_radians);
            self.chart().at(offset).to_degrees(Frame::Equatorial).into()
        };
        (0..points).map(point).collect()
    }

    fn chart(&self) -> Chart {
        Chart::about(Direction::from_degrees(Frame::Equatorial, self.ra, self.dec))
    }
}

/// An ellipse on the sky, centred on a source.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Region {
    /// Half its long axis, in degrees; at most 180.
    pub semi_major: f64,
    /// Half its short axis, in degrees.
    pub semi_minor: f64,
    /// The direction of the long axis, from north through east, in degrees from 0 to 180.
    pub position_angle: f64,
    /// Its area, in square degrees.
    pub area: f64,
}

impl Region {
    /// The point a `share` of the way round, in degrees east and north of the centre.
    pub(crate) fn edge(&self, share: f64) -> [f64; 2] {
        let (sin, cos) = self.position_angle.to_radians().sin_cos();
        let (along, across) = (self.semi_major * (TAU * share).cos(), self.semi_minor * (TAU * share).sin());
        [along * sin + across * cos, along * cos - across * sin]
    }
}

/// The amplitudes of templates that were fitted together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TemplateFit {
    /// In the job's order.
    pub amplitudes: Vec<TemplateAmplitude>,
    /// The covariance of their Ω.
    pub covariance: Vec<Vec<f64>>,
}

/// How much of one template the data hold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TemplateAmplitude {
    /// The template's name.
    pub name: String,
    /// The spectral index that it was given.
    pub alpha: f64,
    /// Its Ω at the reference frequency. For a dipole, the Ω₁ in a sky of (Ω₀ + Ω₁·cos θ)/4π.
    pub omega: OmegaEstimate,
}

/// One sky, and its Ω in each band.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct JointFit {
    /// The spectrum.
    pub bands: Vec<JointBand>,
    /// The covariance of the bands' Ω. They share the error of the sky's total power.
    pub covariance: Vec<Vec<f64>>,
    /// The index of the band whose power the sky's maps show.
    pub reference_band: usize,
    /// The sky's resolution.
    pub nside: Nside,
    /// How many of the sky's modes stand above the noise, and were fitted.
    pub modes_kept: usize,
    /// The sky's FITS file.
    pub fits: String,
    /// About the sky's clean map, if it is the non-negative one.
    pub nonnegative: Option<NonnegativeFit>,
}

/// One band of a joint fit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct JointBand {
    /// The centre of its lowest frequency bin, in hertz.
    pub f_min: f64,
    /// The centre of its highest frequency bin, in hertz.
    pub f_max: f64,
    /// The mean frequency with the weights that the fitted sky gives: where to plot it.
    pub f_mean: f64,
    /// The whole sky's Ω.
    pub omega: OmegaEstimate,
    /// A simulation's Ω, averaged with those weights.
    pub injected: Option<f64>,
}
