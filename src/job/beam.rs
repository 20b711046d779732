//! What a pair of detectors sees at one moment, for showing how the method works.

pub use crate::detector::beam::{overlap_map, site_degrees};
