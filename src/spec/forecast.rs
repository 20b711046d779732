//! The part of a job that asks for a forecast.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::ensure_setting;

/// A forecast for the network, the observing time, the sky and the spectrum of the job's simulation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Forecast {
    /// The expected signal-to-noise ratio that counts as a detection.
    pub snr: f64,
}

impl Default for Forecast {
    fn default() -> Self {
        Self { snr: 3.0 }
    }
}

impl Forecast {
    pub(super) fn check(&self) -> Result<()> {
        let snr = self.snr;
        ensure_setting!((0.1..=1e3).contains(&snr), "a detection's SNR must be from 0.1 to 1000, not {snr}");
        Ok(())
    }
}
