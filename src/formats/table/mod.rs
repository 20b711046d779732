//! Text tables: spectra, noise curves, segment lists and notch lists.
//!
//! [`TableReader`] takes text from [`decode`](super::text::decode), and finds the numbers of every kind in the same
//! way. A table has one reading, or the error names the two.

mod ambiguity;
mod cells;
mod columns;
mod csv;
mod curves;
mod isotropic;
mod kind;
mod layout;
mod names;
mod notches;
mod reader;
mod rows;
mod segments;
mod stochastic;
mod summary;
mod titles;

pub(crate) use csv::{CsvColumn, csv};
pub use reader::{TableReader, read_isotropic, read_noise_curve, read_notches, read_segments, read_spectrum};
pub(crate) use stochastic::has_notch_parameters;
#[cfg(feature = "hdf5")]
pub(crate) use summary::TableSummary;
pub(crate) use summary::describe;

#[cfg(test)]
mod tests;
