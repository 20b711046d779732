//! From strain files, and folds made earlier, to folded files.

mod folds;
mod inputs;
mod plan;
mod record;

pub use folds::Folds;
pub use inputs::{FoldInputs, SharedTree};
pub use plan::{FoldOutlook, FoldPlan};

/// The dataset in which a folded file records what was dropped, and why.
const DROPPED: &str = "dropped_segments";
