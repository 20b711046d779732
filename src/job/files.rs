//! Finding and reading a job's files.

use std::path::{Path, PathBuf};

use crate::formats::inputs::{DataSet, FileTree};
use crate::source::{self, Loaded, SpectrumInput};
use crate::spec::Job;
use crate::{Progress, Result};

impl Job {
    /// Opens the job's inputs: each by its hash among the files and folders of `places`, or else at its own path,
    /// taken from `base`.
    pub fn locate(
        &self,
        tree: &dyn FileTree,
        base: &Path,
        places: &[PathBuf],
        progress: Progress,
    ) -> Result<Vec<DataSet>> {
        source::locate(self, tree, base, places, progress)
    }

    /// Reads the job's published spectra, which it finds as [`Job::locate`] finds data sets.
    pub fn locate_spectra(
        &self,
        tree: &dyn FileTree,
        base: &Path,
        places: &[PathBuf],
    ) -> Result<Vec<SpectrumInput>> {
        source::locate_spectra(self, tree, base, places)
    }

    /// Checks, without reading any data, that the job has something to map in its frequency range.
    pub fn check_data(&self, sets: &[DataSet]) -> Result<()> {
        self.check().and_then(|()| source::check_data(self, sets))
    }

    /// Reads `sets`, each once. They are the job's inputs in order, or become them if it lists none.
    ///
    /// Adaptive bands need a look at the weights first, which are a third of a folded file.
    pub fn load(&self, sets: &[DataSet], progress: Progress) -> Result<Loaded> {
        self.check().and_then(|()| source::load(self, sets, progress))
    }
}

#[cfg(feature = "cli")]
impl crate::spec::CheckedJob {
    /// Checks the data and the job's size before any long work. Returns about the most bytes that it will take, which
    /// may not exceed those `available`.
    pub fn check_before_running(
        &self,
        available: Option<u64>,
        given: source::Given,
        options: crate::analyses::maps::Options,
        progress: Progress,
    ) -> Result<u64> {
        source::check_given(self, given)?;
        crate::analyses::maps::check_size(self, given.sets, options, available, progress)
    }

    /// Goes as far as is possible without long work, and returns the notes that there are by then.
    pub fn rehearse(&self, given: source::Given) -> Result<Vec<String>> {
        source::rehearse(self, given)
    }
}
