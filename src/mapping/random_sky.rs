//! A sky whose pixels are independent and have the variance s², and how well each s² explains a dirty map.
//!
//! In the eigenmodes (λ, v) of Γ, the numbers z = v·X/√λ of such a sky are independent too, with the variance 1 + s²λ.
//! Both λ and s² are rounded to eighths of a decade. Modes then fall into a few groups, and a likelihood needs only
//! each group's sums.
//!
//! A loud sky that the pixels or the assumed spectrum cannot follow spills into the weak modes, where it would pass for
//! a far louder sky. So the variance may also be κ·(1 + s²λ), with a misfit κ above 1.

use faer::{Mat, MatRef};

use super::modes::{Amplitudes, Eigenmodes};
use super::times::product;

const STEPS_PER_DECADE: f64 = 8.0;
/// Level 0 is an empty sky. Level 1 has this s²·λ_max, which no data can tell from none, and each further level is one
/// step louder.
const FAINTEST: f64 = 1e-3;
/// A threshold from the data always keeps the modes above this share of the largest.
const HIGHEST_THRESHOLD: f64 = 0.1;

/// A smooth sky has far more in its best measured modes than in the rest. So the threshold is set by the modes in
/// which s²λ is below this.
const NEAR_THRESHOLD: f64 = 30.0;
/// Misfit is believed only if it lowers −2 ln L by this much, which noise does not do,
const MISFIT_EVIDENCE: f64 = 25.0;
/// and from this level on, where it is at most a thousandth of the best measured mode's signal.
const FIRST_LEVEL_WITH_MISFIT: usize = 49;

pub(crate) struct RandomSky {
    /// The group of each mode.
    groups: Vec<usize>,
    /// How many modes each group has.
    pub(crate) sizes: Vec<f64>,
    /// 1/(1 + s²λ), with a row for each level and a column for each group.
    weights: Mat<f64>,
    /// ln(1 + s²λ), likewise.
    logarithms: Mat<f64>,
    /// Its sum over the modes, for each level.
    pub(crate) log_determinants: Vec<f64>,
}

impl RandomSky {
    /// They reach s²·λ_max = 1e4, far past any that noise alone makes likely.
    pub(crate) const LEVELS_OF_NOISE: usize = 58;
    /// They reach 1e32, which is an SNR of 1e16.
    const LEVELS: usize = 282;

    /// For modes whose eigenvalues are these `shares` of the largest.
    pub(crate) fn new(shares: impl IntoIterator<Item = f64>) -> Self {
        let group = |share: f64| (-STEPS_PER_DECADE * libm::log10(share)).round() as usize;
        let groups: Vec<usize> = shares.into_iter().map(group).collect();
        let count = groups.iter().max().map_or(0, |last| last + 1);
        let mut sizes = vec![0.0; count];
        groups.iter().for_each(|&group| sizes[group] += 1.0);
        // s²λ depends only on a level's number less a group's.
        let signals: Vec<f64> =
            (0..Self::LEVELS + count).map(|step| loudness(step as f64 - count as f64)).collect();
        let logarithms: Vec<f64> = signals.iter().map(|&signal| libm::log1p(signal)).collect();
        let at = |values: &[f64], level: usize, group: usize| {
            if level == 0 { 0.0 } else { values[level + count - group] }
        };
        let log_determinant =
            |level| (0..count).map(|group| sizes[group] * at(&logarithms, level, group)).sum();
        Self {
            weights: Mat::from_fn(Self::LEVELS, count, |level, group| {
                (1.0 + at(&signals, level, group)).recip()
            }),
            logarithms: Mat::from_fn(Self::LEVELS, count, |level, group| at(&logarithms, level, group)),
            log_determinants: (0..Self::LEVELS).map(log_determinant).collect(),
            groups,
            sizes,
        }
    }

    /// s²·λ_max at a level.
    pub(crate) fn loudness(level: usize) -> f64 {
        if level == 0 { 0.0 } else { loudness(level as f64) }
    }

    /// 1/(1 + s²λ) of each mode at a level.
    pub(crate) fn weights_at(&self, level: usize) -> impl Iterator<Item = f64> {
        self.groups.iter().map(move |&group| self.weights[(level, group)])
    }

