//! Weights or weighted data at a few frequencies, in the form that the mapping takes.

use faer::Mat;
use num_complex::Complex64;

use crate::detector::{Pair, SiderealAngle};

/// W or W·C of one pair, with a row for each time and a column for each frequency node.
///
/// Summing them against any function that is smooth in frequency gives the sum over the original bins.
#[derive(Clone, Debug)]
pub(crate) struct NodeValues {
    pub(crate) pair: Pair,
    pub(crate) angles: Vec<SiderealAngle>,
    /// If set, the rows are not separate segments but evenly spaced samples of a whole day's observing,
    /// which has no harmonic of the sidereal day above this one.
    pub(crate) harmonics: Option<usize>,
    pub(crate) frequencies_hz: Vec<f64>,
    pub(crate) real: Mat<f64>,
    /// Weights have none.
    pub(crate) imaginary: Option<Mat<f64>>,
}

impl NodeValues {
    /// The real part and, if there is one, the imaginary part.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Mat<f64>> {
        std::iter::once(&self.real).chain(&self.imaginary)
    }

    /// Multiplies by a function of frequency, which must be smooth.
    pub(crate) fn weighted_by(mut self, factor: impl Fn(f64) -> f64) -> Self {
        for (column, &frequency) in self.frequencies_hz.iter().enumerate() {
            let factor = factor(frequency);
            for part in std::iter::once(&mut self.real).chain(&mut self.imaginary) {
                part.col_as_slice_mut(column).iter_mut().for_each(|value| *value *= factor);
            }
        }
        self
    }

    /// The real part of the sum over times and frequencies, against a smooth function of frequency.
    pub(crate) fn sum_against(&self, factor: impl Fn(f64) -> f64) -> f64 {
        let columns = self.frequencies_hz.iter().zip(self.real.col_iter());
        columns.map(|(&frequency, column)| factor(frequency) * column.sum()).sum()
    }

    /// The real part of the sum over frequencies, for each time.
    pub(crate) fn sum_by_time(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.angles.len()];
        (0..self.real.ncols())
            .for_each(|column| super::tiles::add_to(&mut sums, self.real.col_as_slice(column)));
        sums
    }

    /// Each frequency with the size of its column: what an error at that frequency would be multiplied with.
    pub(crate) fn magnitudes(&self) -> impl Iterator<Item = (f64, f64)> {
        let size = |column: usize| self.parts().map(|part| part.col(column).norm_l1()).sum();
        self.frequencies_hz.iter().enumerate().map(move |(column, &frequency)| (frequency, size(column)))
    }

    /// The weighted data W·C that these weights give when `csd(row, column)` is observed.
    pub(crate) fn observing(&self, csd: impl Fn(usize, usize) -> Complex64) -> Self {
        let part = |pick: fn(Complex64) -> f64| {
            Mat::from_fn(self.real.nrows(), self.real.ncols(), |row, column| {
                self.real[(row, column)] * pick(csd(row, column))
            })
        };
        Self {
            angles: self.angles.clone(),
            frequencies_hz: self.frequencies_hz.clone(),
            real: part(|value| value.re),
            imaginary: Some(part(|value| value.im)),
            ..*self
        }
    }
}
