//! Detectors on a turning Earth, and how a pair of them sees the sky.

pub(crate) mod beam;
mod day_mean;
mod overlap;
pub mod sensitivity;
mod sidereal;
mod site;

pub(crate) use day_mean::DayMeanOverlap;
pub use overlap::Pair;
pub(crate) use overlap::{Baseline, isotropic_response};
pub(crate) use sidereal::{GPS_RANGE, SIDEREAL_DAY_S, SiderealAngle};
pub use site::Detector;
