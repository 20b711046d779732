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

#[doc(hidden)]
pub mod beam;
mod files;
pub mod fit;
#[cfg(feature = "hdf5")]
pub mod fold;
pub mod forecast;
pub mod isotropic;
mod maps;
pub mod sky_fit;
pub mod target;
#[cfg(test)]
mod tests;

pub use maps::Analysis;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use crate::analyses::maps::note_on_lines_file;
pub use crate::analyses::maps::{Injected, Layer, MapReport, MapSummary, Options, Peaks, Report};
pub use crate::output::Outcome;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use crate::output::{Document, File, Findings, Image, REPORT_FILE, text};
pub use crate::simulate::spelling::parse_alpha;
#[cfg(feature = "hdf5")]
pub use crate::source::SimulatedFiles;
pub use crate::source::{Loaded, digest_plan};
pub use crate::spec::{
    BandAlpha, Bands, Example, ExtraSky, Input, Job, JobKind, Link, NetworkChoice, NotchChoice, Simulation,
};
#[doc(hidden)]
pub use crate::{source::Given, spec::CheckedJob};

/// What each [`JobKind`] gives.
#[cfg(feature = "hdf5")]
#[doc(hidden)]
pub enum Results {
    Maps(Report),
    Isotropic(isotropic::IsotropicReport),
    Fit(Outcome<crate::estimate::spectral_fit::SpectralFit>),
    Target(Outcome<crate::estimate::narrowband::Narrowband>),
    Forecast(Outcome<crate::estimate::forecast::Prospects>),
}

#[cfg(feature = "cli")]
impl Results {
    /// What they all offer, with the runner's own `notes` before theirs.
    pub fn findings(&mut self, notes: &[String]) -> crate::Result<Findings<'_>> {
        macro_rules! of {
            ($results:ident) => {{
                $results.notes.splice(0..0, notes.to_vec());
                $results.presentation()?.findings(&$results.job, &$results.notes, $results.summary_json()?)
            }};
        }
        match self {
            Self::Maps(report) => {
                report.notes.extend(report.note_on_lines_file());
                of!(report)
            }
            Self::Isotropic(report) => of!(report),
            Self::Fit(outcome) => of!(outcome),
            Self::Target(outcome) => of!(outcome),
            Self::Forecast(outcome) => of!(outcome),
        }
    }
}

#[cfg(feature = "hdf5")]
impl CheckedJob {
    /// Resolves the job's data and analyses them. A new kind of job does not compile until it is connected here.
    pub fn execute(
        &self,
        given: Given,
        options: Options,
        progress: crate::Progress,
    ) -> crate::Result<Results> {
        Ok(match self.kind() {
            JobKind::Maps => Results::Maps(maps::run(self, given, options, progress)?),
            JobKind::Isotropic => Results::Isotropic(isotropic::run(self, given.spectra)?),
            JobKind::Fit => Results::Fit(fit::run(self, given, progress)?),
            JobKind::Target => Results::Target(target::run(self, given.sets, progress)?),
            JobKind::Forecast => Results::Forecast(forecast::run(self, progress)?),
        })
    }
}
