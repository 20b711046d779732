//! Moving a pair's weights to few times, in sets of four that are a quarter of a day apart.
//!
//! The geometry is a trigonometric series in sidereal time that ends at some harmonic, so only the weights'
//! harmonics up to that one matter. They can be carried by evenly spaced times, however many segments and
//! data sets there were and wherever they lay.

use std::f64::consts::TAU;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};

use crate::data::NodeValues;
use crate::detector::SiderealAngle;
use crate::parallel;

/// Bounds the memory of the matrix that moves segments to the grid.
const SEGMENTS_AT_ONCE: usize = 256;

/// The times at which a sum is evaluated. Row 4·i + lane is `lane` quarters of a day after `angles[i]`.
pub(super) struct TimeGrid {
    pub(super) angles: Vec<SiderealAngle>,
    /// The geometry's highest harmonic; none if the segments are so few that each keeps its own time.
    harmonics: Option<usize>,
}

impl TimeGrid {
    /// The grid for summing `sets` against a geometry with no harmonic above `harmonics`.
    pub(super) fn new(sets: &[&NodeValues], harmonics: usize) -> Self {
        // n even times sum a trigonometric series exactly if its degree is below n.
        let of_weights = sets.iter().map(|set| kept_harmonics(set, harmonics)).max().unwrap_or(0);
        let quartets = (harmonics + of_weights + 1).div_ceil(4);
        let own_times = || sets.iter().flat_map(|set| set.angles.iter().copied());
        if sets.iter().all(|set| set.harmonics.is_none()) && own_times().count() < quartets {
            return Self { angles: own_times().collect(), harmonics: None };
        }
        let angles = (0..quartets).map(|index| SiderealAngle(TAU * index as f64 / (4 * quartets) as f64));
        Self { angles: angles.collect(), harmonics: Some(harmonics) }
    }

    /// The share of each row of each of `sets` (columns) that each time of the grid (rows) takes.
    pub(super) fn shares(&self, sets: &[&NodeValues]) -> Mat<f64> {
        self.shares_of(&segments(sets), 0)
    }

    /// `shares(sets)` times `values`, without ever holding all the shares.
    pub(super) fn spread(&self, sets: &[&NodeValues], values: MatRef<f64>) -> Mat<f64> {
        let segments = segments(sets);
        let blocks: Vec<_> = parallel::even_blocks(segments.len(), SEGMENTS_AT_ONCE).collect();
        let mut sum = Mat::zeros(4 * self.angles.len(), values.ncols());
        for wave in blocks.chunks(2 * parallel::threads()) {
            let parts = parallel::map(wave, |block| {
                let shares = self.shares_of(&segments[block.clone()], block.start);
                product(shares.as_ref(), values.subrows(block.start, block.len()))
            });
            parts.iter().for_each(|part| sum += part);
        }
        sum
    }

    fn shares_of(&self, segments: &[(SiderealAngle, &NodeValues)], first: usize) -> Mat<f64> {
        let times = 4 * self.angles.len();
        let Some(harmonics) = self.harmonics else {
            return Mat::from_fn(times, segments.len(), |row, column| f64::from(row == 4 * (first + column)));
        };
        let mut shares = Mat::zeros(times, segments.len());
        let mut column = 0;
        for run in segments.chunk_by(|a, b| a.1.harmonics == b.1.harmonics) {
            let harmonics = kept_harmonics(run[0].1, harmonics);
            let angle_of = |row: usize| self.angles[row / 4].0 + (row % 4) as f64 * TAU / 4.0;
            let grid: Vec<_> = (0..times).map(|row| Dirichlet::new(harmonics, angle_of(row))).collect();
            for (angle, _) in run {
                let segment = Dirichlet::new(harmonics, angle.0);
                for (share, time) in shares.col_as_slice_mut(column).iter_mut().zip(&grid) {
                    *share = time.between(&segment) / times as f64;
                }
                column += 1;
            }
        }
        shares
    }
}

fn kept_harmonics(set: &NodeValues, of_geometry: usize) -> usize {
    set.harmonics.unwrap_or(usize::MAX).min(of_geometry)
}

fn segments<'a>(sets: &[&'a NodeValues]) -> Vec<(SiderealAngle, &'a NodeValues)> {
    sets.iter().flat_map(|&set| set.angles.iter().map(move |&angle| (angle, set))).collect()
}

/// One angle's part in the kernel Σ exp(im(a − b)) over |m| ≤ harmonics, which then needs no sine of its own.
struct Dirichlet {
    angle: f64,
    terms: f64,
    /// The sine and cosine of half the angle, and of `terms` times that.
    slow: (f64, f64),
    fast: (f64, f64),
}

impl Dirichlet {
    fn new(harmonics: usize, angle: f64) -> Self {
        let terms = (2 * harmonics + 1) as f64;
        Self { angle, terms, slow: (0.5 * angle).sin_cos(), fast: (0.5 * terms * angle).sin_cos() }
    }

    fn between(&self, other: &Self) -> f64 {
        let sine_of_difference = |a: (f64, f64), b: (f64, f64)| a.0 * b.1 - a.1 * b.0;
        let below = sine_of_difference(self.slow, other.slow);
        if below.abs() > 1e-3 {
            return sine_of_difference(self.fast, other.fast) / below;
        }
        // Close angles would lose digits that way.
        let apart = self.angle - other.angle;
        let half = 0.5 * (apart - TAU * (apart / TAU).round());
        if half == 0.0 { self.terms } else { (self.terms * half).sin() / half.sin() }
    }
}

/// A matrix product on this thread alone.
pub(crate) fn product<T: faer::traits::RealField>(left: MatRef<T>, right: MatRef<T>) -> Mat<T> {
    let mut result = Mat::zeros(left.nrows(), right.ncols());
    matmul(&mut result, Accum::Replace, left, right, T::one_impl(), Par::Seq);
    result
}
