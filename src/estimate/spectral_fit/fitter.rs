//! What a fit of the spectrum starts from.

use super::{Fit, MeasuredBand};

/// Fits models to bands, of which there is at least one.
pub(crate) struct Fitter<'a> {
    pub(crate) bands: &'a [MeasuredBand],
    pub(crate) settings: &'a Fit,
    pub(crate) f_ref: f64,
    /// Ω(f)/Ω(f_ref) of compact binaries.
    pub(crate) binaries: &'a dyn Fn(f64) -> f64,
}
