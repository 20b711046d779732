//! Estimating a segment's noise from its neighbours.

use super::averages::{Scatter, bias};
use super::bands::Bands;
use super::levels::{Drift, Levels, Loudness};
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

/// A segment and all its whole neighbours, in one detector.
pub(super) struct Neighbourhood<'a> {
    own: &'a Power,
    /// The neighbours, and where they lie.
    powers: Vec<&'a Power>,
    places: Vec<usize>,
    /// 1 over their mean, and its number of averages.
    inverse_psd: (Vec<f64>, f64),
    pub(super) levels: Levels,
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
    pub(super) loudness: Loudness,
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

    /// The variance of one bin's C in a sum of many segments, in units of the P₁P₂ that its weights claim.
    pub(super) fn variance_of_a_bin(&self) -> f64 {
        let many = Vec::from_iter(0..1000);
        self.bias.powi(2) * many.len() as f64 / self.scatter.averages(&many)
    }

    pub(super) fn power(&self, psd: Vec<f64>) -> Power {
        Power { bands: self.bands.means(|bin| psd[bin]), psd }
    }

    /// `own` is the middle one of the 2·reach + 1 segments in `around`. Nothing if too few of those are there.
    pub(super) fn neighbourhood<'a>(
        &self,
        own: &'a Power,
        around: &[Option<&'a Power>],
    ) -> Option<Neighbourhood<'a>> {
        let (places, powers): (Vec<usize>, Vec<&Power>) =
            neighbours(self.reach).filter_map(|place| Some((place, around[place]?))).unzip();
        let inverse_psd = self.inverse_psd(&places, &powers)?;
        let psd =
            |place: usize| around[place].filter(|_| places.contains(&place)).map(|power| &power.psd[..]);
        let psds = Vec::from_iter((0..around.len()).map(psd));
        let levels = Levels::new(&self.bands, &own.psd, &psds, &inverse_psd.0, inverse_psd.1);
        Some(Neighbourhood { own, powers, places, inverse_psd, levels })
    }

    /// `shared` says for each place whether a wave may have raised it. Nothing if too few neighbours are quiet.
    pub(super) fn estimate<'a>(&self, near: Neighbourhood<'a>, shared: &[bool]) -> Option<Estimate<'a>> {
        let Neighbourhood { own, powers, places: all, inverse_psd, levels } = near;
        // A neighbour with a glitch would take good segments down with it.
        let is_quiet = |&(place, _): &(usize, _)| levels.loudness(place, shared[place]) < Loudness::Loud;
        let (places, powers): (Vec<_>, Vec<_>) = all.iter().copied().zip(powers).filter(is_quiet).unzip();
        let (mut inverse_psd, averages) =
            if places == all { inverse_psd } else { self.inverse_psd(&places, &powers)? };
        let scale = self.bias / bias(averages);
        inverse_psd.iter_mut().for_each(|inverse| *inverse *= scale);
        Some(Estimate {
            own,
            inverse_psd,
            scale,
            own_bands: self.inverse_bands(&[0], &[own]),
            usual_bands: self.inverse_bands(&places, &powers),
            loudness: levels.loudness(self.reach, shared[self.reach]),
            drift: levels.drift(&places),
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
