//! Estimating a segment's noise from its neighbours.

use super::averages::{Scatter, bias};
use super::bands::Bands;
use super::levels::{Drift, Levels};
use super::spectrum::CoarseGraining;
use crate::data::FrequencyGrid;
use crate::data::tiles::add_to;

/// Neighbours are taken as far as this many effective averages need. The PSDs' scatter then widens σ by 6%.
const WANTED_AVERAGES: f64 = 20.0;
const MIN_AVERAGES: f64 = 6.0;

/// One segment's own PSD.
pub(super) struct Power {
    pub(super) psd: Vec<f64>,
    /// Its mean in each of the [`Bands`].
    bands: Vec<f64>,
}

/// Unbiased 1/P in each of the [`Bands`].
pub(super) struct InverseBands {
    pub(super) values: Vec<f64>,
    /// The relative variance of each, in Gaussian noise.
    pub(super) variance: f64,
}

/// What a segment's neighbours say of its noise.
pub(super) struct Estimate<'a> {
    pub(super) own: &'a Power,
    /// 1/P, scaled down where fewer neighbours than usual make the bias larger than the fold's.
    pub(super) inverse_psd: Vec<f64>,
    /// What that was scaled by.
    pub(super) scale: f64,
    pub(super) own_bands: InverseBands,
    pub(super) usual_bands: InverseBands,
    /// Whether the segment holds a glitch, or a loud signal.
    pub(super) is_loud: bool,
    pub(super) drift: Drift,
}

pub(super) struct NoiseModel {
    /// Neighbours lie from 2 to this many steps away. Those one step away overlap the segment.
    pub(super) reach: usize,
    /// The bias with all neighbours there.
    pub(super) bias: f64,
    pub(super) bands: Bands,
    scatter: Scatter,
}

impl NoiseModel {
    pub(super) fn new(grid: &FrequencyGrid, graining: &CoarseGraining, notched: &[bool]) -> Self {
        let scatter = Scatter::new(graining.shares());
        let averages = |reach| scatter.averages(&neighbours(reach).collect::<Vec<_>>());
        let mut reach = 2;
        while averages(reach) < WANTED_AVERAGES {
            reach += 1;
        }
        Self { reach, bias: bias(averages(reach)), scatter, bands: Bands::new(grid, graining, notched) }
    }

    pub(super) fn power(&self, psd: Vec<f64>) -> Power {
        Power { bands: self.bands.means(|bin| psd[bin]), psd }
    }

    /// The noise of `own`, which is the middle one of the 2·reach + 1 segments in `around`.
    pub(super) fn estimate<'a>(&self, own: &'a Power, around: &[Option<&Power>]) -> Option<Estimate<'a>> {
        let (mut places, mut powers): (Vec<usize>, Vec<&Power>) =
            neighbours(self.reach).filter_map(|place| Some((place, around[place]?))).unzip();
        let (mut inverse_psd, mut averages) = self.inverse_psd(&places, &powers)?;
        let psds = Vec::from_iter(powers.iter().map(|power| &power.psd[..]));
        let levels = Levels::new(&self.bands, &own.psd, &psds, &inverse_psd, averages);

        // A neighbour with a glitch would take good segments down with it.
        let quiet =
            Vec::from_iter((0..places.len()).filter(|&neighbour| !levels.is_neighbour_loud(neighbour)));
        let steps = |&neighbour: &usize| (neighbour, places[neighbour] as f64 - self.reach as f64);
        let drift = levels.drift(&Vec::from_iter(quiet.iter().map(steps)));
        if quiet.len() < places.len() {
            (places, powers) = quiet.iter().map(|&neighbour| (places[neighbour], powers[neighbour])).unzip();
            (inverse_psd, averages) = self.inverse_psd(&places, &powers)?;
        }
        let scale = self.bias / bias(averages);
        inverse_psd.iter_mut().for_each(|inverse| *inverse *= scale);
        Some(Estimate {
            own,
            inverse_psd,
            scale,
            own_bands: self.inverse_bands(&[0], &[own]),
            usual_bands: self.inverse_bands(&places, &powers),
            is_loud: levels.is_own_loud(),
            drift,
        })
    }

    /// 1 over the mean of `powers`, which lie at `places`, and its number of averages if that is enough.
    fn inverse_psd(&self, places: &[usize], powers: &[&Power]) -> Option<(Vec<f64>, f64)> {
        let averages = self.scatter.averages(places);
        let inverse = || inverse_of_mean(powers.iter().map(|power| &power.psd[..]), 1.0);
        (averages >= MIN_AVERAGES).then(|| (inverse(), averages))
    }

    fn inverse_bands(&self, places: &[usize], powers: &[&Power]) -> InverseBands {
        let averages = self.bands.scatter.averages(places);
        let values = inverse_of_mean(powers.iter().map(|power| &power.bands[..]), 1.0 - 1.0 / averages);
        InverseBands { values, variance: 1.0 / (averages - 2.0) }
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
