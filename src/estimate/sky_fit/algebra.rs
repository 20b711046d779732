//! Small pieces of linear algebra that the fits share.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::{ColRef, Mat, Par};

use crate::mapping::{Eigenmodes, KeptModes};

/// A positive definite matrix as L·Lᵀ.
pub(crate) struct Cholesky(Mat<f64>);

impl Cholesky {
    /// Nothing if the matrix, of which only the lower triangle is read, is not positive definite.
    pub(crate) fn new(mut matrix: Mat<f64>) -> Option<Self> {
        let mut memory =
            MemBuffer::new(cholesky_in_place_scratch::<f64>(matrix.nrows(), Par::Seq, Default::default()));
        let stack = MemStack::new(&mut memory);
        cholesky_in_place(matrix.as_mut(), Default::default(), Par::Seq, stack, Default::default()).ok()?;
        Some(Self(matrix))
    }

    /// L⁻¹·columns, which turns noise with this covariance into white noise.
    pub(super) fn whiten(&self, mut columns: Mat<f64>) -> Mat<f64> {
        solve_lower_triangular_in_place(self.0.as_ref(), columns.as_mut(), Par::Seq);
        columns
    }

    /// L⁻ᵀ·columns, which turns white noise into noise whose covariance is the inverse.
    pub(super) fn colour(&self, mut columns: Mat<f64>) -> Mat<f64> {
        solve_upper_triangular_in_place(self.0.transpose(), columns.as_mut(), Par::Seq);
        columns
    }

    /// The inverse times `columns`.
    pub(super) fn solve_all(&self, columns: Mat<f64>) -> Mat<f64> {
        self.colour(self.whiten(columns))
    }

    pub(super) fn size(&self) -> usize {
        self.0.nrows()
    }

    /// The inverse times a vector.
    pub(crate) fn solve(&self, vector: &[f64]) -> Vec<f64> {
        self.solve_all(column(vector)).col_as_slice(0).to_vec()
    }

    pub(crate) fn inverse(&self) -> Mat<f64> {
        self.solve_all(Mat::identity(self.0.nrows(), self.0.nrows()))
    }
}

pub(super) fn column(vector: &[f64]) -> Mat<f64> {
    ColRef::from_slice(vector).as_mat().to_owned()
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The first modes, as far as the sky in them outweighs the noise, and by how much it does in all.
///
/// Fitting a mode adds one unit of noise to the squared error, and leaving it out adds its signal, which is its
/// squared SNR less one. So a mode is worth fitting when that square is above two (Mallows's C_p).
pub(super) fn measured_modes<'a>(modes: &'a Eigenmodes, dirty: &[f64]) -> (KeptModes<'a>, f64) {
    let (mut best, mut gain) = ((0, 0.0), 0.0);
    for (index, (value, amplitude)) in modes.exact().values().iter().zip(dirty).enumerate() {
        gain += (amplitude / value.sqrt()).powi(2) - 2.0;
        if gain > best.1 {
            best = (index + 1, gain);
        }
    }
    (KeptModes { modes, count: best.0 }, best.1)
}
