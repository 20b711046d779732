//! What a network will see: its sensitivity, and how long it needs for a given sky.

mod noise;
mod prospects;
mod signal;

pub(crate) use noise::{multipole_noise, network_errors, resolves_pixels};
pub use prospects::{Detection, Feature, MultipoleNoise, PowerLawReach, Prospects};
pub(crate) use prospects::{integrated_curve, power_law_sigma};
pub(crate) use signal::SplitSky;
