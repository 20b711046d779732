//! The part of a job that fits more than the eigenmode map.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::ensure_setting;
use crate::estimate::sky_fit::Template;

const MAX_SOURCES: usize = 50;
const MAX_TEMPLATES: usize = 16;

/// What to fit to the sky beyond the eigenmode map.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SkyFit {
    /// How each clean map is made.
    pub solver: Solver,
    /// Look for up to this many point sources in each map, on or off its pixels.
    pub sources: usize,
    /// Fit one sky and an amplitude for each of the job's bands together.
    pub joint: bool,
    /// Take the job's spectral indices as components that are there together, and separate their maps.
    pub separate: bool,
    /// Skies whose amplitudes are fitted together, in each map.
    pub templates: Vec<Template>,
}

/// A way to deconvolve the dirty map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Solver {
    /// Invert the Fisher matrix on the modes above the threshold.
    #[default]
    Eigenmodes,
    /// Least squares with no pixel below zero.
    Nonnegative,
}

impl SkyFit {
    /// Whether it uses a map's modes below the threshold, which must then be exact too.
    pub(crate) fn needs_weak_modes(&self) -> bool {
        self.solver == Solver::Nonnegative || self.separate
    }

    pub(crate) fn check(&self) -> Result<()> {
        ensure_setting!(self.sources <= MAX_SOURCES, "a search is limited to {MAX_SOURCES} sources");
        ensure_setting!(
            self.templates.len() <= MAX_TEMPLATES,
            "a fit is limited to {MAX_TEMPLATES} templates"
        );
        for (index, template) in self.templates.iter().enumerate() {
            template.check()?;
            let is_same = |other: &Template| other.sky == template.sky && other.alpha == template.alpha;
            ensure_setting!(
                !self.templates[..index].iter().any(is_same),
                "the template {:?} is given twice",
                template.name
            );
        }
        Ok(())
    }
}
