//! A simulated sky, once its pattern is drawn.

use super::{Pattern, Sky, Spectrum};
use crate::sky::Nside;

/// One of a simulation's skies, drawn.
#[derive(Clone)]
pub(crate) struct DrawnSky {
    /// All that decides the pattern.
    pub(crate) recipe: (Sky, Nside, bool, u64),
    pub(crate) pattern: Pattern,
    /// None for the one that each map assumes.
    pub(crate) spectrum: Option<Spectrum>,
    pub(crate) omega: f64,
}

impl DrawnSky {
    /// Its spectrum in a map that assumes the index `alpha`.
    pub(crate) fn spectrum(&self, alpha: f64) -> Spectrum {
        self.spectrum.clone().unwrap_or(Spectrum::PowerLaw { alpha })
    }
}
