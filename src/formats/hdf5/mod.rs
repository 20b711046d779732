//! Folded data and strain in HDF5 files.

mod array;
mod element;
mod file;
mod folded;
mod header;
mod library;
mod strain;
#[cfg(test)]
mod tests;
mod tiling;
mod write;

pub(crate) use array::Array;
pub(crate) use file::Hdf5;
pub(crate) use folded::{FoldedFile, SPANS};
pub(crate) use library::Attributes;
pub(crate) use strain::{GWOSC_STRAIN, describe_strain};
pub(crate) use write::{FoldedLabels, write_folded};
