//! The fits beyond the eigenmode map.

mod components;
mod joint;
mod nonnegative;
mod routes;
mod sources;
mod templates;

use super::*;

use crate::job::ExtraSky;
use crate::job::sky_fit::{SkyFit, SkyFitSummary, Solver, Template};
use crate::simulate::{PointSource, Spectrum};
use crate::testing::{mean_and_spread, relative_error};

impl Job {
    fn fitting(mut self, change: impl FnOnce(&mut SkyFit)) -> Self {
        change(self.sky_fit.get_or_insert_default());
        self
    }

    fn and_sky(self, sky: Sky, alpha: f64, omega: f64) -> Self {
        self.with(|simulation| {
            simulation.extra_skies.push(ExtraSky::new(sky, Spectrum::PowerLaw { alpha }, omega))
        })
    }

    /// With a first sky of index 0, and a component for each of `alphas`.
    fn separating(self, alphas: &[f64]) -> Self {
        Self { alphas: alphas.to_vec(), ..self }
            .with(|simulation| simulation.spectrum = Some(Spectrum::PowerLaw { alpha: 0.0 }))
            .fitting(|fit| fit.separate = true)
    }
}

impl Analysis {
    fn fits(&mut self, job: &Job) -> SkyFitSummary {
        self.maps(job).sky_fit.unwrap().summary
    }
}

/// Checks that independent `pulls` have mean 0 and spread 1, each within three standard errors.
#[track_caller]
fn assert_standard(what: &str, pulls: &[f64]) {
    let ((mean, spread), count) = (mean_and_spread(pulls), pulls.len() as f64);
    println!("{what}: {count} errors in σ have mean {mean:.2} and spread {spread:.2}");
    assert!(mean.abs() < 3.0 / count.sqrt() && (spread - 1.0).abs() < 3.0 / (2.0 * count).sqrt(), "{what}");
}
