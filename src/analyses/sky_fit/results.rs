//! The fits to the sky in a report.

use serde::{Deserialize, Serialize};

use crate::analyses::maps::{Layer, MapReport, MapSummary};
use crate::estimate::OmegaEstimate;
use crate::estimate::sky_fit::{FoundSource, JointFit, NonnegativeFit, TemplateFit};
use crate::sky::SkyMap;

/// The results of a job's [`SkyFit`](crate::job::sky_fit::SkyFit).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SkyFitReport {
    /// The numbers.
    pub summary: SkyFitSummary,
    /// The maps of each of the summary's components.
    pub components: Vec<MapReport>,
    /// The maps of the joint fit's sky, if there is one.
    pub joint_layers: Vec<(Layer, SkyMap)>,
}

/// `sky_fit` in `summary.json`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SkyFitSummary {
    /// One for each of the report's maps, in their order.
    pub maps: Vec<MapFit>,
    /// Null if it was not asked for, or if no sky stands above the noise; a note then says so.
    pub joint: Option<JointFit>,
    /// One for each spectral index, if they were separated.
    pub components: Vec<Component>,
}

/// The fits in one map.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MapFit {
    /// The map's name.
    pub name: String,
    /// About the clean map, if it is the non-negative one.
    pub nonnegative: Option<NonnegativeFit>,
    /// The most significant first. The search ends with the first that noise could well have made.
    pub sources: Vec<FoundSource>,
    /// The Ω of the isotropic sky that is fitted together with the sources.
    pub isotropic: Option<OmegaEstimate>,
    /// The templates' amplitudes.
    pub templates: Option<TemplateFit>,
}

/// One spectral component, with all the others allowed for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Component {
    /// Its map, named such as `component_3`.
    pub map: MapSummary,
    /// The Ω of a lone point source at the centre of the radiometer's highest pixel.
    pub peak_omega: OmegaEstimate,
    /// Its non-negative map and its point sources, if the job asks for them.
    pub fit: MapFit,
}
