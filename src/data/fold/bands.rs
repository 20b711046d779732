//! The spectrum as the tests of a segment see it: in bands, outside the notches.

use super::averages::Scatter;
use super::spectrum::CoarseGraining;
use crate::data::FrequencyGrid;

/// The spectral indices for which a segment is tested. They stress the lowest, the low and the quietest frequencies.
pub(super) const ALPHAS: [i32; 3] = [-5, 0, 3];
/// The place of α = 0 among them.
pub(super) const FLAT: usize = 1;
/// In narrower bands the inverse of one segment's PSD has so long a tail that its bias is not N/(N − 1).
const FINE_BINS_PER_BAND: f64 = 48.0;

/// A value for each of [`ALPHAS`].
pub(super) type ByAlpha<T> = [T; ALPHAS.len()];

pub(super) struct Bands {
    /// The bins that are not notched, if any are.
    kept: Option<Vec<usize>>,
    pub(super) bins_per_band: usize,
    /// H² = f^(2α − 6) in each band.
    pub(super) spectra: ByAlpha<Vec<f64>>,
    /// Of one segment's PSD in a band.
    pub(super) scatter: Scatter,
    /// Whether there are enough bins for one whole band.
    pub(super) is_whole: bool,
}

impl Bands {
    /// Some bin is not `notched`.
    pub(super) fn new(grid: &FrequencyGrid, graining: &CoarseGraining, notched: &[bool]) -> Self {
        let kept = Vec::from_iter((0..grid.bins).filter(|&bin| !notched[bin]));
        let count = kept.len() / (FINE_BINS_PER_BAND / graining.width).ceil() as usize;
        let bins_per_band = kept.len() / count.max(1);
        let spectrum = |alpha: i32| {
            let middles =
                kept.chunks_exact(bins_per_band).map(|band| grid.frequency_hz(band[bins_per_band / 2]));
            middles.map(|hertz| (hertz / grid.first_hz).powi(2 * alpha - 6)).collect()
        };
        let fine_bins = (bins_per_band as f64 * graining.width).round();
        Self {
            spectra: ALPHAS.map(spectrum),
            scatter: Scatter::new([&vec![1.0 / fine_bins; fine_bins as usize][..]].into_iter()),
            kept: (kept.len() < grid.bins).then_some(kept),
            bins_per_band,
            is_whole: count > 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.spectra[FLAT].len()
    }

    /// The mean in each band of a value that each bin of the grid has.
    pub(super) fn means(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mean = |band: usize| {
            let places = band * self.bins_per_band..(band + 1) * self.bins_per_band;
            let sum: f64 = match &self.kept {
                Some(kept) => kept[places].iter().map(|&bin| value(bin)).sum(),
                None => places.map(&value).sum(),
            };
            sum / self.bins_per_band as f64
        };
        (0..self.len()).map(mean).collect()
    }

    /// Each band's share of a pair's sensitivity to one of [`ALPHAS`], given 1/(P₁P₂).
    pub(super) fn shares(&self, alpha: usize, inverse_product: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut shares = Vec::from_iter(self.spectra[alpha].iter().zip(inverse_product).map(|(a, b)| a * b));
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        shares
    }
}

pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
