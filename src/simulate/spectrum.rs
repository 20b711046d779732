//! How a simulated background's energy density depends on frequency.

use serde::{Deserialize, Serialize};

use super::spelling::{check_alpha, no_fields, number_or_fraction};
use crate::Result;
use crate::detector::sensitivity::Curve;
use crate::error::ensure_setting;

/// The background of all compact binaries at 25 Hz that the LVK predict from GWTC-3.
pub(crate) const BINARIES_OMEGA_AT_25_HZ: f64 = 6.9e-10;
/// A stand-in for the mergers of a population: it puts the peak of Ω near 280 Hz.
const BINARIES_TURNOVER_HZ: f64 = 400.0;

/// The shape of Ω(f).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[serde(expecting = "a table such as { kind = \"power_law\", alpha = 3 }")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Spectrum {
    /// Ω ∝ f^α.
    PowerLaw {
        /// The index.
        #[serde(deserialize_with = "number_or_fraction")]
        alpha: f64,
    },
    /// Two power laws that meet.
    Broken {
        /// The index below the break.
        #[serde(deserialize_with = "number_or_fraction")]
        alpha: f64,
        /// Where they meet.
        break_hz: f64,
        /// The index above the break.
        #[serde(deserialize_with = "number_or_fraction")]
        alpha_above: f64,
    },
    /// The f^(2/3) of inspirals, turning over where the binaries merge: Ω ∝ f^(2/3)/(1 + (f/400 Hz)²).
    #[serde(deserialize_with = "no_fields")]
    CompactBinaries,
    /// Ω at some frequencies, with power laws between them and nothing outside.
    Table {
        /// The `[hertz, Ω]` points.
        points: Curve,
    },
}

impl Spectrum {
    pub(crate) fn check(&self, f_ref: f64) -> Result<()> {
        match *self {
            Self::PowerLaw { alpha } => check_alpha(alpha)?,
            Self::Broken { alpha, break_hz, alpha_above } => {
                check_alpha(alpha).and(check_alpha(alpha_above))?;
                ensure_setting!(
                    (1e-3..=1e5).contains(&break_hz),
                    "the break must be from 1e-3 to 1e5 Hz, not {break_hz}"
                );
            }
            Self::CompactBinaries | Self::Table { .. } => {}
        }
        ensure_setting!(
            self.shape(f_ref) > 0.0,
            "the sky's spectrum does not reach the reference frequency, {f_ref} Hz"
        );
        Ok(())
    }

    /// Ω(f)/Ω(f_ref).
    pub fn relative(&self, frequency_hz: f64, f_ref: f64) -> f64 {
        self.shape(frequency_hz) / self.shape(f_ref)
    }

    /// The strain power's H(f), which is 1 at `f_ref`.
    pub(crate) fn strain_shape(&self, frequency_hz: f64, f_ref: f64) -> f64 {
        self.relative(frequency_hz, f_ref) * (f_ref / frequency_hz).powi(3)
    }

    /// Ω at a frequency, if the spectrum has an amplitude of its own.
    pub(crate) fn own_omega(&self, frequency_hz: f64) -> Option<f64> {
        match self {
            Self::PowerLaw { .. } | Self::Broken { .. } => None,
            Self::CompactBinaries => Some(BINARIES_OMEGA_AT_25_HZ * self.relative(frequency_hz, 25.0)),
            Self::Table { points } => Some(points.at(frequency_hz)),
        }
    }

    fn shape(&self, frequency_hz: f64) -> f64 {
        match *self {
            Self::PowerLaw { alpha } => frequency_hz.powf(alpha),
            Self::Broken { alpha, break_hz, alpha_above } => {
                (frequency_hz / break_hz).powf(if frequency_hz < break_hz { alpha } else { alpha_above })
            }
            Self::CompactBinaries => {
                frequency_hz.powf(2.0 / 3.0) / (1.0 + (frequency_hz / BINARIES_TURNOVER_HZ).powi(2))
            }
            Self::Table { ref points } => points.at(frequency_hz),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broken_power_law_has_each_slope_on_its_side() {
        let spectrum = Spectrum::Broken { alpha: 2.0, break_hz: 100.0, alpha_above: -1.0 };
        assert!((spectrum.relative(400.0, 25.0) - 16.0 / 4.0).abs() < 1e-12);
    }

    #[test]
    fn compact_binaries_rise_as_inspirals_and_then_turn_over() {
        let omega = |frequency| Spectrum::CompactBinaries.own_omega(frequency).unwrap();
        assert!(((omega(2.0) / omega(1.0)).log2() - 2.0 / 3.0).abs() < 1e-4);
        assert!(omega(280.0) > omega(100.0) && omega(280.0) > 2.0 * omega(1000.0));
    }
}
