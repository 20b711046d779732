//! The results of a forecast, and the reach for power laws.

use serde::Serialize;

use crate::data::ALPHA_RANGE;
use crate::data::published::SpectrumBin;

/// The power-law integrated curve is the envelope of this many steps of α.
const ALPHA_STEPS: u32 = 320;

/// A network's sensitivity after its observing time, and its prospects for one sky.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Prospects {
    /// The observing time: the coincident days of the pair that has most.
    pub days: f64,
    /// The expected signal-to-noise ratio that counts as a detection.
    pub snr: f64,
    /// The sky's Ω at the reference frequency.
    pub omega: f64,
    /// The search for an isotropic background, on this sky.
    pub monopole: Detection,
    /// The search for the part of this sky that no isotropic background mimics, with its pattern known.
    pub anisotropy: Detection,
    /// Which is detected sooner; neither if the sky is empty.
    pub first: Option<Feature>,
    /// The error of an isotropic Ω for each of the job's spectral indices.
    pub power_laws: Vec<PowerLawReach>,
    /// The power-law integrated curve, as hertz and Ω: a power law that touches it has the SNR of a detection.
    pub integrated_curve: Vec<[f64; 2]>,
    /// The sky's Ω(f) at the same frequencies.
    pub sky_curve: Vec<[f64; 2]>,
    /// One entry for each l from 0, for the sky's spectrum.
    pub multipoles: Vec<MultipoleNoise>,
}

/// Something to detect in a sky.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Feature {
    /// That there is a background.
    Monopole,
    /// That it is not the same in every direction.
    Anisotropy,
}

/// How a search fares on a sky.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Detection {
    /// The expected signal-to-noise ratio after the observing time.
    pub snr: f64,
    /// The observing time that a detection needs; none if no time is enough.
    pub days: Option<f64>,
}

/// How well an isotropic power law is measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PowerLawReach {
    /// The spectral index.
    pub alpha: f64,
    /// The standard deviation of Ω at the reference frequency.
    pub sigma: f64,
}

/// Angular power at one l, in the square of a map's unit, strain² Hz⁻¹ sr⁻¹.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MultipoleNoise {
    /// The degree.
    pub l: usize,
    /// The noise that a map will have: all multipoles are fitted together, over the kept modes.
    pub n_l: f64,
    /// The noise if each harmonic is fitted alone, (2l + 1)/Σ_m Γ_lm,lm, which no threshold changes.
    pub n_l_alone: f64,
    /// The sky's own Σ_m P_lm²/(2l + 1).
    pub c_l: f64,
}

impl Detection {
    /// For a search that expects `snr` after `days`. It grows as the square root of the time.
    pub(crate) fn new(snr: f64, days: f64, wanted_snr: f64) -> Self {
        let needed = days * (wanted_snr / snr).powi(2);
        Self { snr, days: (snr > 0.0 && needed.is_finite()).then_some(needed) }
    }
}

/// The standard deviation of Ω(`f_ref`) for a power law, given the errors of Ω(f).
pub(crate) fn power_law_sigma(errors: &[SpectrumBin], alpha: f64, f_ref: f64) -> f64 {
    errors
        .iter()
        .map(|bin| bin.weight() * (bin.frequency_hz / f_ref).powf(2.0 * alpha))
        .sum::<f64>()
        .powf(-0.5)
}

/// At each frequency, the highest of all the power laws that have this `snr` (Thrane and Romano, arXiv:1310.5300).
pub(crate) fn integrated_curve(
    errors: &[SpectrumBin],
    snr: f64,
    frequencies_hz: impl Iterator<Item = f64>,
) -> Vec<[f64; 2]> {
    // Any reference frequency gives the same curve.
    const F_REF: f64 = 100.0;
    let (lowest, highest) = ALPHA_RANGE.into_inner();
    let alphas =
        (0..=ALPHA_STEPS).map(|step| lowest + (highest - lowest) * f64::from(step) / f64::from(ALPHA_STEPS));
    let laws: Vec<(f64, f64)> =
        alphas.map(|alpha| (alpha, snr * power_law_sigma(errors, alpha, F_REF))).collect();
    let envelope =
        |f: f64| laws.iter().map(|&(alpha, omega)| omega * (f / F_REF).powf(alpha)).fold(0.0, f64::max);
    frequencies_hz.map(|f| [f, envelope(f)]).collect()
}
