//! The narrowband radiometer: the spectrum of a few directions.
//!
//! ```
//! # #[cfg(feature = "hdf5")] {
//! use skyhum::job::target::{Line, TargetSearch};
//! use skyhum::job::{Job, Simulation};
//!
//! let mut simulation = Simulation::new("O3");
//! simulation.sky = skyhum::simulate::Sky::None;
//! simulation.lines = vec![Line::new(150.0, 3e-25, &"sco-x1".parse()?)];
//! let mut job = Job::default();
//! (job.simulation, job.target) = (Some(simulation), Some(TargetSearch::default()));
//! (job.f_min, job.f_max) = (Some(149.0), Some(151.0));
//!
//! let sco_x1 = &job.run_target(&[], skyhum::Progress::NONE)?.results.targets[0];
//! assert_eq!(sco_x1.outliers[0].bin.frequency_hz, 150.0);
//! # }
//! # Ok::<(), skyhum::Error>(())
//! ```

pub use crate::spec::{Line, Target, TargetSearch};
#[cfg(feature = "hdf5")]
use crate::{
    Progress, Result,
    analyses::target,
    estimate::narrowband::Narrowband,
    formats::inputs::DataSet,
    output::Outcome,
    source::read_folded,
    spec::{CheckedJob, Job, JobKind},
};

#[cfg(feature = "hdf5")]
impl Job {
    /// Searches the directions of the job's `target`, at every frequency. `sets` are folded files, each of which is
    /// read once and never held in memory; a simulation needs none.
    pub fn run_target(&self, sets: &[DataSet], progress: Progress) -> Result<Outcome<Narrowband>> {
        run(&CheckedJob::of_kind(self, JobKind::Target)?, sets, progress)
    }
}

#[cfg(feature = "hdf5")]
pub(super) fn run(job: &CheckedJob, sets: &[DataSet], progress: Progress) -> Result<Outcome<Narrowband>> {
    let start = |grid| target::radiometer(job, grid);
    target::run(read_folded(job, sets, start, |sum, folded, plan| sum.add(folded, plan, progress))?)
}
