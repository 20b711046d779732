//! What a digest is to keep.

use std::ops::Range;

use super::{FoldedSettings, Notches};
use crate::Result;
use crate::error::{ensure_data, ensure_setting};

/// What to keep of a data set, and how exactly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DigestPlan {
    /// The lowest frequency to keep, in hertz.
    pub f_min: f64,
    /// The highest frequency to keep, in hertz.
    pub f_max: f64,
    /// What to leave out.
    pub notches: Notches,
    /// Frequencies at which a later analysis can start a band exactly.
    pub edges_hz: Vec<f64>,
    /// The largest error in any one bin's contribution to a map, as a share of that contribution.
    pub tolerance: f64,
}

impl Default for DigestPlan {
    fn default() -> Self {
        Self {
            f_min: 0.0,
            f_max: f64::INFINITY,
            notches: Notches::default(),
            edges_hz: Vec::new(),
            tolerance: 2e-7,
        }
    }
}

impl DigestPlan {
    /// Checks that a tolerance is one that a digest can have.
    pub fn check_tolerance(tolerance: f64) -> Result<f64> {
        ensure_setting!(
            (1e-12..=0.1).contains(&tolerance),
            "the tolerance must be from 1e-12 to 0.1, not {tolerance}"
        );
        Ok(tolerance)
    }

    /// The bins of `settings` in the range. Zero hertz is never one: a power law has no value there.
    pub(crate) fn bins(&self, settings: &FoldedSettings) -> Result<Range<usize>> {
        let grid = &settings.grid;
        let bins = grid.bins_within(self.f_min.max(0.5 * grid.step_hz.min(1.0)), self.f_max);
        ensure_data!(
            !bins.is_empty(),
            "the frequency range is empty: the data have bins every {} Hz from {} to {} Hz, and none is in the range \
             asked for",
            grid.step_hz,
            grid.first_hz,
            grid.last_hz()
        );
        Ok(bins)
    }
}
