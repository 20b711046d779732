//! The slope of Ω(f) in each band, from the Ω of all the bands.
//!
//! ln Ω is taken as a power law plus a smooth random function of ln f (a Gaussian process). A band that is not seen
//! then gets the slope of its neighbours.

use faer::Mat;

use super::algebra::{Cholesky, dot};
use crate::estimate::DETECTION_SIGMAS;

/// The standard deviations of ln Ω and of the power law's index, before the bands are seen.
const LEVEL: f64 = 10.0;
const INDEX: f64 = 3.0;
/// The smooth function changes by about 1 over this range of ln f, as a spectrum does that turns over in a decade.
const SMOOTHNESS: f64 = 1.5;
/// No band's Ω is trusted to better than this share, since it depends on the slope that is still to be found.
const LEAST_ERROR: f64 = 0.01;

/// One band's Ω.
#[derive(Clone, Copy)]
pub(crate) struct BandLevel {
    pub(crate) mean_hz: f64,
    pub(crate) omega: f64,
    /// Without any part that all bands share.
    pub(crate) sigma: f64,
}

/// dlnΩ/dlnf at each band's mean frequency. Nothing unless two bands are seen, and either some slope among them or that
/// of a straight line through them is 3σ from zero.
pub(crate) fn band_slopes(bands: &[BandLevel]) -> Option<Vec<f64>> {
    let is_seen = |band: &&BandLevel| band.omega > DETECTION_SIGMAS * band.sigma;
    let seen = Vec::from_iter(bands.iter().filter(is_seen));
    let first = seen.first().filter(|_| seen.len() >= 2)?;
    let place = |band: &BandLevel| (band.mean_hz / first.mean_hz).ln();
    let (level, variance) = (
        |band: &BandLevel| (band.omega / first.omega).ln(),
        |band: &BandLevel| (band.sigma / band.omega).hypot(LEAST_ERROR).powi(2),
    );
    let bend = |x: f64, y: f64| (-0.5 * ((x - y) / SMOOTHNESS).powi(2)).exp();
    let covariance = Cholesky::new(Mat::from_fn(seen.len(), seen.len(), |row, column| {
        let (x, y) = (place(seen[row]), place(seen[column]));
        let noise = if row == column { variance(seen[row]) } else { 0.0 };
        LEVEL * LEVEL + INDEX * INDEX * x * y + bend(x, y) + noise
    }))?;
    let fitted = covariance.solve(&Vec::from_iter(seen.iter().map(|band| level(band))));
    let slope = |band: &BandLevel| {
        let with = |x: f64, y: f64| INDEX * INDEX * y - (x - y) / SMOOTHNESS.powi(2) * bend(x, y);
        let shared = Vec::from_iter(seen.iter().map(|other| with(place(band), place(other))));
        let variance = INDEX * INDEX + SMOOTHNESS.powi(-2) - dot(&shared, &covariance.solve(&shared));
        (dot(&shared, &fitted), variance)
    };
    let is_sloped = |(slope, variance): (f64, f64)| slope * slope > DETECTION_SIGMAS.powi(2) * variance;
    let sum =
        |term: &dyn Fn(&BandLevel) -> f64| seen.iter().map(|band| term(band) / variance(band)).sum::<f64>();
    let middle = sum(&place) / sum(&|_| 1.0);
    let spread = sum(&|band| (place(band) - middle).powi(2));
    let straight = (sum(&|band| (place(band) - middle) * level(band)) / spread, spread.recip());
    (is_sloped(straight) || seen.iter().any(|band| is_sloped(slope(band))))
        .then(|| bands.iter().map(|band| slope(band).0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bands(omega: impl Fn(f64) -> f64, error: f64) -> Vec<BandLevel> {
        let band = |mean_hz: f64| BandLevel { mean_hz, omega: omega(mean_hz), sigma: error * omega(mean_hz) };
        [45.0, 141.0, 190.0, 237.0, 285.0, 334.0, 389.0, 460.0, 615.0, 810.0].map(band).to_vec()
    }

    #[test]
    fn exact_bands_give_the_derivative_of_a_power_law_and_of_a_spectrum_that_turns_over() {
        let slopes = band_slopes(&bands(|f| 1e-9 * f.powf(2.0 / 3.0), 0.0)).unwrap();
        assert!(slopes.iter().all(|slope| (slope - 2.0 / 3.0).abs() < 0.01), "{slopes:?}");
        let turning = bands(|f| f.powf(2.0 / 3.0) / (1.0 + (f / 400.0).powi(2)), 0.0);
        for (band, slope) in turning.iter().zip(band_slopes(&turning).unwrap()) {
            let derivative = 2.0 / 3.0 - 2.0 / (1.0 + (400.0 / band.mean_hz).powi(2));
            assert!((slope - derivative).abs() < 0.1, "{slope} for {derivative} at {} Hz", band.mean_hz);
        }
    }

    #[test]
    fn flat_bands_and_bands_that_are_not_seen_show_no_slope() {
        assert!(band_slopes(&bands(|_| 1e-6, 0.01)).is_none());
        assert!(band_slopes(&bands(|f| f, 0.5)).is_none());
        assert!(band_slopes(&bands(|f| f, 0.01)[..1]).is_none());
    }
}
