//! Estimating a segment's noise from its neighbours, and telling whether they are like it.

use std::f64::consts::PI;

use super::spectrum::CoarseGraining;
use crate::data::FrequencyGrid;
use crate::data::tiles::add_to;

/// Neighbours are taken as far as this many effective averages need. The PSDs' scatter then widens σ by 6%.
const WANTED_AVERAGES: f64 = 20.0;
const MIN_AVERAGES: f64 = 6.0;
/// The largest share by which a segment's own σ may differ from its neighbours'.
const MAX_SIGMA_CHANGE: f64 = 0.2;
/// A neighbour this much louder than their median holds a glitch, and would take good segments down with it.
const LOUD_NEIGHBOUR: f64 = 1.5;
/// The cut compares PSDs in bands of at least this many fine bins. In narrower ones the inverse of one
/// segment's PSD has so long a tail that its bias is not N/(N − 1).
const FINE_BINS_PER_BAND: f64 = 48.0;
/// With fewer bands, Gaussian noise would often fail the cut.
const MIN_BANDS: usize = 8;

/// How the powers of Gaussian noise in two fine bins are correlated, by their distance in bins: the squared
/// Fourier coefficients of the product of their windows. In one segment that is w².
const SAME_SEGMENT: [f64; 3] = [1.0, 4.0 / 9.0, 1.0 / 36.0];
/// The same for two segments that overlap by half.
const NEXT_SEGMENT: [f64; 4] = [1.0 / 36.0, 16.0 / (81.0 * PI * PI), 1.0 / 144.0, 16.0 / (2025.0 * PI * PI)];

/// The scatter of one segment's PSD in a bin, relative to the square of its mean.
#[derive(Clone, Copy)]
struct Scatter {
    variance: f64,
    covariance_with_next: f64,
}

impl Scatter {
    /// The mean over bins that are made of fine bins in these shares.
    fn new<'a>(bins: impl ExactSizeIterator<Item = &'a [f64]>) -> Self {
        let count = bins.len() as f64;
        let (mut variance, mut covariance) = (0.0, 0.0);
        for shares in bins {
            for lag in 0..NEXT_SEGMENT.len().min(shares.len()) {
                let one_way: f64 = shares.iter().zip(&shares[lag..]).map(|(a, b)| a * b).sum();
                let both_ways = if lag == 0 { one_way } else { 2.0 * one_way };
                variance += both_ways * SAME_SEGMENT.get(lag).unwrap_or(&0.0);
                covariance += both_ways * NEXT_SEGMENT[lag];
            }
        }
        Self { variance: variance / count, covariance_with_next: covariance / count }
    }

    /// The effective number N of averages in the mean of segments at these places, which are in order.
    fn averages(self, places: &[usize]) -> f64 {
        let count = places.len() as f64;
        let overlaps = places.windows(2).filter(|two| two[1] == two[0] + 1).count() as f64;
        count * count / (count * self.variance + 2.0 * overlaps * self.covariance_with_next)
    }
}

/// How far the σ of a sum weighted with estimated PSDs is underestimated.
fn bias(averages: f64) -> f64 {
    averages / (averages - 2.0)
}

/// One segment's own PSD.
pub(super) struct Power {
    psd: Vec<f64>,
    /// What the cut sees, if there is one.
    bands: Vec<f64>,
    /// The α = 0 σ of two such detectors, in arbitrary units.
    loudness: f64,
}

/// What a segment's neighbours say of its noise.
pub(super) struct Estimate {
    /// 1/P, scaled down where fewer neighbours than usual make the bias larger than the fold's.
    pub(super) inverse_psd: Vec<f64>,
    /// Unbiased 1/P in the cut's bands, from the segment itself and from its neighbours.
    inverse_bands: [Vec<f64>; 2],
}

/// The Δσ cut's view of the spectrum.
struct Cut {
    bins_per_band: usize,
    /// H² at α = 0.
    weights: Vec<f64>,
    scatter: Scatter,
}

impl Cut {
    fn new(grid: &FrequencyGrid, graining: &CoarseGraining) -> Option<Self> {
        let bins_per_band = (FINE_BINS_PER_BAND / graining.width).ceil() as usize;
        let weight =
            |band| (grid.frequency_hz(band * bins_per_band + bins_per_band / 2) / grid.first_hz).powi(-6);
        let weights: Vec<f64> = (0..grid.bins / bins_per_band).map(weight).collect();
        let fine_bins = (bins_per_band as f64 * graining.width).round();
        let scatter = Scatter::new([&vec![1.0 / fine_bins; fine_bins as usize][..]].into_iter());
        (graining.width > 1.0 && weights.len() >= MIN_BANDS).then_some(Self {
            bins_per_band,
            weights,
            scatter,
        })
    }

    /// σ from the inverse PSDs of two detectors, in arbitrary units.
    fn sigma(&self, first: &[f64], second: &[f64]) -> f64 {
        self.weights
            .iter()
            .zip(first)
            .zip(second)
            .map(|((weight, a), b)| weight * a * b)
            .sum::<f64>()
            .powf(-0.5)
    }

