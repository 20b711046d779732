//! Cross-correlation data folded over one sidereal day.

use std::ops::Range;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::FrequencyGrid;
use crate::Result;
use crate::detector::Pair;
use crate::error::ensure_data;

pub(crate) const MAX_SEGMENTS: usize = 1_000_000;
/// Far past the best noise of any detector, built or planned, on both sides.
const POSSIBLE_ASD: Range<f64> = 1e-28..1e-16;

/// What a folded file's arrays mean: the part of `framesets.ini` that decides a result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FoldedSettings {
    /// The detectors.
    pub pair: Pair,
    /// The frequency of each column.
    pub grid: FrequencyGrid,
    /// `segDuration`: the stride between segments, half of the transform's length.
    pub stride_s: f64,
    /// `winFactor`: what windowing and overlap leave of the segments' independent information.
    pub window_factor: f64,
    /// `bias`: how far σ is underestimated because the PSDs are themselves estimates.
    pub bias: f64,
}

impl FoldedSettings {
    /// The settings of the public O1–O3 release.
    pub fn release(pair: Pair) -> Self {
        Self {
            pair,
            grid: FrequencyGrid { first_hz: 20.0, step_hz: 1.0 / 32.0, bins: 54_593 },
            stride_s: 96.0,
            window_factor: 0.514_285_060_337_610_6,
            bias: 1.050_396_094_818_300_7,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let factors =
            [("segDuration", self.stride_s), ("winFactor", self.window_factor), ("bias", self.bias)];
        for (name, value) in factors {
            ensure_data!((1e-6..=1e6).contains(&value), "{name} must be between 1e-6 and 1e6, not {value}");
        }
        self.grid.check()
    }

    /// Turns `sigma_sq_inv` into the weight W: the inverse variance of each of Re C and Im C.
    pub(crate) fn weight_factor(&self) -> f64 {
        4.0 * self.stride_s * self.grid.step_hz * self.window_factor / self.bias.powi(2)
    }

    /// A warning if no detector is as quiet or as loud as `weight`, the largest 1/(P₁P₂) of a segment, implies.
    /// Its sum over the days of a run lowers the noise by no more than a few times.
    pub(crate) fn scale_warning(weight: f64) -> Option<String> {
        let asd = weight.powf(-0.25);
        (weight > 0.0 && !POSSIBLE_ASD.contains(&asd)).then(|| {
            format!(
                "its noise is near {asd:.0e} /√Hz, where a detector's is near 1e-23; the strain seems whitened or \
                 multiplied by a constant, so Ω and all powers from it mean nothing"
            )
        })
    }
}

/// A rectangle of folded data, one segment after another, just as stored: nothing is checked yet.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tile {
    /// The mean over days of C, weighted with 1/(P₁P₂).
    pub(crate) csd: Vec<Complex64>,
    /// The sum over days of 1/(P₁P₂).
    pub(crate) sigma_sq_inv: Vec<f64>,
}

/// Folded data that are read a tile at a time, from any thread, and so need never be whole in memory.
pub(crate) trait FoldedData: Sync {
    fn settings(&self) -> &FoldedSettings;

    /// The GPS time of each segment's centre.
    fn gps_times(&self) -> &[f64];

    /// The segments and bins of the tiles that are cheapest to read, each at least 1.
    fn tile_shape(&self) -> (usize, usize) {
        (4, self.settings().grid.bins)
    }

    /// Replaces the contents of `values`, whose memory is reused from call to call.
    fn read_csd(&self, segments: Range<usize>, bins: Range<usize>, values: &mut Vec<Complex64>)
    -> Result<()>;

    /// Like [`Self::read_csd`].
    fn read_sigma_sq_inv(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<f64>,
    ) -> Result<()>;

    /// [`FoldedSettings::scale_warning`], going by the first segment.
    #[cfg(feature = "hdf5")]
    fn scale_warning(&self) -> Result<Option<String>> {
        let mut weights = Vec::new();
        self.read_sigma_sq_inv(0..self.gps_times().len().min(1), 0..self.settings().grid.bins, &mut weights)?;
        weights.retain(|weight| weight.is_finite());
        Ok(FoldedSettings::scale_warning(weights.into_iter().fold(0.0, f64::max)))
    }

    fn read_tile(&self, segments: Range<usize>, bins: Range<usize>, tile: &mut Tile) -> Result<()> {
        self.read_csd(segments.clone(), bins.clone(), &mut tile.csd)?;
        self.read_sigma_sq_inv(segments, bins, &mut tile.sigma_sq_inv)
    }
}

/// Folded data that are whole in memory.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FoldedArrays {
    pub(crate) settings: FoldedSettings,
    pub(crate) gps_times: Vec<f64>,
    pub(crate) values: Tile,
}

impl FoldedArrays {
    fn copy<T: Copy>(&self, from: &[T], segments: Range<usize>, bins: Range<usize>, to: &mut Vec<T>) {
        to.clear();
        for row in from.chunks_exact(self.settings.grid.bins).skip(segments.start).take(segments.len()) {
            to.extend_from_slice(&row[bins.clone()]);
        }
    }
}

impl FoldedData for FoldedArrays {
    fn settings(&self) -> &FoldedSettings {
        &self.settings
    }

    fn gps_times(&self) -> &[f64] {
        &self.gps_times
    }

    fn read_csd(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        self.copy(&self.values.csd, segments, bins, values);
        Ok(())
    }

    fn read_sigma_sq_inv(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        self.copy(&self.values.sigma_sq_inv, segments, bins, values);
        Ok(())
    }
}
