//! What all the maps and fits of one run have in common.

use crate::Progress;
use crate::estimate::omega::OmegaEstimate;
use crate::mapping::Threshold;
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
    pub(crate) threshold: Threshold,
    pub(crate) l_max: usize,
    pub(crate) f_ref: f64,
    /// The strain power ∫P dΘ that makes Ω = 1 at the reference frequency.
    pub(crate) unit_power: f64,
    pub(crate) progress: Progress<'a>,
}

/// A seed, and one of its streams.
pub(crate) type NoiseStream = (u64, u64);

impl Scene<'_> {
    /// A strain power and its standard deviation, as Ω.
    pub(crate) fn omega(&self, [power, sigma]: [f64; 2]) -> OmegaEstimate {
        OmegaEstimate::new(power / self.unit_power, sigma / self.unit_power)
    }

    /// The seed of a simulation's noise with a band's `stream`; nothing if it has no noise.
    pub(crate) fn noise(&self, stream: u64) -> Option<NoiseStream> {
        self.noise_seed.map(|seed| (seed, stream))
    }

    /// Ω(f) of all the skies together, in a map that assumes the index `alpha`.
    pub(crate) fn injected_omega(&self, frequency_hz: f64, alpha: f64) -> f64 {
        self.skies.iter().map(|sky| sky.omega * sky.spectrum(alpha).relative(frequency_hz, self.f_ref)).sum()
    }
}
