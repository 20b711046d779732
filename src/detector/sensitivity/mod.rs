//! How sensitive a network is: presets for the observing runs, and networks from noise curves.

mod curve;
mod duty;
mod network;
mod presets;
mod segments;

pub use curve::{Curve, NoiseCurve};
pub use duty::DutyCycle;
pub use network::{Network, NotchList, PairSensitivity};
pub use segments::Segments;

const DAY_S: f64 = 86_400.0;

#[cfg(test)]
mod tests;
