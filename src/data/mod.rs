//! Folded data, notches and digests, as values in memory or streams.

mod arrays;
mod band;
mod bin_sums;
pub(crate) mod chebyshev;
mod digest;
mod digesting;
pub(crate) mod example;
#[cfg(feature = "hdf5")]
pub mod fold;
mod folded;
mod grid;
mod hash;
mod lines;
mod median;
mod node_values;
mod notches;
mod panels;
mod plan;
pub mod published;
mod tiles;

pub use arrays::Arrays;
pub(crate) use band::{Band, rise, snap_to_panels, widest};
pub(crate) use bin_sums::BinSums;
#[cfg(feature = "hdf5")]
pub(crate) use digest::NULL_RUN_NOTE;
pub use digest::{Digest, Origin};
pub(crate) use digest::{DigestSegment, Scaled};
#[cfg(feature = "hdf5")]
pub(crate) use digesting::LARGEST_VALUE;
pub use folded::FoldedSettings;
pub(crate) use folded::{FoldedArrays, FoldedData, MAX_SEGMENTS, Tile};
pub use grid::FrequencyGrid;
pub use hash::ContentHash;
pub(crate) use lines::CoherentLine;
pub(crate) use median::median;
pub(crate) use node_values::NodeValues;
pub use notches::Notches;
pub(crate) use panels::{ALPHA_RANGE, Panel, PanelMatrices, cut_panels};
pub use plan::DigestPlan;
pub(crate) use tiles::weight_spectrum;
#[cfg(feature = "hdf5")]
pub(crate) use tiles::{Reader, add_to};
