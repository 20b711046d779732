//! Choosing how many eigenmodes to keep.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::modes::Amplitudes;
use super::{Eigenmodes, Precision};
use crate::error::ensure_setting;
use crate::number::parse_number;
use crate::sky::SkyMap;
use crate::{Error, Result};

/// About the loudness of the monopole with which the paper chose its thresholds.
const PAPER_MONOPOLE_SNR: f64 = 1e7;
/// The smallest kept eigenvalue, as a share of the largest, for which single precision will do.
const SMALLEST_SINGLE_MODE: f64 = 3e-6;
/// Table I of arXiv:2211.10010: α and the power of ten of its threshold.
const PAPER_THRESHOLDS: [(f64, f64); 3] = [(0.0, -5.5), (2.0 / 3.0, -5.5), (3.0, -3.5)];

/// How the smallest kept eigenvalue is chosen, as a share of the largest.
///
/// Written as a number, `data`, `auto`, `auto:SNR` or `paper`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Spelling", into = "Spelling")]
#[cfg_attr(test, derive(ts_rs::TS), ts(as = "Spelling"))]
#[non_exhaustive]
pub enum Threshold {
    /// This share.
    Fixed(f64),
    /// The half-decade that best recovers a monopole with this signal-to-noise ratio.
    Auto(f64),
    /// The paper's value for the nearest of its spectral indices.
    Paper,
    /// The modes in which the sky outweighs the noise, as far as the dirty map itself shows.
    Data,
}

impl Default for Threshold {
    fn default() -> Self {
        Self::Auto(PAPER_MONOPOLE_SNR)
    }
}

/// What one threshold would do to a monopole.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ThresholdTrial {
    /// The threshold.
    pub threshold: f64,
    /// How many modes it keeps.
    pub modes_kept: usize,
    /// The expected residual sum of squares (eq. 33 of the paper), over the monopole's own sum of squares.
    pub residual: f64,
}

impl Threshold {
    pub(crate) fn check(self) -> Result<Self> {
        match self {
            Self::Fixed(share) => {
                ensure_setting!(
                    (1e-16..=1.0).contains(&share),
                    "the threshold must be from 1e-16 to 1, not {share:?}"
                );
            }
            Self::Auto(snr) => {
                ensure_setting!(
                    (1e-3..=1e15).contains(&snr),
                    "the SNR in auto:SNR must be from 1e-3 to 1e15, not {snr:?}"
                );
            }
            Self::Paper | Self::Data => {}
        }
        Ok(self)
    }

    /// The same threshold, with `data` replaced by the share that a `dirty` map chooses.
    pub(crate) fn given(self, modes: &Eigenmodes, dirty: &Amplitudes) -> Self {
        if self == Self::Data { Self::Fixed(modes.threshold_from(dirty)) } else { self }
    }

    /// The share itself, for a map of spectral index `alpha`, given its [`Self::trials`]. Until it is
    /// [`Self::given`] its data, `data` may keep any mode.
    pub(crate) fn share(self, alpha: f64, trials: &[ThresholdTrial]) -> f64 {
        // Of equal minima `min_by` gives the first, which is the largest threshold.
        let least_residual = trials.iter().min_by(|a, b| a.residual.total_cmp(&b.residual));
        let nearest =
            PAPER_THRESHOLDS.iter().min_by(|a, b| (a.0 - alpha).abs().total_cmp(&(b.0 - alpha).abs()));
        match self {
            Self::Fixed(share) => share,
            Self::Data => 0.0,
            Self::Auto(_) => least_residual.map_or(1.0, |trial| trial.threshold),
            Self::Paper => nearest.map_or(1.0, |&(_, exponent)| libm::exp10(exponent)),
        }
    }

