//! What the unit tests of several modules share.

use std::path::PathBuf;

use num_complex::Complex64;
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

use crate::Progress;
use crate::data::{
    ContentHash, Digest, DigestPlan, FoldedArrays, FoldedData, FoldedSettings, FrequencyGrid, Origin, Tile,
};
use crate::detector::{Detector, Pair};
use crate::random::{Purpose, Random};

/// A file of the reference data. Tests that call this carry `#[cfg_attr(not(shared_data), ignore)]`.
pub(crate) fn shared_file(path: &str) -> PathBuf {
    let file = PathBuf::from(std::env::var_os("SKYHUM_SHARED").expect("SKYHUM_SHARED is not set")).join(path);
    assert!(file.exists(), "{} is missing", file.display());
    file
}

pub(crate) fn all_pairs() -> Vec<Pair> {
    let later = |first| Detector::ALL.iter().filter(move |&&second| second > first);
    Detector::ALL
        .iter()
        .flat_map(|&first| later(first).map(move |&second| Pair::new(first, second).unwrap()))
        .collect()
}

/// The largest difference, as a share of the largest expected value.
pub(crate) fn relative_error(found: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().all(|value| value.is_finite()));
    let largest = expected.iter().fold(0.0, |largest, value| value.abs().max(largest));
    assert!(largest > 0.0);
    found.iter().zip(expected).fold(0.0, |worst, (a, b)| (a - b).abs().max(worst)) / largest
}

/// Seeded noise at irregular times, with weights that differ in every bin and segment.
pub(crate) fn random_folded(seed: u64, pair: Pair, grid: FrequencyGrid, segments: usize) -> FoldedArrays {
    let mut random = Random::new(seed, Purpose::DataNoise, 0);
    let settings = FoldedSettings { grid, ..FoldedSettings::release(pair) };
    let gps_times = (0..segments).map(|_| 1.24e9 + 3e5 * random.uniform()).collect();
    let sigma_sq_inv: Vec<f64> = (0..segments * grid.bins).map(|_| 1e94 * (0.1 + random.uniform())).collect();
    let csd = sigma_sq_inv
        .iter()
        .map(|weight| {
            Complex64::new(random.normal(), random.normal()) / (weight * settings.weight_factor()).sqrt()
        })
        .collect();
    FoldedArrays { settings, gps_times, values: Tile { csd, sigma_sq_inv } }
}

/// The digest of data in memory.
pub(crate) fn digest_of(folded: &dyn FoldedData, plan: &DigestPlan) -> crate::Result<Digest> {
    let blake3 = ContentHash::of(format!("{:?}{:?}", folded.settings(), folded.gps_times()).as_bytes());
    let origin =
        Origin { name: folded.settings().pair.to_string(), blake3, simulated: true, null_run: false };
    Digest::from_folded(folded, plan, || Ok(origin), Progress::NONE)
}

/// The mean and the standard deviation.
pub(crate) fn mean_and_spread(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}

/// Property tests that try the same few cases on every run.
pub(crate) fn seeded_cases(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2211),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}
