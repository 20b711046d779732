//! What every result has: where it came from, its summary, its files and its table.

#[cfg(feature = "cli")]
mod findings;
mod outcome;
#[cfg(feature = "pictures")]
mod plots;
mod summary;
#[cfg(feature = "cli")]
pub mod text;

#[cfg(feature = "cli")]
pub use findings::{File, Findings};
#[cfg(feature = "cli")]
pub(crate) use findings::{Files, Presentation, pictures_and_tables};
pub use outcome::Outcome;
#[cfg(feature = "pictures")]
pub(crate) use plots::{PlottedBand, credited, drawn, with_bands};
pub(crate) use summary::{NamedInput, Provenance, labelled_csv, source_label, summary_json};
