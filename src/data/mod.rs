//! Folded data, notches and digests, as values in memory or streams.

mod folded;
mod grid;
mod notches;

pub use folded::FoldedSettings;
pub(crate) use folded::{FoldedArrays, FoldedData, MAX_SEGMENTS, Tile};
pub use grid::FrequencyGrid;
pub use notches::Notches;
