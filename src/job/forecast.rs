//! What a network will see.
//!
//! ```
//! use skyhum::estimate::forecast::Feature;
//! use skyhum::job::{Job, Simulation, forecast::Forecast};
//!
//! let mut simulation = Simulation::new("O5");
//! simulation.sky = skyhum::simulate::Sky::Dipole { ra: 168.0, dec: -7.0 };
//! let mut job = Job::default();
//! (job.simulation, job.forecast) = (Some(simulation), Some(Forecast::default()));
//! job.nside = skyhum::sky::Nside::new(4)?;
//!
//! assert_eq!(job.run_forecast(skyhum::Progress::NONE)?.results.first, Some(Feature::Monopole));
//! # Ok::<(), skyhum::Error>(())
//! ```

use crate::analyses::forecast;
use crate::estimate::forecast::Prospects;
use crate::output::Outcome;
use crate::source::simulated_network;
pub use crate::spec::Forecast;
use crate::spec::{CheckedJob, Job, JobKind};
use crate::{Progress, Result};

impl Job {
    /// Forecasts what the network of the job's simulation sees of its sky. No noise is drawn. A sky with no spectrum
    /// of its own gets α = 0.
    pub fn run_forecast(&self, progress: Progress) -> Result<Outcome<Prospects>> {
        run(&CheckedJob::of_kind(self, JobKind::Forecast)?, progress)
    }
}

pub(super) fn run(job: &CheckedJob, progress: Progress) -> Result<Outcome<Prospects>> {
    forecast::run(simulated_network(job)?, progress)
}
