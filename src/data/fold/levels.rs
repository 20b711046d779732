//! How loud one detector's segments are against those around them, at the frequencies that count.
//!
//! The Δσ cut works on 1/P, so it hardly sees a glitch that fills few bands, however loud. Yet such a glitch
//! multiplies the true variance of a segment by the weighted mean of P over its estimate. That is the level.

use super::bands::{Bands, ByAlpha, FLAT, dot};

/// A segment holds a glitch if it is this many times louder than most around it. Drifts stay below that.
const LOUD: f64 = 2.0;
/// Where few bands count, the limit is so many standard deviations of Gaussian noise instead.
const ALLOWED_SIGMAS: f64 = 5.0;
/// The variance of a median of normal values, over that of their mean.
const MEDIAN_VARIANCE: f64 = std::f64::consts::FRAC_PI_2;
/// A segment is raised if it stands so many standard deviations above the rest.
const RAISED_SIGMAS: f64 = 3.0;
/// The same for a neighbour, for which a mistake only widens σ a little.
const NEIGHBOURS_RAISED_SIGMAS: f64 = 2.0;
/// Up to this many times the limit, a loud segment does little harm among others.
const MILD: f64 = 2.0;

/// The levels of a segment and of its neighbours, by their places around it.
pub(super) struct Levels {
    levels: Vec<Option<ByAlpha<f64>>>,
    /// The relative standard deviation of one segment's level, in Gaussian noise.
    spreads: ByAlpha<f64>,
    limits: ByAlpha<f64>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Loudness {
    Usual,
    /// Mildly loud, and not in this detector alone, as with GW150914.
    Shared,
    Loud,
}

/// How far the noise at a segment differs from its neighbours' mean, going by the trend of the nearest.
#[derive(Clone, Copy, Default)]
pub(super) struct Drift {
    /// The logarithm of the ratio of the powers.
    pub(super) log: f64,
    pub(super) variance: f64,
}

impl Levels {
    /// `own` is in the middle of the `neighbours`. `inverse` is 1 over their mean, which has `averages` in each bin.
    pub(super) fn new(
        bands: &Bands,
        own: &[f64],
        neighbours: &[Option<&[f64]>],
        inverse: &[f64],
        averages: f64,
    ) -> Self {
        let whitened = |psd: &[f64]| bands.means(|bin| psd[bin] * inverse[bin]);
        let others = Vec::from_iter(neighbours.iter().map(|psd| psd.map(whitened)));
        let count = others.iter().flatten().count();
        // A glitch in one neighbour raises the mean, which the median of all of them takes out again.
        let mut column = Vec::new();
        let median = |band: usize| {
            column.clear();
            column.extend(others.iter().flatten().map(|other| other[band]));
            *column.select_nth_unstable_by((count - 1) / 2, f64::total_cmp).1
        };
        let usual = Vec::from_iter((0..bands.len()).map(median));
        let inverse_noise =
            Vec::from_iter(bands.means(|bin| inverse[bin]).iter().zip(&usual).map(|(a, b)| a / b));
        let shares: ByAlpha<_> = std::array::from_fn(|alpha| {
            bands.shares(alpha, inverse_noise.iter().map(|inverse| inverse * inverse))
        });
        let level = |mut whitened: Vec<f64>| {
            whitened.iter_mut().zip(&usual).for_each(|(value, usual)| *value /= usual);
            shares.each_ref().map(|shares| dot(shares, &whitened))
        };
        let spreads =
            shares.each_ref().map(|shares| (dot(shares, shares) / bands.scatter.averages(&[0])).sqrt());
        let from_estimate = (averages / (averages - 2.0) + MEDIAN_VARIANCE / count as f64).sqrt();
        let mut levels = Vec::from_iter(others.into_iter().map(|other| other.map(level)));
        // The segment is not in the mean, whose inverse is too large by N/(N − 1).
        levels[neighbours.len() / 2] = Some(level(whitened(own)).map(|level| level * (1.0 - 1.0 / averages)));
        let limits = spreads.map(|spread| (ALLOWED_SIGMAS * spread * from_estimate).exp().max(LOUD));
        Self { levels, spreads, limits }
    }

    pub(super) fn is_raised(&self, place: usize) -> bool {
        let sigmas = if place == self.levels.len() / 2 { RAISED_SIGMAS } else { NEIGHBOURS_RAISED_SIGMAS };
        self.exceeds(place, self.spreads.map(|spread| (sigmas * spread).exp()))
    }

    /// `is_shared` says whether another detector is raised there too.
    pub(super) fn loudness(&self, place: usize, is_shared: bool) -> Loudness {
        if !self.exceeds(place, self.limits) {
            Loudness::Usual
        } else if is_shared && !self.exceeds(place, self.limits.map(|limit| MILD * limit)) {
            Loudness::Shared
        } else {
            Loudness::Loud
        }
    }

    fn exceeds(&self, place: usize, limits: ByAlpha<f64>) -> bool {
        self.levels[place].iter().flatten().zip(limits).any(|(&level, limit)| level > limit)
    }

    /// From a line through the logarithms of the levels at `places`.
    pub(super) fn drift(&self, places: &[usize]) -> Drift {
        let middle = (self.levels.len() / 2) as f64;
        let point = |&place: &usize| Some((place as f64 - middle, self.levels[place]?[FLAT]));
        let points = Vec::from_iter(places.iter().filter_map(point));
        let count = points.len() as f64;
        if count < 2.0 {
            return Drift::default();
        }
        // The nearest count most, so that the line follows a curve.
        let weight = |steps: f64| steps.powi(-4);
        let [total, first, second] = [0, 1, 2]
            .map(|order| points.iter().map(|&(steps, _)| weight(steps) * steps.powi(order)).sum::<f64>());
        let (mut drift, mut mean) = (Drift::default(), 0.0);
        for (steps, level) in points {
            let share = weight(steps) * (second - first * steps) / (total * second - first * first);
            drift.log += share * level.ln();
            drift.variance += ((share - 1.0 / count) * self.spreads[FLAT]).powi(2);
            mean += level / count;
        }
        Drift { log: drift.log - mean.ln(), ..drift }
    }
}
