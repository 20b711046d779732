//! Strain in frame files (GWF), version 8 of LIGO-T970130.
//!
//! A file is a header and a row of structures, each with its length, class and checksum. A frame is a span of time.
//! In it each channel has one structure that names it and points to a vector, which holds the packed samples.

mod channel;
mod contents;
mod header;
mod masks;
mod strain;
mod stretch;
mod structure;
#[cfg(test)]
mod tests;
mod unpacking;
mod vector;
mod zero_suppression;

pub(super) use header::{check_whole_file, version_fault};
pub(super) use strain::describe_strain;
