//! From strain files, and folds made earlier, to folded files.
//!
//! ```no_run
//! use std::{fs::File, sync::Arc};
//!
//! use skyhum::Progress;
//! use skyhum::data::fold::FoldOptions;
//! use skyhum::formats::{inputs::Disk, text::folded_file_name};
//! use skyhum::job::fold::{FoldInputs, SharedTree};
//!
//! let inputs = FoldInputs::find(&(Arc::new(Disk) as SharedTree), &["strain"], &[])?;
//! let scratch = File::create_new("sums.tmp")?;
//! let folds = inputs.plan(&FoldOptions::default())?.run(scratch, Progress::NONE)?;
//! for fold in &folds.pairs {
//!     let mut file = File::create_new(folded_file_name(fold.settings().pair))?;
//!     folds.write(fold, &mut file, Progress::NONE)?;
//! }
//! # Ok::<(), skyhum::Error>(())
//! ```

pub use crate::analyses::fold::{FoldInputs, FoldOutlook, FoldPlan, Folds, SharedTree};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use crate::analyses::fold::{QUALITY_FILE, Stretch, quality_file_names};
