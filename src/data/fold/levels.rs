//! How loud one detector's segments are against those around them, at the frequencies that count.
//!
//! The Δσ cut works on 1/P, so it hardly sees a glitch that fills few bands, however loud. Yet such a glitch
//! multiplies the true variance of a segment by the weighted mean of P over its estimate. That is the level.

use super::bands::{ALLOWED_SIGMAS, Bands, ByAlpha, FLAT, dot};

/// A segment holds a glitch if it is this many times louder than most around it. Drifts stay below that.
const LOUD: f64 = 2.0;
/// The variance of a median of normal values, over that of their mean.
const MEDIAN_VARIANCE: f64 = std::f64::consts::FRAC_PI_2;

pub(super) struct Levels {
    own: ByAlpha<f64>,
    neighbours: Vec<ByAlpha<f64>>,
    /// The relative standard deviation of one segment's level, in Gaussian noise.
    spreads: ByAlpha<f64>,
    limits: ByAlpha<f64>,
}

/// How far the noise at a segment differs from its neighbours' mean, going by the trend of the nearest.
#[derive(Clone, Copy, Default)]
pub(super) struct Drift {
    /// The logarithm of the ratio of the powers.
    pub(super) log: f64,
    pub(super) variance: f64,
}

impl Levels {
    /// `inverse` is 1 over the mean of the `neighbours`' PSDs, which has `averages` in each bin.
    pub(super) fn new(
        bands: &Bands,
        own: &[f64],
        neighbours: &[&[f64]],
        inverse: &[f64],
        averages: f64,
    ) -> Self {
        let whitened = |psd: &[f64]| bands.means(|bin| psd[bin] * inverse[bin]);
        let others = Vec::from_iter(neighbours.iter().map(|psd| whitened(psd)));
        // A glitch in one neighbour raises the mean, which the median of all of them takes out again.
        let mut column = Vec::new();
        let median = |band: usize| {
            column.clear();
            column.extend(others.iter().map(|other| other[band]));
            *column.select_nth_unstable_by((others.len() - 1) / 2, f64::total_cmp).1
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
        let from_estimate = (averages / (averages - 2.0) + MEDIAN_VARIANCE / neighbours.len() as f64).sqrt();
        Self {
            // The segment is not in the mean, whose inverse is too large by N/(N − 1).
            own: level(whitened(own)).map(|level| level * (1.0 - 1.0 / averages)),
            neighbours: others.into_iter().map(level).collect(),
            limits: spreads.map(|spread| (ALLOWED_SIGMAS * spread * from_estimate).exp().max(LOUD)),
            spreads,
        }
    }

    pub(super) fn is_own_loud(&self) -> bool {
        self.is_loud(&self.own)
    }

    pub(super) fn is_neighbour_loud(&self, neighbour: usize) -> bool {
        self.is_loud(&self.neighbours[neighbour])
    }

    fn is_loud(&self, levels: &ByAlpha<f64>) -> bool {
        levels.iter().zip(&self.limits).any(|(level, limit)| level > limit)
    }

    /// From a line through the logarithms of the levels of `neighbours`, each of which comes with its distance in steps.
    pub(super) fn drift(&self, neighbours: &[(usize, f64)]) -> Drift {
        // The nearest count most, so that the line follows a curve.
        let weight = |steps: f64| steps.powi(-4);
        let [total, first, second] = [0, 1, 2]
            .map(|order| neighbours.iter().map(|&(_, steps)| weight(steps) * steps.powi(order)).sum::<f64>());
        let count = neighbours.len() as f64;
        if count < 2.0 {
            return Drift::default();
        }
        let (mut drift, mut mean) = (Drift::default(), 0.0);
        for &(neighbour, steps) in neighbours {
            let share = weight(steps) * (second - first * steps) / (total * second - first * first);
            let level = self.neighbours[neighbour][FLAT];
            drift.log += share * level.ln();
            drift.variance += ((share - 1.0 / count) * self.spreads[FLAT]).powi(2);
            mean += level / count;
        }
        Drift { log: drift.log - mean.ln(), ..drift }
    }
}
