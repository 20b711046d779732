//! The part of a job that describes simulated data.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::detector::sensitivity::Network;
use crate::error::ensure_setting;
use crate::simulate::{DrawnSky, Sky, Spectrum};
use crate::sky::Nside;
use crate::spec::Line;

/// Loud enough for the deconvolution of a pixel sky to stand well above the noise of O3 at any index.
const DEFAULT_OMEGA: f64 = 1e-3;
/// JavaScript's numbers hold whole values up to here.
const MAX_SEED: u64 = 1 << 53;
const MAX_EXTRA_SKIES: usize = 7;

/// A network, a sky and noise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Simulation {
    /// The observing time in days, in place of the network's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<f64>,
    /// The grid on whose pixel centres the sky lies; by default the job's up to 128, with a monopole smooth.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sky_nside: Option<Nside>,
    /// The whole sky's Ω at the reference frequency; by default the spectrum's own, or else 1e-3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omega: Option<f64>,
    /// The length of the segments of folded files and of a search toward targets, in seconds; by default 192.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub segment_s: Option<f64>,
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
    /// More skies that are there too, each with a spectrum of its own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<ExtraSky>>"))]
    pub extra_skies: Vec<ExtraSky>,
    /// Narrow lines, which only folded files and a search toward targets can hold.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Line>>"))]
    pub lines: Vec<Line>,
}

/// A sky beside a simulation's first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ExtraSky {
    /// Its Ω at the reference frequency.
    pub omega: f64,
    /// Its spectrum.
    pub spectrum: Spectrum,
    /// Where its power comes from.
    pub sky: Sky,
}

impl ExtraSky {
    /// A sky with this spectrum, and this Ω at the reference frequency.
    pub fn new(sky: Sky, spectrum: Spectrum, omega: f64) -> Self {
        Self { omega, spectrum, sky }
    }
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
    /// The length of the release's segments, in seconds.
    pub const SEGMENT_S: f64 = 192.0;

    /// Noise and a Gaussian field, seen by a preset network.
    pub fn new(preset: &str) -> Self {
        Self {
            days: None,
            sky_nside: None,
            omega: None,
            segment_s: None,
            seed: 0,
            noise: true,
            network: NetworkChoice::Preset(preset.to_owned()),
            spectrum: None,
            sky: Sky::Field { l_max: 8 },
            extra_skies: Vec::new(),
            lines: Vec::new(),
        }
    }

    pub(crate) fn check(&self, f_ref: f64) -> Result<()> {
        self.network()?;
        ensure_setting!(
            self.extra_skies.len() <= MAX_EXTRA_SKIES,
            "a simulation takes up to {MAX_EXTRA_SKIES} extra skies"
        );
        for (sky, spectrum, omega) in self.each_sky(f_ref) {
            sky.check()?;
            spectrum.iter().try_for_each(|spectrum| spectrum.check(f_ref))?;
            ensure_setting!((0.0..=1e6).contains(&omega), "the sky's Ω must be from 0 to 1e6, not {omega}");
        }
        if let Some(seconds) = self.segment_s {
            ensure_setting!(
                (8.0..=4096.0).contains(&seconds),
                "a segment must be from 8 to 4096 s long, not {seconds}"
            );
        }
        let limit = Sky::MAX_NSIDE;
        ensure_setting!(self.seed <= MAX_SEED, "the seed {} is past the limit of 2^53", self.seed);
        ensure_setting!(
            self.sky_nside.is_none_or(|nside| nside.get() <= limit),
            "a sky's nside is limited to {limit}"
        );
        Ok(())
    }

    /// The same simulation with nothing left to a default.
    pub(crate) fn settled(&self, f_ref: f64) -> Result<Self> {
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

    /// The first sky's Ω at the reference frequency.
    pub fn omega(&self, f_ref: f64) -> f64 {
        let of_spectrum = || self.spectrum.as_ref()?.own_omega(f_ref);
        if self.sky == Sky::None { 0.0 } else { self.omega.or_else(of_spectrum).unwrap_or(DEFAULT_OMEGA) }
    }

    /// Ω(f) of all the skies together, in a map that assumes the index `alpha`.
    pub fn total_omega(&self, frequency_hz: f64, alpha: f64, f_ref: f64) -> f64 {
        let assumed = Spectrum::PowerLaw { alpha };
        self.each_sky(f_ref)
            .map(|(_, spectrum, omega)| omega * spectrum.unwrap_or(&assumed).relative(frequency_hz, f_ref))
            .sum()
    }

    /// The first sky's spectrum in a map that assumes the index `alpha`.
    pub fn spectrum(&self, alpha: f64) -> Spectrum {
        self.spectrum.clone().unwrap_or(Spectrum::PowerLaw { alpha })
    }

    /// The grid on which the skies lie in a job of this `nside`, which for a radiometer may be finer than any sky.
    pub fn sky_grid(&self, nside: Nside) -> Nside {
        self.sky_nside.unwrap_or_else(|| Nside::new(Sky::MAX_NSIDE).map_or(nside, |finest| nside.min(finest)))
    }

    /// The first sky and then the extra ones. Any that is among the `earlier` is not drawn again.
    pub(crate) fn skies(&self, nside: Nside, f_ref: f64, earlier: &[DrawnSky]) -> Result<Vec<DrawnSky>> {
        let (nside, on_pixels) = (self.sky_grid(nside), self.sky_nside.is_some());
        let mut skies = Vec::new();
        for (index, (sky, spectrum, omega)) in (0..).zip(self.each_sky(f_ref)) {
            // An extra sky's seed is past any job's, so two random skies are never the same.
            let seed = if sky.is_random() { self.seed + 2 * MAX_SEED * index } else { 0 };
            let recipe = (sky.clone(), nside, on_pixels, seed);
            let pattern = match earlier.iter().find(|drawn| drawn.recipe == recipe) {
                Some(drawn) => drawn.pattern.clone(),
                None => sky.pattern(nside, on_pixels, seed)?,
            };
            skies.push(DrawnSky { recipe, pattern, spectrum: spectrum.cloned(), omega });
        }
        Ok(skies)
    }

    pub(crate) fn all_skies(&self) -> impl Iterator<Item = &Sky> {
        std::iter::once(&self.sky).chain(self.extra_skies.iter().map(|extra| &extra.sky))
    }

    fn each_sky(&self, f_ref: f64) -> impl Iterator<Item = (&Sky, Option<&Spectrum>, f64)> {
        let extra = self.extra_skies.iter().map(|ExtraSky { sky, spectrum, omega }| {
            (sky, Some(spectrum), if *sky == Sky::None { 0.0 } else { *omega })
        });
        std::iter::once((&self.sky, self.spectrum.as_ref(), self.omega(f_ref))).chain(extra)
    }
}
