//! A network's weight in frequency and in sidereal time.

use serde::{Deserialize, Serialize};

use super::{Curve, DAY_S, DutyCycle, NoiseCurve};
use crate::detector::{Detector, Pair};
use crate::error::ensure_setting;
use crate::{Error, Result};

const MAX_PAIRS: usize = 64;
/// From under a second to some centuries.
const DAYS: std::ops::RangeInclusive<f64> = 1e-5..=1e5;

/// A built-in list of notches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum NotchList {
    /// The pair's notches in the O3 isotropic search.
    O3,
}

/// One pair in one run. Its weight in a bin Δf wide, over a share s of the sidereal day at the angle θ, is
/// W = `weight_density`(f)·Δf·`duty`(θ)·s.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PairSensitivity {
    /// The observing run, such as `O3`.
    pub run: String,
    /// The detectors.
    pub pair: Pair,
    /// How long both observed together.
    pub days: f64,
    /// Σ_t W per hertz, in strain⁻⁴ Hz, before any notch.
    pub weight_density: Curve,
    /// How that time is spread over the sidereal day.
    pub duty: DutyCycle,
    /// The notches that go with the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub notches: Option<NotchList>,
}

impl PairSensitivity {
    /// A pair with no notches whose time is spread evenly.
    pub fn new(run: &str, pair: Pair, days: f64, weight_density: Curve) -> Self {
        Self { run: run.to_owned(), pair, days, weight_density, duty: DutyCycle::default(), notches: None }
    }

    /// The ideal density 2T/(P₁P₂), over as much of `band_hz` as both curves cover.
    pub fn from_noise(
        run: &str,
        pair: Pair,
        noise: [&NoiseCurve; 2],
        days: f64,
        band_hz: [f64; 2],
    ) -> Result<Self> {
        let mut sensitivity = Self::from_cell_means(run, pair, noise, days, band_hz)?;
        let rows_hz =
            noise.iter().flat_map(|curve| curve.psd().points()).map(|&[frequency_hz, _]| frequency_hz);
        sensitivity.weight_density =
            sensitivity.weight_density.with_integrals_of(ideal_density(noise, days), rows_hz)?;
        Ok(sensitivity)
    }

    /// Like [`Self::from_noise`], but a curve with many lines loses up to a sixth of its weight. Revision 1 of the
    /// presets was made so.
    #[doc(hidden)]
    pub fn from_cell_means(
        run: &str,
        pair: Pair,
        noise: [&NoiseCurve; 2],
        days: f64,
        band_hz: [f64; 2],
    ) -> Result<Self> {
        check_days(days)?;
        let [first, second] = noise.map(NoiseCurve::psd);
        let narrow = |[low, high]: [f64; 2], [from, to]: [f64; 2]| [low.max(from), high.min(to)];
        let common = narrow(narrow(first.band_hz(), second.band_hz()), band_hz);
        ensure_setting!(
            common[0] < common[1],
            "the noise curves of {pair} share no frequencies between {} and {} Hz",
            band_hz[0],
            band_hz[1]
        );
        Ok(Self::new(run, pair, days, Curve::averaged(common, ideal_density(noise, days))?))
    }
}

fn ideal_density([first, second]: [&NoiseCurve; 2], days: f64) -> impl Fn(f64) -> f64 {
    move |f| 2.0 * days * DAY_S / (first.psd().at(f) * second.psd().at(f))
}

/// Pairs of detectors with their sensitivities. A pair appears once for each run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Network {
    pub(super) name: String,
    pub(super) pairs: Vec<PairSensitivity>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    name: String,
    pairs: Vec<PairSensitivity>,
}

impl Network {
    /// Checks that there are pairs, and none twice in one run.
    pub fn new(name: &str, pairs: Vec<PairSensitivity>) -> Result<Self> {
        ensure_setting!(!pairs.is_empty(), "a network needs at least two detectors that observe together");
        ensure_setting!(pairs.len() <= MAX_PAIRS, "{} pairs are past the limit of {MAX_PAIRS}", pairs.len());
        for (index, PairSensitivity { run, pair, days, .. }) in pairs.iter().enumerate() {
            check_days(*days)?;
            let same = |other: &PairSensitivity| {
                other.run == *run && other.pair.detectors().iter().all(|one| pair.detectors().contains(one))
            };
            ensure_setting!(
                !pairs[..index].iter().any(same),
                "the network has {pair} twice in the run {run:?}"
            );
        }
        Ok(Self { name: name.to_owned(), pairs })
    }

