//! The strain that a file holds, whatever its format.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Arc, Mutex, PoisonError};

use crate::data::fold::{StrainInfo, StrainReader};
use crate::formats::ReadAt;
use crate::{Result, parallel};

/// For each thread: the file that it has just left, of each detector.
const RECENT_FILES_PER_THREAD: usize = 4;

/// The strain in a file, known without reading its samples.
#[derive(Default)]
pub(crate) struct FileStrain {
    pub(crate) taken: Vec<Series>,
    /// The names of the other channels.
    pub(crate) left_out: Vec<String>,
    /// What was assumed. They do not name the file, so that many files give one note.
    pub(crate) notes: BTreeSet<String>,
    /// Whether the file says that some of what was taken is simulated.
    pub(crate) simulated: bool,
}

/// An unbroken stretch of one channel.
pub(crate) struct Series {
    pub(crate) info: StrainInfo,
    pub(crate) samples: Box<dyn Samples>,
}

/// Where in its file the samples of a series are. It does not hold the file open.
pub(crate) trait Samples: Send + Sync {
    fn open<'a>(&'a self, source: Arc<dyn ReadAt>, recent: &'a RecentFiles) -> Result<Box<StrainReader<'a>>>;
}

/// Keeps what was learnt of the files that were closed last, since a fold often returns to them. To keep it for
/// all the files of a run would take gigabytes.
#[derive(Default)]
pub(crate) struct RecentFiles(Mutex<VecDeque<Arc<dyn Send + Sync>>>);

impl RecentFiles {
    pub(super) fn keep(&self, learnt: Arc<dyn Send + Sync>) {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.retain(|other| !Arc::ptr_eq(other, &learnt));
        kept.push_front(learnt);
        kept.truncate(RECENT_FILES_PER_THREAD * parallel::threads());
    }
}
