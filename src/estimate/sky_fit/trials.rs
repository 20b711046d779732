//! How often noise alone makes a peak as high, at any direction on or off the pixels.
//!
//! The radiometer's SNR is a smooth Gaussian field of unit variance. The number of its peaks above a high level
//! is the Euler characteristic of the sky above that level, whose mean is known in closed form (Adler and
//! Taylor, Random Fields and Geometry, theorem 12.4.1).

use std::f64::consts::{PI, SQRT_2, TAU};

use nalgebra::Matrix2;

use super::DelaySums;
use crate::sky::Nside;
use crate::{Result, parallel};

/// The beam changes slowly over the sky, so these few directions sample it well.
const SAMPLE_NSIDE: u32 = 4;
/// 1/(4√3·π): the density of maxima of a Gaussian field with one wavelength and a gradient of unit variance.
const PEAKS_PER_AREA: f64 = 0.045_944;

/// The size of the sky, in units of the beam.
pub(crate) struct SkyTrials {
    /// ∫√det Λ dΘ, where Λ is the covariance of the field's gradient.
    area: f64,
    /// The mean of the gradient's spread along its steepest axis: one over the beam's width in radians.
    pub(crate) sharpness: f64,
}

impl SkyTrials {
    pub(crate) fn new(sums: &DelaySums) -> Result<Self> {
        let nside = Nside::new(SAMPLE_NSIDE)?;
        let spreads = parallel::map(nside.centres(), |direction| {
            let fisher = sums.normal_equations(&[direction]).fisher;
            if fisher[(0, 0)] <= 0.0 {
                return [0.0; 2];
            }
            let share = |row: usize, column: usize| fisher[(row, column)] / fisher[(0, 0)];
            let gradient = Matrix2::from_fn(|i, j| share(i + 1, j + 1) - share(i + 1, 0) * share(j + 1, 0));
            principal_spreads(gradient)
        });
        Ok(Self {
            area: nside.pixel_area() * spreads.iter().map(|[most, least]| most * least).sum::<f64>(),
            sharpness: spreads.iter().map(|[most, _]| most).sum::<f64>() / spreads.len() as f64,
        })
    }

    /// The chance of a peak above `snr`.
    pub(crate) fn p_value(&self, snr: f64) -> f64 {
        // The formula counts holes against peaks, and below 1 there are many.
        let level = snr.max(1.0);
        let over_the_sphere = self.area * level / TAU.powf(1.5);
        // A moment of one baseline measures only a delay. The field then lives on a line, which is 8/π times
        // the mean gradient long and comes with either sign, and Rice's formula counts its peaks.
        let along_a_line = 2.0 * (8.0 / PI * self.sharpness) / TAU;
        let higher =
            libm::erfc(snr / SQRT_2) + over_the_sphere.max(along_a_line) * (-0.5 * level * level).exp();
        // A sky has only so many peaks, each of which is higher or not. Counting them as Poisson's would make large p-values too small.
        let peaks = (self.area * PEAKS_PER_AREA).max(along_a_line).max(1.0);
        (-(peaks * (-(higher / peaks).min(1.0)).ln_1p()).exp_m1()).max(Self::SMALLEST_P_VALUE)
    }

    /// What stands for any smaller p-value, which would soon round to zero.
    pub(crate) const SMALLEST_P_VALUE: f64 = 1e-300;
}

/// The standard deviations along the long and the short axis of a covariance.
pub(crate) fn principal_spreads(covariance: Matrix2<f64>) -> [f64; 2] {
    let middle = 0.5 * covariance.trace();
    let apart = (0.5 * (covariance[(0, 0)] - covariance[(1, 1)])).hypot(covariance[(0, 1)]);
    [middle + apart, middle - apart].map(|variance| variance.max(0.0).sqrt())
}
