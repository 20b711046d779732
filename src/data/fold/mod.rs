//! Folding strain over the sidereal day.
//!
//! Each detector's strain is high-passed, gated and cut into half-overlapping Hann segments, centred on the bins of
//! the sidereal day. A pair's cross-spectrum C is weighted with 1/(P₁P₂), from the PSDs of the neighbouring
//! segments, and added to its bin.

mod averages;
mod bands;
mod checks;
mod clock;
mod coherence;
mod conditioning;
mod cut;
mod earlier;
mod filtered;
mod folding;
mod gates;
mod glitches;
mod highpass;
mod history;
mod levels;
mod margin;
mod noise;
mod options;
mod recipe;
mod segments;
mod spans;
mod spectrum;
mod strain;
mod sums;
mod survey;
#[cfg(test)]
mod tests;
mod timeline;
mod usage;
mod whitening;

pub(crate) use checks::Distribution;
pub(crate) use cut::Verdict;
pub(crate) use earlier::EarlierFold;
pub(crate) use folding::Folding;
pub(crate) use gates::Gate;
pub(crate) use history::{History, REFERENCE_HZ, SegmentEstimate};
pub use options::{FoldOptions, Gating, NotchList, TimeList};
pub(crate) use strain::{Strain, StrainInfo, StrainReader, Veto};
pub use sums::{Fold, Scratch};
pub(crate) use survey::Survey;
pub use usage::{Dropped, Usage};
