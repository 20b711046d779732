//! The mean level of a sky that has more power on large scales than independent pixels would.
//!
//! A narrow, high band sees mostly fine detail, of which a smooth sky has none. Its large patterns still mimic an isotropic
//! sky. So the harmonics of low l get a variance c of their own, beyond that of the pixels.

use faer::Mat;

use crate::error::Result;
use crate::mapping::{Eigenmodes, least, product, symmetric_eigenpairs};
use crate::sky::real_harmonics;

/// Patterns of 20° and more.
const L_MAX: usize = 8;
/// c is tried at zero, and in quarter decades from where its best measured pattern has a hundredth of the noise.
const TRIALS: i32 = 48;

/// z of each harmonic from l = 1, as a column.
pub(super) struct LargeScales(Mat<f64>);

impl LargeScales {
    pub(super) fn new(modes: &Eigenmodes) -> Self {
        let (nside, exact) = (modes.nside(), modes.exact());
        let l_max = L_MAX.min(2 * nside.get() as usize);
        let harmonics = Vec::from_iter(nside.centres().map(|centre| real_harmonics(centre, l_max)));
        let overlaps =
            exact.amplitudes_of_all(harmonics[0].len() - 1, |pixel, index| harmonics[pixel][index + 1]);
        let root = |mode: usize| (exact.values()[mode] / exact.values()[0]).sqrt();
        Self(Mat::from_fn(exact.count, overlaps.ncols(), |mode, index| root(mode) * overlaps[(mode, index)]))
    }

    /// The amplitude of the template `u` in `z`, and its standard deviation, at the most likely c. `weights` are the modes'
    /// inverse variances without c. Another template, whose amplitude has the inverse variance `prior`, is fitted too.
    pub(super) fn amplitude(
        &self,
        [u, z]: [&[f64]; 2],
        weights: &[f64],
        (other, prior): (&[f64], f64),
    ) -> Result<[f64; 2]> {
        let count = self.0.ncols();
        let element = |mode: usize, column: usize| match column.checked_sub(count) {
            Some(vector) => [u, z, other][vector][mode],
            None if mode < self.0.nrows() => self.0[(mode, column)],
            None => 0.0,
        };
        let columns =
            Mat::from_fn(z.len(), count + 3, |mode, column| weights[mode].sqrt() * element(mode, column));
        let sums = product(columns.transpose(), columns.as_ref());
        let [u, z, other] = [count, count + 1, count + 2];
        // The sums with the other template integrated out.
        let sum = |a: usize, b: usize| {
            sums[(a, b)] - sums[(a, other)] / (sums[(other, other)] + prior) * sums[(other, b)]
        };
        let (values, vectors) = symmetric_eigenpairs(Mat::from_fn(count, count, sum))?;
        let parts = product(
            vectors.transpose(),
            Mat::from_fn(count, 2, |row, column| sum(row, count + column)).as_ref(),
        );
        let at = |trial: i32| {
            let c = if trial == 0 { 0.0 } else { libm::exp10(f64::from(trial - 9) / 4.0) / values[0] };
            let (mut weight, mut projection, mut cost) = (sum(u, u), sum(u, z), 0.0);
            for (pattern, value) in values.iter().enumerate() {
                let (variance, of_u, of_z) =
                    (1.0 + c * value.max(0.0), parts[(pattern, 0)], parts[(pattern, 1)]);
                weight -= c / variance * of_u * of_u;
                projection -= c / variance * of_u * of_z;
                cost += variance.ln() - c / variance * of_z * of_z;
            }
            (
                cost + weight.ln() - projection * (projection / weight),
                [projection / weight, weight.sqrt().recip()],
            )
        };
        let trials = Vec::from_iter((0..TRIALS).map(at));
        Ok(trials[least(trials.iter().map(|trial| trial.0)).0].1)
    }
}
