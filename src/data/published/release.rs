//! What the published spectra say of each part of the folded release.

use super::{DayAverage, GRID, IsotropicSpectrum};
use crate::detector::Detector::{H1, L1, V1};
use crate::detector::Pair;

/// One bin in so many is kept whole. An odd number does not follow the combs of lines at whole hertz.
const SAMPLE_STEP: usize = 17;
/// A sampled estimate over its σ is stored in steps of 1/20.
const PULL_STEPS: f64 = 20.0;
/// And −ln σ in steps of 1/1000, with zero for a notch.
const LOG_STEPS: f64 = 1000.0;

/// A part of the release that has a spectrum of its own. O1 and O2 have one only together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReleaseSet {
    O1AndO2,
    O3Hl,
    O3Hv,
    O3Lv,
}

/// One bin of a [`DayAverage`] before it was condensed.
#[derive(Clone, Copy)]
pub(crate) struct SampledBin {
    /// Its place in the [`GRID`].
    pub(crate) bin: usize,
    /// The estimate over σ.
    pub(crate) pull: f64,
    pub(crate) sigma: f64,
}

impl ReleaseSet {
    pub(crate) const ALL: [Self; 4] = [Self::O1AndO2, Self::O3Hl, Self::O3Hv, Self::O3Lv];

    pub(crate) fn name(self) -> &'static str {
        ["O1+O2 H1L1", "O3 H1L1", "O3 H1V1", "O3 L1V1"][self as usize]
    }

    pub(crate) fn pair(self) -> Pair {
        let (first, second) = [(H1, L1), (H1, L1), (H1, V1), (L1, V1)][self as usize];
        Pair::new(first, second).expect("the detectors differ")
    }

    pub(super) fn day_average(self) -> DayAverage {
        let spectrum = IsotropicSpectrum::built_in(match self {
            Self::O1AndO2 => include_bytes!("files/O1_O2_HL.average"),
            Self::O3Hl => include_bytes!("files/O3_HL.average"),
            Self::O3Hv => include_bytes!("files/O3_HV.average"),
            Self::O3Lv => include_bytes!("files/O3_LV.average"),
        });
        DayAverage { pair: self.pair(), bins: spectrum.measured() }
    }

    /// Some bins from all over the band, none of them notched.
    pub(crate) fn sample(self) -> impl Iterator<Item = SampledBin> {
        let bytes: &[u8] = match self {
            Self::O1AndO2 => include_bytes!("files/O1_O2_HL.sample"),
            Self::O3Hl => include_bytes!("files/O3_HL.sample"),
            Self::O3Hv => include_bytes!("files/O3_HV.sample"),
            Self::O3Lv => include_bytes!("files/O3_LV.sample"),
        };
        (0..GRID.bins).step_by(SAMPLE_STEP).zip(bytes.as_chunks().0).filter_map(
            |(bin, &[pull, low, high])| {
                let log = u16::from_le_bytes([low, high]);
                let (pull, sigma) = (f64::from(pull as i8) / PULL_STEPS, (-f64::from(log) / LOG_STEPS).exp());
                (log > 0).then_some(SampledBin { bin, pull, sigma })
            },
        )
    }
}

/// The file of a day's average on the [`GRID`]: for each sampled bin an i8 and a little-endian u16.
pub fn sample_bytes(average: &IsotropicSpectrum) -> Vec<u8> {
    let sampled = average.bins().iter().step_by(SAMPLE_STEP);
    let bytes = sampled.flat_map(|bin| {
        let [low, high] = ((-bin.sigma.ln() * LOG_STEPS).round() as u16).to_le_bytes();
        [(bin.omega / bin.sigma * PULL_STEPS).round() as i8 as u8, low, high]
    });
    bytes.collect()
}
