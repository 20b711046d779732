//! What all the maps and fits of one run have in common.

use crate::Progress;
use crate::simulate::{DrawnSky, Observations};
use crate::sky::Nside;

pub(crate) struct Scene<'a> {
    pub(crate) observations: &'a Observations,
    /// A simulation's skies; real data have none.
    pub(crate) skies: &'a [DrawnSky],
    /// The seed of a simulation's noise, if it has any.
    pub(crate) noise_seed: Option<u64>,
    /// The finest resolution.
    pub(crate) nside: Nside,
    pub(crate) f_ref: f64,
    /// The strain power ∫P dΘ that makes Ω = 1 at the reference frequency.
    pub(crate) unit_power: f64,
    pub(crate) progress: Progress<'a>,
}

impl Scene<'_> {
    /// Ω(f) of all the skies together, in a map that assumes the index `alpha`.
    pub(crate) fn injected_omega(&self, frequency_hz: f64, alpha: f64) -> f64 {
        self.skies.iter().map(|sky| sky.omega * sky.spectrum(alpha).relative(frequency_hz, self.f_ref)).sum()
    }
}
