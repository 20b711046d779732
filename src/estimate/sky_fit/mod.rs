//! The mathematics of the fits beyond the eigenmode map.

mod algebra;
mod chart;
mod delays;
mod gridded;
mod joint;
mod joint_bands;
mod mixture;
mod nonnegative;
mod points;
mod results;
mod search;
mod separation;
mod slopes;
mod subspace;
mod template;
mod template_fit;
mod trials;

pub(crate) use algebra::{Cholesky, dot};
pub(crate) use chart::Chart;
pub(crate) use delays::{DelaySums, NormalEquations};
pub(crate) use gridded::GriddedBand;
pub(crate) use joint::{BandData, BandFishers, JointSolution};
pub(crate) use joint_bands::{JointBands, JointSky};
pub(crate) use mixture::Mixture;
pub(crate) use nonnegative::nonnegative_map;
pub(crate) use points::{PointErrors, PointFit};
pub use results::{FoundSource, JointBand, JointFit, NonnegativeFit, Region, TemplateAmplitude, TemplateFit};
pub(crate) use search::Search;
pub(crate) use separation::{CrossFishers, Others, Separated};
pub(crate) use slopes::{BandLevel, band_slopes};
pub use template::Template;
pub(crate) use template_fit::{fit_templates, grid_warning};
pub(crate) use trials::{SkyTrials, principal_spreads};
