//! The part of a job that describes simulated data.

use serde::{Deserialize, Serialize};

use super::Job;
use crate::Result;
use crate::data::FrequencyGrid;
use crate::data::published::{GRID, o3_notches};
use crate::detector::sensitivity::{Network, PairSensitivity};
use crate::error::ensure_setting;
use crate::simulate::{Pattern, SimulatedPair, Sky, Spectrum};
use crate::sky::Nside;

/// Loud enough for the deconvolution of a pixel sky to stand well above the noise of O3 at any index.
const DEFAULT_OMEGA: f64 = 1e-3;
/// JavaScript's numbers hold whole values up to here.
const MAX_SEED: u64 = 1 << 53;

/// A network, a sky and noise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Simulation {
    /// The observing time in days, in place of the network's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<f64>,
    /// The grid on whose pixel centres the sky lies; by default the job's, with a monopole smooth.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sky_nside: Option<Nside>,
    /// The whole sky's Ω at the reference frequency; by default the spectrum's own, or else 1e-3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omega: Option<f64>,
    /// The seed of the noise and of a random sky.
    #[cfg_attr(test, ts(type = "number"))]
    pub seed: u64,
    /// Whether there is noise.
    pub noise: bool,
    /// The detectors.
    pub network: NetworkChoice,
    /// The sky's spectrum; by default the one that each map assumes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spectrum: Option<Spectrum>,
    /// Where the power comes from.
    pub sky: Sky,
}

/// A network by name or in full.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a preset such as \"O3\" or \"O3:HL\", or a network with its name and pairs")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum NetworkChoice {
    /// A name for [`Network::preset`].
    Preset(String),
    /// Such as one from noise curves.
    Custom(Network),
}

impl Default for Simulation {
    fn default() -> Self {
        Self::new("O3")
    }
}

impl Simulation {
    /// Noise and a Gaussian field, seen by a preset network.
    pub fn new(preset: &str) -> Self {
        Self {
            days: None,
            sky_nside: None,
            omega: None,
            seed: 0,
            noise: true,
            network: NetworkChoice::Preset(preset.to_owned()),
            spectrum: None,
            sky: Sky::Field { l_max: 8 },
        }
    }

    pub(super) fn check(&self, f_ref: f64) -> Result<()> {
        self.network()?;
        self.sky.check()?;
        self.spectrum.iter().try_for_each(|spectrum| spectrum.check(f_ref))?;
        let (omega, limit) = (self.omega(f_ref), Sky::MAX_NSIDE);
        ensure_setting!((0.0..=1e6).contains(&omega), "the sky's Ω must be from 0 to 1e6, not {omega}");
        ensure_setting!(self.seed <= MAX_SEED, "the seed {} is past the limit of 2^53", self.seed);
        ensure_setting!(
            self.sky_nside.is_none_or(|nside| nside.get() <= limit),
            "a sky's nside is limited to {limit}"
        );
        Ok(())
    }

    /// The same simulation with nothing left to a default.
    pub(super) fn settled(&self, f_ref: f64) -> Result<Self> {
        let network = match &self.network {
            NetworkChoice::Preset(name) => NetworkChoice::Preset(Network::preset(name)?.name().to_owned()),
            custom => custom.clone(),
        };
        Ok(Self { network, omega: Some(self.omega(f_ref)), ..self.clone() })
    }

    /// The detectors and their sensitivities, for the observing time.
    pub fn network(&self) -> Result<Network> {
        let network = match &self.network {
            NetworkChoice::Preset(name) => Network::preset(name)?,
            NetworkChoice::Custom(network) => network.clone(),
        };
        match self.days {
            Some(days) => network.with_days(days),
            None => Ok(network),
        }
    }

    /// The whole sky's Ω at the reference frequency.
    pub fn omega(&self, f_ref: f64) -> f64 {
        let of_spectrum = || self.spectrum.as_ref()?.own_omega(f_ref);
        if self.sky == Sky::None { 0.0 } else { self.omega.or_else(of_spectrum).unwrap_or(DEFAULT_OMEGA) }
    }

    /// The sky's spectrum in a map that assumes the index `alpha`.
    pub fn spectrum(&self, alpha: f64) -> Spectrum {
        self.spectrum.clone().unwrap_or(Spectrum::PowerLaw { alpha })
    }

    pub(super) fn pattern(&self, job: &Job) -> Result<Pattern> {
        self.sky.pattern(self.sky_nside.unwrap_or(job.nside), self.sky_nside.is_some(), self.seed)
    }

    /// The network's pairs at the release's resolution, over the job's frequencies or else the release's.
    pub(super) fn pairs(&self, job: &Job) -> Result<Vec<SimulatedPair>> {
        let network = self.network()?;
        let ([low, high], [first, last]) = (job.range_hz(), network.band_hz());
        let low = if job.f_min.is_none() && job.edges().is_empty() { GRID.first_hz } else { low };
        let high = if high.is_finite() { high } else { GRID.last_hz() };
        let steps = [(low.max(first) / GRID.step_hz).ceil(), (high.min(last) / GRID.step_hz).floor()];
        ensure_setting!(
            steps[0] <= steps[1],
            "the frequency range is empty: the network has {first} to {last} Hz, and a simulation by default takes 20 to 1726 Hz"
        );
        let grid =
            FrequencyGrid::new(steps[0] * GRID.step_hz, GRID.step_hz, (steps[1] - steps[0]) as usize + 1)?;
        let pair = |each: &PairSensitivity| {
            let own = || each.notches.and_then(|_| o3_notches(each.pair));
            let notches = job.notch.for_pair(each.pair)?.or_else(own).unwrap_or_default();
            Ok(SimulatedPair::new(each, grid, &notches))
        };
        network.pairs().iter().map(pair).collect()
    }
}
