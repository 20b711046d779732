//! Folding strain over the sidereal day.
//!
//! Each detector's strain is high-passed and cut into half-overlapping Hann segments, centred on the bins of
//! the sidereal day. A pair's cross-spectrum C is weighted with 1/(P₁P₂), from the PSDs of the neighbouring
//! segments, and added to its bin.

mod clock;
mod conditioning;
mod earlier;
mod folding;
mod highpass;
mod noise;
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

pub(crate) use earlier::EarlierFold;
pub(crate) use folding::Folding;
pub use recipe::FoldOptions;
pub(crate) use strain::{Strain, StrainInfo, StrainReader, Veto};
pub use sums::{Fold, Scratch};
pub(crate) use survey::Survey;
pub use usage::{Dropped, Usage};
