//! Sky maps and Ω, for power laws or in bands.

mod cache;
#[cfg(feature = "cli")]
mod captions;
mod export;
#[cfg(feature = "fits")]
pub(super) mod fits_files;
mod layer;
mod memory;
mod notes;
mod options;
#[cfg(feature = "pictures")]
mod pictures;
#[cfg(feature = "cli")]
mod presentation;
mod report;
mod results;
mod run;
#[cfg(feature = "cli")]
mod size;

pub(crate) use cache::MapCache;
pub use layer::Layer;
pub(crate) use memory::MapMemory;
pub use options::Options;
#[cfg(feature = "cli")]
pub use presentation::note_on_lines_file;
pub use report::Report;
pub use results::{Injected, MapReport, MapSummary, Peaks};
pub(crate) use run::run;
#[cfg(feature = "cli")]
pub(crate) use size::check_size;