    /// Every pair of these detectors, observing together for `days`, from 1 Hz to 16 kHz where the curves reach.
    pub fn from_noise_curves(noise: &[(Detector, NoiseCurve)], days: f64) -> Result<Self> {
        const NAME: &str = "custom";
        let mut sorted: Vec<_> = noise.iter().collect();
        sorted.sort_by_key(|(detector, _)| *detector);
        if let Some([(twice, _), _]) = sorted.array_windows().find(|[a, b]| a.0 == b.0) {
            return Err(Error::Setting(format!("{twice} has two noise curves")));
        }
        let mut pairs = Vec::new();
        for (index, (first, first_noise)) in sorted.iter().enumerate() {
            for (second, second_noise) in &sorted[index + 1..] {
                let (pair, noise) = (Pair::new(*first, *second)?, [first_noise, second_noise]);
                pairs.push(PairSensitivity::from_noise(NAME, pair, noise, days, [1.0, 16_384.0])?);
            }
        }
        Self::new(NAME, pairs)
    }

    /// Its name. A preset's holds its revision and any choice of detectors, as in `O3.r1:HL`, and
    /// [`Network::preset`] of that name is the same network for good.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each pair in each run.
    pub fn pairs(&self) -> &[PairSensitivity] {
        &self.pairs
    }

    /// The detectors that take part.
    pub fn detectors(&self) -> Vec<Detector> {
        let takes_part = |one: &Detector| self.pairs.iter().any(|each| each.pair.detectors().contains(one));
        Detector::ALL.iter().copied().filter(takes_part).collect()
    }

    /// The lowest and the highest frequency at which any pair has weight.
    pub fn band_hz(&self) -> [f64; 2] {
        let bands = self.pairs.iter().map(|each| each.weight_density.band_hz());
        bands.fold([f64::INFINITY, 0.0], |[low, high], [from, to]| [low.min(from), high.max(to)])
    }

    /// The observing time: the coincident days, over all runs, of the pair that has most.
    pub fn days(&self) -> f64 {
        let days_of =
            |pair: Pair| self.pairs.iter().filter(|each| each.pair == pair).map(|each| each.days).sum();
        self.pairs.iter().map(|each| days_of(each.pair)).fold(0.0, f64::max)
    }

    /// The network with all times stretched so that [`Network::days`] is `days`. Its name stays.
    pub fn with_days(mut self, days: f64) -> Result<Self> {
        check_days(days)?;
        let factor = days / self.days();
        for each in &mut self.pairs {
            each.days *= factor;
            each.weight_density = each.weight_density.scaled(factor)?;
        }
        Self::new(&self.name, self.pairs)
    }

    /// The pairs among these detectors only.
    pub fn with_detectors(mut self, detectors: &[Detector]) -> Result<Self> {
        let own = self.detectors();
        if let Some(absent) = detectors.iter().find(|one| !own.contains(one)) {
            let own: Vec<_> = own.iter().map(Detector::to_string).collect();
            return Err(Error::Setting(format!("{} has no {absent}; it has {}", self.name, own.join(", "))));
        }
        self.pairs.retain(|each| each.pair.detectors().iter().all(|one| detectors.contains(one)));
        if self.detectors() != own {
            let letters: String =
                self.detectors().iter().filter_map(|one| one.to_string().chars().next()).collect();
            self.name = format!("{}:{letters}", self.name.split(':').next().unwrap_or_default());
        }
        Self::new(&self.name, self.pairs)
    }
}

fn check_days(days: f64) -> Result<()> {
    ensure_setting!(DAYS.contains(&days), "the observing time must be from 1e-5 to 1e5 days, but is {days}");
    Ok(())
}

impl TryFrom<Unchecked> for Network {
    type Error = Error;

    fn try_from(Unchecked { name, pairs }: Unchecked) -> Result<Self> {
        Self::new(&name, pairs)
    }
}
