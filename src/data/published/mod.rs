//! Results of the LIGO, Virgo and KAGRA collaborations that skyhum carries with it.
//!
//! They are derived from the spectra of the O3 isotropic search (LIGO-G2001287, arXiv:2101.12130) by
//! `cargo run --example derive -- FOLDER`.

mod conventions;
mod day_average;
mod release;
mod spectrum;

use serde::{Deserialize, Serialize};

use super::Notches;
use crate::detector::Detector::{H1, L1, V1};
use crate::detector::Pair;
use crate::{Error, Result};
pub use conventions::{GRID, HUBBLE};
pub(crate) use day_average::DayAverage;
pub(crate) use release::ReleaseSet;
#[doc(hidden)]
pub use release::sample_bytes;
pub use spectrum::{IsotropicSpectrum, SpectrumBin};

/// The frequencies that the O3 isotropic search left out for a pair of H1, L1 and V1, in either order.
pub fn o3_notches(pair: Pair) -> Option<Notches> {
    match pair.detectors() {
        [H1, L1] | [L1, H1] => Some(notches_in(include_bytes!("files/O3_HL.notches"))),
        [H1, V1] | [V1, H1] => Some(notches_in(include_bytes!("files/O3_HV.notches"))),
        [L1, V1] | [V1, L1] => Some(notches_in(include_bytes!("files/O3_LV.notches"))),
        _ => None,
    }
}

/// The frequencies that the isotropic searches of both O1 and O2 left out. They used only Hanford and Livingston.
pub fn o1_o2_notches(pair: Pair) -> Option<Notches> {
    matches!(pair.detectors(), [H1, L1] | [L1, H1])
        .then(|| notches_in(include_bytes!("files/O1_O2_HL.notches")))
}

/// Each notch is its first and its last bin of the grid, as little-endian u16.
fn notches_in(bytes: &[u8]) -> Notches {
    let centre_hz = |bin: [u8; 2]| GRID.frequency_hz(u16::from_le_bytes(bin).into());
    let half_hz = GRID.step_hz / 2.0;
    let notches = bytes.as_chunks().0.as_chunks().0.iter();
    let intervals = notches.map(|&[first, last]| [centre_hz(first) - half_hz, centre_hz(last) + half_hz]);
    Notches::new(intervals.collect()).expect("the built-in notches are valid")
}

/// A 95% upper limit on Ω at 25 Hz, as the collaborations publish it: with a log-uniform prior, at their
/// [`HUBBLE`] constant, and allowing for the error of calibration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PublishedLimit {
    /// The observing runs.
    pub runs: &'static str,
    /// The paper.
    pub source: &'static str,
    /// The spectral index.
    pub alpha: f64,
    /// The limit.
    pub limit: f64,
}

impl PublishedLimit {
    /// Those of O1–O3, and those of O1–O4a.
    pub const ALL: &[Self] = &[
        Self { runs: "O1–O3", source: "arXiv:2101.12130", alpha: 0.0, limit: 5.8e-9 },
        Self { runs: "O1–O3", source: "arXiv:2101.12130", alpha: 2.0 / 3.0, limit: 3.4e-9 },
        Self { runs: "O1–O3", source: "arXiv:2101.12130", alpha: 3.0, limit: 3.9e-10 },
        Self { runs: "O1–O4a", source: "arXiv:2508.20721", alpha: 0.0, limit: 2.8e-9 },
        Self { runs: "O1–O4a", source: "arXiv:2508.20721", alpha: 2.0 / 3.0, limit: 2.0e-9 },
    ];
}

/// A built-in isotropic spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum PublishedSpectrum {
    /// All pairs of the first three observing runs, which includes the other three.
    #[serde(rename = "O1-O3")]
    O1ToO3,
    /// Hanford and Livingston in O3.
    #[serde(rename = "O3-HL")]
    O3Hl,
    /// Hanford and Virgo in O3.
    #[serde(rename = "O3-HV")]
    O3Hv,
    /// Livingston and Virgo in O3.
    #[serde(rename = "O3-LV")]
    O3Lv,
}

impl PublishedSpectrum {
    /// Every built-in spectrum.
    pub const ALL: &[Self] = &[Self::O1ToO3, Self::O3Hl, Self::O3Hv, Self::O3Lv];
    /// Whom to credit wherever one is shown.
    pub const CREDIT: &str = "LIGO, Virgo and KAGRA collaborations, arXiv:2101.12130";

    /// Its name in a job and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::O1ToO3 => "O1-O3",
            Self::O3Hl => "O3-HL",
            Self::O3Hv => "O3-HV",
            Self::O3Lv => "O3-LV",
        }
    }

    /// The spectrum, [condensed](IsotropicSpectrum::condensed).
    pub fn spectrum(self) -> IsotropicSpectrum {
        IsotropicSpectrum::built_in(match self {
            Self::O1ToO3 => include_bytes!("files/O1_O2_O3.spectrum"),
            Self::O3Hl => include_bytes!("files/O3_HL.spectrum"),
            Self::O3Hv => include_bytes!("files/O3_HV.spectrum"),
            Self::O3Lv => include_bytes!("files/O3_LV.spectrum"),
        })
    }

    /// What each of its pairs measured.
    pub(crate) fn day_averages(self) -> Vec<DayAverage> {
        let sets: &[ReleaseSet] = match self {
            Self::O1ToO3 => &ReleaseSet::ALL,
            Self::O3Hl => &[ReleaseSet::O3Hl],
            Self::O3Hv => &[ReleaseSet::O3Hv],
            Self::O3Lv => &[ReleaseSet::O3Lv],
        };
        sets.iter().map(|set| set.day_average()).collect()
    }
}

impl std::str::FromStr for PublishedSpectrum {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|known| known.name()).collect();
            Error::Setting(format!("there is no built-in spectrum {name:?}; there are {}", known.join(", ")))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::shared_file;

    #[test]
    fn o3_notches_hold_the_mains_and_exist_for_o3_pairs_only() {
        for (name, mains_hz) in [("HL", 60.0), ("LH", 60.0), ("VH", 50.0), ("LV", 50.0)] {
            let removed = o3_notches(name.parse().unwrap()).unwrap().removed_bins(&GRID);
            assert!(removed[GRID.bins_below(mains_hz)], "{name}");
        }
        assert_eq!(o3_notches("HK".parse().unwrap()), None);
    }

    #[test]
    fn the_notches_of_o1_and_o2_start_with_their_lines_and_hold_the_mains() {
        let notches = o1_o2_notches("LH".parse().unwrap()).unwrap();
        let removed = notches.removed_bins(&GRID);
        assert_eq!((notches.intervals().len(), removed.iter().filter(|&&gone| gone).count()), (233, 6966));
        assert!([25.0, 26.34, 30.0, 60.0].iter().all(|&hertz| removed[GRID.bins_below(hertz)]));
        assert_eq!(o1_o2_notches("HV".parse().unwrap()), None);
    }

    #[test]
    #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
    fn o3_notches_remove_just_the_rows_that_the_search_left_out() {
        for name in ["HL", "HV", "LV"] {
            let text =
                std::fs::read_to_string(shared_file(&format!("data/isotropic/C_O3_{name}.dat"))).unwrap();
            let left_out: Vec<bool> = text.lines().skip(1).map(|line| line.ends_with("inf")).collect();
            assert!(o3_notches(name.parse().unwrap()).unwrap().removed_bins(&GRID) == left_out, "{name}");
        }
    }
}