    /// The expected residual of a monopole P, Σ_dropped (v·P)² + Σ_kept 1/λ, at each half-decade from 1e-1
    /// down to 1e-10 or to where the eigenvalues are numerical error.
    pub(crate) fn trials(self, modes: &Eigenmodes) -> Vec<ThresholdTrial> {
        let snr = if let Self::Auto(snr) = self { snr } else { PAPER_MONOPOLE_SNR };
        let uniform = modes.amplitudes(&SkyMap::from_fn(modes.nside(), |_| 1.0));
        // The power for which √(PᵀΓP) is that SNR.
        let power_squared =
            snr * snr / uniform.iter().zip(modes.values()).map(|(a, value)| a * a * value).sum::<f64>();
        let trial = |threshold: f64| {
            let kept = modes.above(threshold);
            let dropped: f64 = uniform[kept.count..].iter().map(|amplitude| amplitude * amplitude).sum();
            let noise: f64 = kept.values().iter().map(|value| 1.0 / (value * power_squared)).sum();
            ThresholdTrial {
                threshold,
                modes_kept: kept.count,
                residual: (dropped + noise) / uniform.len() as f64,
            }
        };
        let thresholds = (2..=20).map(|halves| libm::exp10(-0.5 * f64::from(halves)));
        thresholds.take_while(|&threshold| threshold >= modes.error_floor()).map(trial).collect()
    }
}

impl FromStr for Threshold {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |digits: &str| {
            parse_number(digits).ok_or_else(|| {
                Error::Setting(format!(
                    "the threshold {text:?} is not a number such as 1e-4, data, auto, auto:SNR or paper"
                ))
            })
        };
        match text.trim().to_ascii_lowercase().as_str() {
            "paper" => Self::Paper,
            "data" => Self::Data,
            "auto" => Self::default(),
            other => match other.strip_prefix("auto:") {
                Some(snr) => Self::Auto(number(snr)?),
                None => Self::Fixed(number(other)?),
            },
        }
        .check()
    }
}

impl std::fmt::Display for Threshold {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Fixed(share) => write!(formatter, "{share:e}"),
            Self::Auto(snr) => write!(formatter, "auto:{snr:e}"),
            Self::Paper => write!(formatter, "paper"),
            Self::Data => write!(formatter, "data"),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a threshold: a number, \"data\", \"auto\", \"auto:SNR\" or \"paper\"")]
#[cfg_attr(test, derive(ts_rs::TS))]
enum Spelling {
    Number(f64),
    Words(String),
}

impl TryFrom<Spelling> for Threshold {
    type Error = Error;

    fn try_from(spelling: Spelling) -> Result<Self> {
        match spelling {
            Spelling::Number(share) => Self::Fixed(share).check(),
            Spelling::Words(words) => words.parse(),
        }
    }
}

impl From<Threshold> for Spelling {
    fn from(threshold: Threshold) -> Self {
        match threshold {
            Threshold::Fixed(share) => Self::Number(share),
            other => Self::Words(other.to_string()),
        }
    }
}

impl Eigenmodes {
    /// Whether they are exact enough to be cut at `threshold`, in a map of spectral index `alpha`.
    pub(crate) fn serve(&self, threshold: Threshold, alpha: f64) -> bool {
        let keeps_only_large_modes = || {
            let kept = self.above(threshold.share(alpha, &threshold.trials(self)));
            // `auto` tries nothing below the error floor, so that must leave it room.
            kept.count <= self.above(SMALLEST_SINGLE_MODE).count
                && self.error_floor() < 0.3 * SMALLEST_SINGLE_MODE
        };
        self.precision == Precision::Double || keeps_only_large_modes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_read_and_written_back() {
        let spellings = [
            ("1e-4", Threshold::Fixed(1e-4)),
            ("Auto", Threshold::Auto(1e7)),
            ("auto:30", Threshold::Auto(30.0)),
        ];
        for (text, threshold) in spellings.into_iter().chain([("paper", Threshold::Paper)]) {
            assert_eq!(text.parse::<Threshold>().unwrap(), threshold);
            assert_eq!(threshold.to_string().parse::<Threshold>().unwrap(), threshold);
        }
        for text in ["0", "2", "nan", "auto:0", "best"] {
            assert!(text.parse::<Threshold>().is_err(), "{text}");
        }
    }

    #[test]
    fn paper_thresholds_follow_the_nearest_index() {
        for (alpha, exponent) in [(-1.0, -5.5), (1.5, -5.5), (2.0, -3.5)] {
            assert!((Threshold::Paper.share(alpha, &[]).log10() - exponent).abs() < 1e-12);
        }
    }
}