    /// The unbiased inverse of the mean of `powers`, which lie at `places`.
    fn inverse(&self, powers: &[&Power], places: &[usize]) -> Vec<f64> {
        inverse_of_mean(
            powers.iter().map(|power| &power.bands[..]),
            1.0 - 1.0 / self.scatter.averages(places),
        )
    }
}

pub(super) struct NoiseModel {
    /// Neighbours lie from 2 to this many steps away. Those one step away overlap the segment.
    pub(super) reach: usize,
    /// The bias with all neighbours there.
    pub(super) bias: f64,
    scatter: Scatter,
    cut: Option<Cut>,
}

impl NoiseModel {
    pub(super) fn new(grid: &FrequencyGrid, graining: &CoarseGraining) -> Self {
        let scatter = Scatter::new(graining.shares());
        let averages = |reach| scatter.averages(&neighbours(reach).collect::<Vec<_>>());
        let mut reach = 2;
        while averages(reach) < WANTED_AVERAGES {
            reach += 1;
        }
        Self { reach, bias: bias(averages(reach)), scatter, cut: Cut::new(grid, graining) }
    }

    pub(super) fn has_cut(&self) -> bool {
        self.cut.is_some()
    }

    pub(super) fn power(&self, psd: Vec<f64>) -> Power {
        let Some(cut) = &self.cut else { return Power { psd, bands: Vec::new(), loudness: 1.0 } };
        let bands: Vec<f64> = psd.chunks_exact(cut.bins_per_band).map(|band| band.iter().sum()).collect();
        let inverse: Vec<f64> = bands.iter().map(|band| band.recip()).collect();
        Power { psd, bands, loudness: cut.sigma(&inverse, &inverse) }
    }

    /// The noise of `own`, which is the middle one of the 2·reach + 1 segments in `around`.
    pub(super) fn estimate(&self, own: &Power, around: &[Option<&Power>]) -> Option<Estimate> {
        let mut whole: Vec<(usize, &Power)> =
            neighbours(self.reach).filter_map(|place| Some((place, around[place]?))).collect();
        let mut loudness: Vec<f64> = whole.iter().map(|(_, power)| power.loudness).collect();
        loudness.sort_by(f64::total_cmp);
        let median = loudness[loudness.len().checked_sub(1)? / 2];
        whole.retain(|(_, power)| power.loudness <= LOUD_NEIGHBOUR * median);

        let (places, powers): (Vec<usize>, Vec<&Power>) = whole.into_iter().unzip();
        let averages = self.scatter.averages(&places);
        (averages >= MIN_AVERAGES).then(|| Estimate {
            inverse_psd: inverse_of_mean(
                powers.iter().map(|power| &power.psd[..]),
                self.bias / bias(averages),
            ),
            inverse_bands: match &self.cut {
                Some(cut) => [cut.inverse(&[own], &[0]), cut.inverse(&powers, &places)],
                None => Default::default(),
            },
        })
    }

    /// Whether a pair's segment passes the Δσ cut.
    pub(super) fn is_stationary(&self, first: &Estimate, second: &Estimate) -> bool {
        self.cut.as_ref().is_none_or(|cut| {
            let [own, usual] =
                [0, 1].map(|kind| cut.sigma(&first.inverse_bands[kind], &second.inverse_bands[kind]));
            (own / usual - 1.0).abs() <= MAX_SIGMA_CHANGE
        })
    }
}

/// The places of the neighbours of the segment at `reach`.
fn neighbours(reach: usize) -> impl Iterator<Item = usize> {
    (0..=2 * reach).filter(move |place| place.abs_diff(reach) >= 2)
}

/// `scale` over the mean of `spectra`.
fn inverse_of_mean<'a>(mut spectra: impl ExactSizeIterator<Item = &'a [f64]>, scale: f64) -> Vec<f64> {
    let numerator = scale * spectra.len() as f64;
    let mut sums = spectra.next().unwrap_or_default().to_vec();
    spectra.for_each(|spectrum| add_to(&mut sums, spectrum));
    sums.iter_mut().for_each(|sum| *sum = numerator / *sum);
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn effective_averages_have_their_known_limits() {
        // Welch's method with Hann windows: K segments count as K/(1 + (K − 1)/(18K)).
        let single = Scatter::new([&[1.0][..]].into_iter());
        assert!((single.averages(&[0, 1, 2, 3]) - 4.0 / (1.0 + 3.0 / 72.0)).abs() < 1e-12);
        assert_eq!(single.averages(&[0, 2, 4]), 3.0);
        // A wide band: each fine bin counts as mean(w²)²/mean(w⁴), and overlapping segments share 3/70.
        let wide = Scatter::new([&[1e-4; 10_000][..]].into_iter());
        assert!((wide.averages(&[0]) / 1e4 - 18.0 / 35.0).abs() < 1e-4);
        assert!((wide.covariance_with_next / wide.variance - 3.0 / 70.0).abs() < 1e-4);
    }
}
