//! Seeded random numbers that are the same on every platform and in every version.
//!
//! Links promise the same numbers for ever. ChaCha's stream is fixed by its specification, and the way from
//! bits to Gaussians is fixed here, because `rand_distr` is free to change its own.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// What numbers are drawn for. Each purpose has streams of its own, so that none repeats another's.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Sky = 1,
    MapNoise = 2,
    #[cfg(any(test, feature = "hdf5"))]
    DataNoise = 3,
    Significance = 4,
    MultipoleLimits = 5,
    PanelNoise = 6,
    Traces = 7,
    Anisotropy = 8,
    #[cfg(any(test, feature = "wasm-story"))]
    Story = 9,
    BandNoise = 16,
}

pub(crate) struct Random {
    generator: ChaCha8Rng,
    spare: Option<f64>,
}

impl Random {
    pub(crate) fn new(seed: u64, purpose: Purpose, stream: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8] = purpose as u8;
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(stream);
        Self { generator, spare: None }
    }

    /// Uniform in 0..1.
    pub(crate) fn uniform(&mut self) -> f64 {
        (self.generator.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Standard normal, by Marsaglia's polar method.
    pub(crate) fn normal(&mut self) -> f64 {
        if let Some(spare) = self.spare.take() {
            return spare;
        }
        loop {
            let (x, y) = (2.0 * self.uniform() - 1.0, 2.0 * self.uniform() - 1.0);
            let square = x * x + y * y;
            if square < 1.0 && square > 0.0 {
                let scale = (-2.0 * libm::log(square) / square).sqrt();
                self.spare = Some(y * scale);
                return x * scale;
            }
        }
    }

    /// The sum of the squares of `count` standard normals, as twice a gamma variate by Marsaglia and Tsang's method.
    pub(crate) fn chi_squared(&mut self, count: usize) -> f64 {
        if count < 2 {
            return (0..count).map(|_| self.normal().powi(2)).sum();
        }
        let shape = 0.5 * count as f64 - 1.0 / 3.0;
        loop {
            let normal = self.normal();
            let cube = (1.0 + normal / (9.0 * shape).sqrt()).powi(3);
            let bound = || 0.5 * normal * normal + shape * (1.0 - cube + libm::log(cube));
            let uniform = self.uniform();
            if cube > 0.0 && (uniform < 1.0 - 0.0331 * normal.powi(4) || libm::log(uniform) < bound()) {
                return 2.0 * shape * cube;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normals_have_the_moments_of_a_gaussian() {
        let mut random = Random::new(1, Purpose::MapNoise, 0);
        let draws: Vec<f64> = (0..200_000).map(|_| random.normal()).collect();
        let moment = |power| draws.iter().map(|draw| draw.powi(power)).sum::<f64>() / draws.len() as f64;
        // Four standard errors each.
        assert!(moment(1).abs() < 0.009 && (moment(2) - 1.0).abs() < 0.013 && (moment(4) - 3.0).abs() < 0.09);
    }

    #[test]
    fn sums_of_squares_have_the_mean_and_the_variance_of_chi_squared() {
        const DRAWS: usize = 40_000;
        let mut random = Random::new(1, Purpose::Anisotropy, 0);
        assert_eq!(random.chi_squared(0), 0.0);
        for count in [1, 2, 7, 500] {
            let draws = Vec::from_iter((0..DRAWS).map(|_| random.chi_squared(count)));
            let ((mean, spread), count) = (crate::testing::mean_and_spread(&draws), count as f64);
            // Four standard errors each.
            assert!((mean - count).abs() < 4.0 * (2.0 * count / DRAWS as f64).sqrt(), "{mean}");
            assert!(
                (spread * spread / (2.0 * count) - 1.0).abs()
                    < 4.0 * ((2.0 + 12.0 / count) / DRAWS as f64).sqrt(),
                "{spread}"
            );
        }
    }

    #[test]
    fn seeds_purposes_and_streams_all_differ() {
        let first = |seed, purpose, stream| Random::new(seed, purpose, stream).uniform();
        let base = first(1, Purpose::Sky, 0);
        assert_eq!(base, first(1, Purpose::Sky, 0));
        for other in [first(2, Purpose::Sky, 0), first(1, Purpose::MapNoise, 0), first(1, Purpose::Sky, 1)] {
            assert_ne!(base, other);
        }
    }
}
