//! What the unit tests of several modules share.

use std::path::PathBuf;

use crate::detector::{Detector, Pair};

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
