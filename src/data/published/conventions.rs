//! What all the published spectra have in common.

use crate::data::FrequencyGrid;

/// The Hubble constant, in km/s/Mpc, at which the published spectra give Ω.
pub const HUBBLE: f64 = 67.9;
/// The frequencies of the published spectra and of the folded release: 20–1726 Hz at 1/32 Hz.
pub const GRID: FrequencyGrid = FrequencyGrid { first_hz: 20.0, step_hz: 1.0 / 32.0, bins: 54_593 };
