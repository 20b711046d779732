//! What every result has: where it came from, its summary, its files and its table.

#[cfg(feature = "cli")]
mod document;
#[cfg(feature = "cli")]
mod findings;
mod outcome;
#[cfg(feature = "pictures")]
mod plots;
#[cfg(feature = "cli")]
mod presentation;
#[cfg(feature = "cli")]
pub(crate) mod quoting;
mod summary;
#[cfg(feature = "cli")]
pub mod text;

#[cfg(feature = "cli")]
pub use document::{Document, Image};
#[cfg(feature = "cli")]
pub use findings::{File, Findings, REPORT_FILE};
pub use outcome::Outcome;
#[cfg(feature = "pictures")]
pub(crate) use plots::{credited, drawn, with_bands};
#[cfg(feature = "cli")]
pub(crate) use presentation::{Picture, Presentation};
pub(crate) use summary::{
    NamedInput, Provenance, data_kind, labelled_csv, labelled_csv_with, source_label, summary_json,
};
