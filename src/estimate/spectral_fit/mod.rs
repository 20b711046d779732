//! Posteriors of models of the spectrum Ω(f).
//!
//! Each model is Ω times a shape. For one shape the likelihood of Ω is Gaussian and is integrated directly, so the
//! grid need cover only the parameters of the shape.

mod amplitude;
mod fitter;
mod grid;
mod measured;
mod measuring;
mod models;
mod results;
mod settings;
mod summaries;
#[cfg(test)]
mod tests;

pub(crate) use fitter::Fitter;
pub(crate) use measured::{MeasuredBand, shown_bands};
pub(crate) use measuring::measure_bands;
pub use results::{
    FittedBand, JointPosterior, Marginal, Model, ModelFit, OmegaLimits, Parameter, SpectralFit,
};
// Its public path is `job::fit::Fit`.
#[doc(hidden)]
pub use settings::Fit;
