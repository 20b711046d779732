//! Evenly spaced frequency bins.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::ensure_data;

const MAX_BINS: usize = 2_000_000;
/// Far above any detector's band. The work of mapping grows with the highest frequency.
const MAX_FREQUENCY_HZ: f64 = 16_384.0;
/// A frequency this near to a bin's centre, in bins, counts as that centre.
const ROUNDING_BINS: f64 = 1e-6;

/// The centres of evenly spaced frequency bins.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FrequencyGrid {
    /// The centre of the lowest bin.
    pub first_hz: f64,
    /// The spacing Δf.
    pub step_hz: f64,
    /// How many bins there are.
    pub bins: usize,
}

impl FrequencyGrid {
    /// Checks that the grid is possible and within the limits.
    pub fn new(first_hz: f64, step_hz: f64, bins: usize) -> Result<Self> {
        let grid = Self { first_hz, step_hz, bins };
        grid.check()?;
        Ok(grid)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Self { first_hz, step_hz, bins } = *self;
        ensure_data!(bins > 0, "there are no frequencies");
        ensure_data!(bins <= MAX_BINS, "{bins} frequencies are past the limit of {MAX_BINS}");
        ensure_data!(first_hz >= 0.0, "the lowest frequency must not be negative, but is {first_hz} Hz");
        ensure_data!(
            (1e-6..=MAX_FREQUENCY_HZ).contains(&step_hz),
            "the frequency step must be between 1e-6 and {MAX_FREQUENCY_HZ} Hz, but is {step_hz} Hz"
        );
        let last_hz = self.last_hz();
        ensure_data!(
            last_hz <= MAX_FREQUENCY_HZ,
            "frequencies up to {last_hz} Hz are past the limit of {MAX_FREQUENCY_HZ} Hz"
        );
        Ok(())
    }

    /// The centre of `bin`.
    pub fn frequency_hz(&self, bin: usize) -> f64 {
        self.first_hz + bin as f64 * self.step_hz
    }

    /// The centre of the highest bin.
    pub fn last_hz(&self) -> f64 {
        self.frequency_hz(self.bins.saturating_sub(1))
    }

    /// The number of bins whose centres are below `frequency_hz`.
    pub(crate) fn bins_below(&self, frequency_hz: f64) -> usize {
        // The cast saturates, which takes care of frequencies off either end.
        ((((frequency_hz - self.first_hz) / self.step_hz) - ROUNDING_BINS).ceil() as usize).min(self.bins)
    }

    /// Whether a notch lies between the centres of two bins.
    pub(crate) fn misses(&self, [low_hz, high_hz]: [f64; 2]) -> bool {
        self.first_hz < low_hz && high_hz < self.last_hz() && self.bins_within(low_hz, high_hz).is_empty()
    }

    /// The bins whose centres are in `low_hz..=high_hz`.
    pub(crate) fn bins_within(&self, low_hz: f64, high_hz: f64) -> Range<usize> {
        let start = self.bins_below(low_hz);
        start..self.bins_below(high_hz + 2.0 * ROUNDING_BINS * self.step_hz).max(start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_includes_both_ends_despite_rounding() {
        let grid = FrequencyGrid::new(20.0, 0.1, 100).unwrap();
        assert_eq!(grid.bins_within(20.3, 20.7), 3..8);
        assert_eq!(grid.bins_within(0.0, f64::INFINITY), 0..100);
        assert!(grid.bins_within(20.31, 20.39).is_empty());
        assert!(grid.bins_within(40.0, 50.0).is_empty());
    }
}