    /// Σ `term(mode, column)` over the modes of each group (rows).
    pub(crate) fn sum_by_group(&self, columns: usize, term: impl Fn(usize, usize) -> f64) -> Mat<f64> {
        let mut sums = Mat::zeros(self.weights.ncols(), columns);
        for column in 0..columns {
            let sums = sums.col_as_slice_mut(column);
            self.groups.iter().enumerate().for_each(|(mode, &group)| sums[group] += term(mode, column));
        }
        sums
    }

    /// Σ term/(1 + s²λ) over all modes, at each of the first `levels` (rows), from the groups' `sums`.
    pub(crate) fn weigh(&self, sums: MatRef<f64>, levels: usize) -> Mat<f64> {
        product(self.weights.subrows(0, levels.min(Self::LEVELS)), sums)
    }

    /// The most likely level and misfit, given for each level Σ z²/(1 + s²λ) and the rest of −2 ln L.
    pub(crate) fn most_likely(&self, levels: &[[f64; 2]]) -> (usize, f64) {
        let modes = self.groups.len() as f64;
        let misfit = |squares: f64| (squares / modes).max(1.0);
        let (plain, cost) = least(levels.iter().map(|[squares, rest]| squares + rest));
        let loud = levels.iter().skip(FIRST_LEVEL_WITH_MISFIT);
        let (place, with_misfit) = least(
            loud.map(|&[squares, rest]| squares / misfit(squares) + modes * misfit(squares).ln() + rest),
        );
        let level = FIRST_LEVEL_WITH_MISFIT + place;
        if with_misfit < cost - MISFIT_EVIDENCE { (level, misfit(levels[level][0])) } else { (plain, 1.0) }
    }

    /// For each of `count` dirty maps whose modes have `z(mode, map)`, the threshold that keeps those in which the most
    /// likely sky outweighs the noise: s²λ ≥ 1.
    pub(crate) fn thresholds(
        &self,
        count: usize,
        levels: usize,
        z: impl Fn(usize, usize) -> f64,
    ) -> Vec<f64> {
        let by_group = self.sum_by_group(count, |mode, map| z(mode, map).powi(2));
        let squares = self.weigh(by_group.as_ref(), levels);
        let threshold = |map: usize| {
            let levels = squares.col_as_slice(map).iter().zip(&self.log_determinants).map(|(&a, &b)| [a, b]);
            let (level, misfit) = self.most_likely(&Vec::from_iter(levels));
            let level =
                self.near_threshold(level, &Vec::from_iter(by_group.col(map).iter().map(|sum| sum / misfit)));
            Self::loudness(level).recip().min(HIGHEST_THRESHOLD)
        };
        (0..count).map(threshold).collect()
    }

    /// Lowers a level, by half a decade at a time, for as long as the modes near its threshold favour a lower one.
    fn near_threshold(&self, mut level: usize, squares: &[f64]) -> usize {
        loop {
            let near = || {
                (0..squares.len())
                    .filter(|&group| self.weights[(level, group)] * (1.0 + NEAR_THRESHOLD) > 1.0)
            };
            let term = |at: (usize, usize)| {
                squares[at.1] * self.weights[at] + self.sizes[at.1] * self.logarithms[at]
            };
            let lowest = level.saturating_sub(STEPS_PER_DECADE as usize / 2);
            // Falling, so that the level stays where no mode is near its threshold.
            let (fall, _) =
                least((lowest..=level).rev().map(|other| near().map(|group| term((other, group))).sum()));
            if fall == 0 {
                return level;
            }
            level -= fall;
        }
    }
}

fn loudness(level: f64) -> f64 {
    libm::exp10(FAINTEST.log10() + (level - 1.0) / STEPS_PER_DECADE)
}

/// The first of the least values, with its place.
pub(crate) fn least(values: impl Iterator<Item = f64>) -> (usize, f64) {
    values.enumerate().fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}

impl Eigenmodes {
    /// The threshold that a `dirty` map chooses for itself.
    pub(crate) fn threshold_from(&self, dirty: &Amplitudes) -> f64 {
        let values = self.exact().values();
        let sky = RandomSky::new(values.iter().map(|value| value / values[0]));
        sky.thresholds(1, usize::MAX, |mode, _| dirty[mode] / values[mode].sqrt())[0].max(self.exact_floor())
    }
}
