//! Fits beyond the eigenmode map: non-negative maps, point sources, one sky for all bands, spectral components
//! and templates.
//!
//! ```
//! use skyhum::job::sky_fit::SkyFit;
//! use skyhum::job::{Job, Simulation};
//! use skyhum::simulate::{PointSource, Sky};
//! use skyhum::sky::Nside;
//!
//! let mut simulation = Simulation::new("O3");
//! simulation.sky = Sky::Sources { sources: vec![PointSource::new(45.0, 30.0)] };
//! let mut fit = SkyFit::default();
//! fit.sources = 1;
//! let mut job = Job::default();
//! (job.simulation, job.sky_fit) = (Some(simulation), Some(fit));
//! (job.alphas, job.nside, job.f_max) = (vec![0.0], Nside::new(2)?, Some(100.0));
//!
//! let report = job.run(&[], skyhum::Progress::NONE)?;
//! let source = report.sky_fit.unwrap().summary.maps[0].sources[0];
//! assert!((source.ra - 45.0).abs() < 0.01 && (source.dec - 30.0).abs() < 0.01);
//! # Ok::<(), skyhum::Error>(())
//! ```

pub use crate::analyses::sky_fit::{Component, MapFit, SkyFitReport, SkyFitSummary};
pub use crate::estimate::sky_fit::{
    FoundSource, JointBand, JointFit, NonnegativeFit, Region, Template, TemplateAmplitude, TemplateFit,
};
pub use crate::spec::{SkyFit, Solver};
