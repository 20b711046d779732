//! Results of the LIGO, Virgo and KAGRA collaborations that skyhum carries with it.
//!
//! They are derived from the spectra of the O3 isotropic search (LIGO-G2001287, arXiv:2101.12130) by
//! `cargo run --example derive -- FOLDER`.

mod spectrum;

use serde::{Deserialize, Serialize};

use super::{FrequencyGrid, Notches};
use crate::detector::Detector::{H1, L1, V1};
use crate::detector::Pair;
use crate::{Error, Result};
pub use spectrum::{IsotropicSpectrum, SpectrumBin};

/// The Hubble constant, in km/s/Mpc, at which the published spectra give Ω.
pub const HUBBLE: f64 = 67.9;
/// The frequencies of the published spectra and of the folded release: 20–1726 Hz at 1/32 Hz.
pub const GRID: FrequencyGrid = FrequencyGrid { first_hz: 20.0, step_hz: 1.0 / 32.0, bins: 54_593 };

/// The frequencies that the O3 isotropic search left out for a pair of H1, L1 and V1, in either order.
pub fn o3_notches(pair: Pair) -> Option<Notches> {
    // Each notch is its first and its last bin of the grid, as little-endian u16.
    let bytes: &[u8] = match pair.detectors() {
        [H1, L1] | [L1, H1] => include_bytes!("files/O3_HL.notches"),
        [H1, V1] | [V1, H1] => include_bytes!("files/O3_HV.notches"),
        [L1, V1] | [V1, L1] => include_bytes!("files/O3_LV.notches"),
        _ => return None,
    };
    let centre_hz = |bin: [u8; 2]| GRID.frequency_hz(u16::from_le_bytes(bin).into());
    let half_hz = GRID.step_hz / 2.0;
    let notches = bytes.as_chunks().0.as_chunks().0.iter();
    let intervals = notches.map(|&[first, last]| [centre_hz(first) - half_hz, centre_hz(last) + half_hz]);
    Some(Notches::new(intervals.collect()).expect("the built-in notches are valid"))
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
        // Each point is f, C and σ, as little-endian f32.
        let bytes: &[u8] = match self {
            Self::O1ToO3 => include_bytes!("files/O1_O2_O3.spectrum"),
            Self::O3Hl => include_bytes!("files/O3_HL.spectrum"),
            Self::O3Hv => include_bytes!("files/O3_HV.spectrum"),
            Self::O3Lv => include_bytes!("files/O3_LV.spectrum"),
        };
        let bins = bytes.as_chunks().0.as_chunks().0.iter().map(|point| {
            let [frequency_hz, omega, sigma] = point.map(|value| f32::from_le_bytes(value).into());
            SpectrumBin { frequency_hz, omega, sigma }
        });
        IsotropicSpectrum::new(bins.collect()).expect("the built-in spectra are valid")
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
