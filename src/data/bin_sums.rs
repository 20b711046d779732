//! Each frequency bin's sums over the day.

use num_complex::Complex64;

use super::tiles::add_to;

/// Each has a value for every bin of the grid, which is zero where nothing was read.
pub(crate) struct BinSums {
    /// Σ_t W.
    pub(crate) weight: Vec<f64>,
    /// The real and the imaginary part of Σ_t W·C.
    pub(crate) data: [Vec<f64>; 2],
    /// Σ_t W·|C|².
    pub(crate) power: Vec<f64>,
    /// Σ_t |W·C|².
    pub(crate) squares: Vec<f64>,
}

impl BinSums {
    pub(super) fn new(bins: usize) -> Self {
        let [weight, real, imaginary, power, squares] = std::array::from_fn(|_| vec![0.0; bins]);
        Self { weight, data: [real, imaginary], power, squares }
    }

    /// In the order of the fields.
    pub(super) fn all_mut(&mut self) -> [&mut Vec<f64>; 5] {
        let Self { weight, data: [real, imaginary], power, squares } = self;
        [weight, real, imaginary, power, squares]
    }

    pub(super) fn add(&mut self, mut other: Self) {
        self.all_mut().into_iter().zip(other.all_mut()).for_each(|(sums, values)| add_to(sums, values));
    }

    /// The day's weighted mean of C. Each of its parts has the variance 1/`weight`.
    pub(crate) fn mean(&self, bin: usize) -> Complex64 {
        Complex64::new(self.data[0][bin], self.data[1][bin]) / self.weight[bin]
    }

    /// |Σ W·C|²/Σ |W·C|²: 1 on average for random phases, and the number of segments if all are alike.
    pub(super) fn segments_in_phase(&self, bin: usize) -> f64 {
        (self.data[0][bin].hypot(self.data[1][bin]) / self.squares[bin].sqrt()).powi(2)
    }
}
