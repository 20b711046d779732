//! The spectrum that a map assumes.

/// The spectral shape H(f) = (f/f_ref)^(α−3) of the strain power of a background with Ω ∝ f^α (eq. 7 of the paper).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PowerLaw {
    pub(crate) alpha: f64,
    pub(crate) f_ref: f64,
    /// Where its Ω is quoted. A band's is at its own mean frequency, with its power still given as if Ω were the same at `f_ref`.
    pub(crate) pivot_hz: f64,
}

impl PowerLaw {
    pub(crate) fn new(alpha: f64, f_ref: f64) -> Self {
        Self { alpha, f_ref, pivot_hz: f_ref }
    }

    /// Ω(f) over the Ω that is quoted.
    pub(crate) fn relative(self, frequency_hz: f64) -> f64 {
        (frequency_hz / self.pivot_hz).powf(self.alpha)
    }

    pub(crate) fn shape(self, frequency_hz: f64) -> f64 {
        (frequency_hz / self.f_ref).powf(self.alpha - 3.0) * self.relative(self.f_ref)
    }
}
