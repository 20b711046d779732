//! From strain files, and folds made earlier, to folded files.

mod folds;
mod inputs;
mod plan;
mod quality;
mod record;

pub use folds::Folds;
#[cfg(feature = "cli")]
pub use inputs::stretch::Stretch;
pub use inputs::{FoldInputs, SharedTree};
pub use plan::{FoldOutlook, FoldPlan};
#[cfg(feature = "cli")]
pub use quality::{QUALITY_FILE, quality_file_names};
