//! How many independent averages a PSD estimate is worth.

use std::f64::consts::PI;

/// How the powers of Gaussian noise in two fine bins are correlated, by their distance in bins: the squared
/// Fourier coefficients of the product of their windows. In one segment that is w².
const SAME_SEGMENT: [f64; 3] = [1.0, 4.0 / 9.0, 1.0 / 36.0];
/// The same for two segments that overlap by half.
const NEXT_SEGMENT: [f64; 4] = [1.0 / 36.0, 16.0 / (81.0 * PI * PI), 1.0 / 144.0, 16.0 / (2025.0 * PI * PI)];

/// The scatter of one segment's PSD in a bin, relative to the square of its mean.
#[derive(Clone, Copy)]
pub(super) struct Scatter {
    variance: f64,
    covariance_with_next: f64,
}

impl Scatter {
    /// The mean over bins that are made of fine bins in these shares.
    pub(super) fn new<'a>(bins: impl ExactSizeIterator<Item = &'a [f64]>) -> Self {
        let count = bins.len() as f64;
        let (mut variance, mut covariance) = (0.0, 0.0);
        for shares in bins {
            for lag in 0..NEXT_SEGMENT.len().min(shares.len()) {
                let one_way: f64 = shares.iter().zip(&shares[lag..]).map(|(a, b)| a * b).sum();
                let both_ways = if lag == 0 { one_way } else { 2.0 * one_way };
                variance += both_ways * SAME_SEGMENT.get(lag).unwrap_or(&0.0);
                covariance += both_ways * NEXT_SEGMENT[lag];
            }
        }
        Self { variance: variance / count, covariance_with_next: covariance / count }
    }

    /// The effective number N of averages in the mean of segments at these places, which are in order.
    pub(super) fn averages(self, places: &[usize]) -> f64 {
        let count = places.len() as f64;
        let overlaps = places.windows(2).filter(|two| two[1] == two[0] + 1).count() as f64;
        count * count / (count * self.variance + 2.0 * overlaps * self.covariance_with_next)
    }
}

/// How far the σ of a sum weighted with estimated PSDs is underestimated.
pub(super) fn bias(averages: f64) -> f64 {
    averages / (averages - 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn effective_averages_have_their_known_limits() {
        // Welch's method with Hann windows: K segments count as K/(1 + (K − 1)/(18K)).
        let single = Scatter::new([&[1.0][..]].into_iter());
        assert!((single.averages(&[0, 1, 2, 3]) - 4.0 / (1.0 + 3.0 / 72.0)).abs() < 1e-12);
        assert_eq!(single.averages(&[0, 2, 4]), 3.0);
        // A wide band: each fine bin counts as mean(w²)²/mean(w⁴), and overlapping segments share 3/70.
        let wide = Scatter::new([&[1e-4; 10_000][..]].into_iter());
        assert!((wide.averages(&[0]) / 1e4 - 18.0 / 35.0).abs() < 1e-4);
        assert!((wide.covariance_with_next / wide.variance - 3.0 / 70.0).abs() < 1e-4);
    }
}
