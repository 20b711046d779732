//! The part of a job that cuts the frequencies into bands.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::data::rise;
use crate::error::ensure_setting;
use crate::estimate::MAX_BANDS;

/// How the frequencies are cut into bands, in each of which Ω is taken as flat.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Bands {
    /// How many bands of equal weight to make, if there are no `edges`.
    pub count: usize,
    /// Where each band starts and then where the last one ends, in hertz.
    pub edges: Vec<f64>,
    /// Map every band at the job's nside, not at its own diffraction limit.
    pub fixed_nside: bool,
}

impl Bands {
    /// How many there are.
    pub(crate) fn len(&self) -> usize {
        self.edges.len().checked_sub(1).unwrap_or(self.count)
    }

    pub(super) fn check(&self) -> Result<()> {
        let count = self.len();
        ensure_setting!(count >= 1, "there must be at least one band: give a count, or two edges or more");
        ensure_setting!(count <= MAX_BANDS, "{count} bands are past the limit of {MAX_BANDS}");
        ensure_setting!(
            self.count == 0 || self.count == count,
            "{} bands cannot have {} edges",
            self.count,
            count + 1
        );
        ensure_setting!(rise(&self.edges), "the band edges must rise");
        Ok(())
    }
}
