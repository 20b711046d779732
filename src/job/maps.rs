//! Running jobs for maps, and keeping what the next one can use again.

#[cfg(feature = "hdf5")]
use crate::source::{Given, observe_sets};
use std::sync::Arc;

use crate::analyses::maps::{MapMemory, Options, Report};
use crate::analyses::sky_fit;
use crate::data::Digest;
use crate::sky::SkyMap;
use crate::source::{LastSimulation, observe};
use crate::spec::{CheckedJob, Job, JobKind};
use crate::{Progress, Result};

/// Runs jobs and remembers their eigenmodes, so that another threshold, sky, seed or loudness costs only a few
/// products of a matrix and a vector.
pub struct Analysis {
    pub(crate) simulation: LastSimulation,
    pub(crate) maps: MapMemory,
}

impl Job {
    /// Runs the job once. `digests` are its data, in order: see [`Job::load`]. A simulation or an example needs none.
    pub fn run(&self, digests: &[Arc<Digest>], progress: Progress) -> Result<Report> {
        Analysis::new(0).run(self, digests, Options::default(), progress)
    }
}

impl Analysis {
    /// An analysis that remembers about this many bytes. A map takes 2.4 MB at nside 8 and 38 MB at nside 16.
    pub fn new(memory_bytes: usize) -> Self {
        Self { simulation: LastSimulation::default(), maps: MapMemory::new(memory_bytes) }
    }

    /// Like [`Job::run`]. If the job lists no data, it is taken to mean all of `digests`.
    pub fn run(
        &mut self,
        job: &Job,
        digests: &[Arc<Digest>],
        options: Options,
        progress: Progress,
    ) -> Result<Report> {
        let job = CheckedJob::of_kind(job, JobKind::Maps)?;
        sky_fit::run(observe(&job, digests, &mut self.simulation)?, options, &mut self.maps, progress)
    }

    /// An eigenmode of a map of the last report, counted from the best measured.
    pub fn eigenmode(&self, map: usize, mode: usize) -> Result<SkyMap> {
        self.maps.eigenmode(map, mode)
    }

    /// How a source of unit power in one pixel shows, without noise, in the dirty map (scaled to 1 at the source)
    /// and in the clean map of the last report.
    pub fn point_spread(&self, map: usize, pixel: usize, threshold: f64) -> Result<[SkyMap; 2]> {
        self.maps.point_spread(map, pixel, threshold)
    }
}

#[cfg(feature = "hdf5")]
pub(super) fn run(job: &CheckedJob, given: Given, options: Options, progress: Progress) -> Result<Report> {
    sky_fit::run(observe_sets(job, given.sets, progress)?, options, &mut MapMemory::new(0), progress)
}
