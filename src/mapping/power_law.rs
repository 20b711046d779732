//! The spectrum that a map assumes.

/// The spectral shape H(f) = (f/f_ref)^(α−3) of the strain power of a background with Ω ∝ f^α (eq. 7 of the paper).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PowerLaw {
    pub(crate) alpha: f64,
    pub(crate) f_ref: f64,
}

impl PowerLaw {
    pub(crate) fn shape(self, frequency_hz: f64) -> f64 {
        (frequency_hz / self.f_ref).powf(self.alpha - 3.0)
    }
}
