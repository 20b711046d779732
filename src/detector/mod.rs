//! Detectors on a turning Earth, and how a pair of them sees the sky.

mod overlap;
pub mod sensitivity;
mod sidereal;
mod site;

pub use overlap::Pair;
pub(crate) use overlap::{Baseline, Response};
pub(crate) use sidereal::{SIDEREAL_DAY_S, SiderealAngle};
pub use site::Detector;
