//! Text tables: spectra, noise curves, segment lists and notch lists.
//!
//! Each reader takes text from [`decode`](super::text::decode), and all of them find their numbers in the
//! same way.

mod cells;
mod csv;
mod kind;
mod notches;
mod readers;
mod rows;
mod titles;

pub use csv::{Cell, Csv};
pub use kind::{TableKind, TableSummary, describe};
pub use notches::read_notches;
pub use readers::{read_isotropic, read_noise_curve, read_segments, read_spectrum};

#[cfg(test)]
mod tests;
