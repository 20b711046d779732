//! A [`Job`] says all that decides a result, and running it gives a [`Report`].
//!
//! ```
//! use skyhum::job::{Job, Simulation};
//! use skyhum::simulate::{PointSource, Sky};
//! use skyhum::sky::Nside;
//!
//! let mut simulation = Simulation::new("O3");
//! simulation.sky = Sky::Sources { sources: vec![PointSource::new(45.0, 30.0)] };
//! let mut job = Job::default();
//! (job.simulation, job.alphas, job.nside) = (Some(simulation), vec![0.0], Nside::new(4)?);
//!
//! let report = job.run(&[], skyhum::Progress::NONE)?;
//! let peak = report.maps[0].summary.peaks.radiometer;
//! assert!((peak.ra - 45.0).abs() < 15.0 && (peak.dec - 30.0).abs() < 15.0);
//! # Ok::<(), skyhum::Error>(())
//! ```

mod analysis;
#[doc(hidden)]
pub mod beam;
mod edges;
mod example;
mod export;
pub mod fit;
#[cfg(feature = "hdf5")]
pub mod fold;
pub mod forecast;
mod injection;
mod input;
pub mod isotropic;
mod kind;
mod left_out;
mod link;
mod load;
mod locate;
mod observations;
mod outcome;
#[cfg(feature = "pictures")]
mod pictures;
mod report;
#[cfg(feature = "hdf5")]
mod simulated_files;
mod simulation;
mod size;
pub mod sky_fit;
mod solved;
mod spec;
mod stages;
pub mod target;
#[cfg(test)]
mod tests;

pub use analysis::{Analysis, Options};
pub use input::{Input, NotchChoice};
pub use kind::JobKind;
pub use link::Link;
pub use load::{Loaded, digest_plan};
pub use outcome::Outcome;
pub use report::{Injected, Layer, MapReport, MapSummary, Peaks, Report};
#[cfg(feature = "hdf5")]
pub use simulated_files::SimulatedFiles;
pub use simulation::{ExtraSky, NetworkChoice, Simulation};
pub use spec::{Bands, Example, Job};

pub use crate::simulate::spelling::parse_alpha;
