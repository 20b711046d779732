//! The sky by declination: a radiometer for data that are averaged over the day.
//!
//! A lone source of power P gives ⟨Re C⟩ = P·H(f)·γ̄(f, δ). With the day's average y and its weight w, the best P is
//! Σ w·H·γ̄·y / Σ w·H²·γ̄², and its σ is the inverse root of that denominator.

use faer::{Mat, MatRef};
use serde::Serialize;

use super::omega::{flat_limit, flux_per_power, power_per_omega};
use super::significance::{DRAWS, p_value};
use crate::data::published::{DayAverage, HUBBLE, SpectrumBin};
use crate::detector::DayMeanOverlap;
use crate::error::ensure_setting;
use crate::mapping::{product, symmetric_eigenpairs};
use crate::random::{Purpose, Random};
use crate::{Result, parallel};

/// Every whole degree from the equator to the pole.
const NORTHERN_STEPS: usize = 90;

/// What a lone point source would have to be, at each declination. The lists have a value for each of `dec`.
///
/// A day's average has lost the right ascension, and is the same for a source at −δ as for one at +δ.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SkyByDeclination {
    /// The spectral index.
    pub alpha: f64,
    /// Each whole degree from −90 to 90.
    pub dec: Vec<f64>,
    /// The source's strain power at the reference frequency, per hertz.
    pub power: Vec<f64>,
    /// Its standard deviation.
    pub sigma: Vec<f64>,
    /// The power over σ.
    pub snr: Vec<f64>,
    /// The power as a flux of energy, in erg cm⁻² s⁻¹ Hz⁻¹.
    pub flux: Vec<f64>,
    /// Its standard deviation.
    pub flux_sigma: Vec<f64>,
    /// Its 95% upper limit, with a prior that is flat from zero.
    pub flux_limit: Vec<f64>,
    /// Where the SNR is largest.
    pub peak: DeclinationPeak,
}

/// The largest SNR at any declination.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DeclinationPeak {
    /// How far from the equator it is, in degrees, north or south.
    pub dec: f64,
    /// The SNR there.
    pub snr: f64,
    /// The share of draws of noise with a higher one at some declination.
    pub p_value: f64,
    /// No draw of noise was higher, so the true p-value is below the one given.
    pub p_value_is_upper_limit: bool,
}

impl SkyByDeclination {
    /// For each of `alphas`.
    pub(crate) fn of(averages: &[DayAverage], alphas: &[f64], f_ref: f64) -> Result<Vec<Self>> {
        let bins = Vec::from_iter(averages.iter().flat_map(|average| &average.bins));
        let overlaps = parallel::map(0..=NORTHERN_STEPS, |degrees| {
            let of_pair = |average: &'_ DayAverage| {
                let overlap = DayMeanOverlap::new(average.pair, (degrees as f64).to_radians());
                Vec::from_iter(average.bins.iter().map(|bin| overlap.at(bin.frequency_hz)))
            };
            Vec::from_iter(averages.iter().flat_map(of_pair))
        });
        alphas.iter().map(|&alpha| Self::of_one(&bins, &overlaps, alpha, f_ref)).collect()
    }

    /// `overlaps` has γ̄ in each of `bins`, for each northern declination.
    fn of_one(bins: &[&SpectrumBin], overlaps: &[Vec<f64>], alpha: f64, f_ref: f64) -> Result<Self> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let pulls = Vec::from_iter(bins.iter().map(|bin| bin.omega / bin.sigma));
        // In the averages' unit, a source with Ω = 1 gives 5·γ̄·(f/f_ref)^α.
        let shape =
            Vec::from_iter(bins.iter().map(|bin| 5.0 * (bin.frequency_hz / f_ref).powf(alpha) / bin.sigma));
        let (mut sigma, mut snr, mut templates) = (Vec::new(), Vec::new(), Vec::new());
        for overlap in overlaps {
            let mut template =
                Vec::from_iter(overlap.iter().zip(&shape).map(|(overlap, shape)| overlap * shape));
            let length = dot(&template, &template).sqrt();
            ensure_setting!(
                length.is_normal(),
                "the model spectrum is zero or too steep over these frequencies"
            );
            template.iter_mut().for_each(|value| *value /= length);
            sigma.push(power_per_omega(f_ref, HUBBLE) / length);
            snr.push(dot(&template, &pulls));
            templates.extend(template);
        }
        let top = (0..snr.len()).fold(0, |top, next| if snr[next] > snr[top] { next } else { top });
        let noise = noise_peaks(MatRef::from_column_major_slice(&templates, bins.len(), overlaps.len()))?;
        let (p_value, p_value_is_upper_limit) =
            p_value(noise.iter().filter(|&&peak| peak > snr[top]).count());
        let peak = DeclinationPeak { dec: top as f64, snr: snr[top], p_value, p_value_is_upper_limit };
        let both = |north: Vec<f64>| Vec::from_iter(north[1..].iter().rev().chain(&north).copied());
        let (sigma, snr) = (both(sigma), both(snr));
        let each = |value: &dyn Fn(f64, f64) -> f64| {
            Vec::from_iter(snr.iter().zip(&sigma).map(|(&snr, &sigma)| value(snr, sigma)))
        };
        let unit = flux_per_power(f_ref);
        Ok(Self {
            alpha,
            dec: (0..snr.len()).map(|step| step as f64 - NORTHERN_STEPS as f64).collect(),
            power: each(&|snr, sigma| snr * sigma),
            flux: each(&|snr, sigma| unit * snr * sigma),
            flux_sigma: each(&|_, sigma| unit * sigma),
            flux_limit: each(&|snr, sigma| unit * sigma * flat_limit(snr, 1.0)),
            sigma,
            snr,
            peak,
        })
    }
}

/// The largest SNR of each draw of noise. The SNRs' covariance is the product of the `templates`, a column for each, and
/// its symmetric root makes the draws independent of the eigenvectors' signs.
fn noise_peaks(templates: MatRef<f64>) -> Result<Vec<f64>> {
    let count = templates.ncols();
    let (values, vectors) = symmetric_eigenpairs(product(templates.transpose(), templates))?;
    let scaled = Mat::from_fn(count, count, |row, mode| vectors[(row, mode)] * values[mode].max(0.0).sqrt());
    let mut random = Random::new(0, Purpose::Significance, 0);
    let white = Mat::from_fn(count, DRAWS, |_, _| random.normal());
    let snrs = product(product(scaled.as_ref(), vectors.transpose()).as_ref(), white.as_ref());
    Ok((0..DRAWS).map(|draw| snrs.col_as_slice(draw).iter().copied().fold(f64::MIN, f64::max)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::published::PublishedSpectrum;

    #[test]
    fn the_flux_is_that_of_the_definition_of_omega() {
        assert!((flux_per_power(25.0) / 1.98165e41 - 1.0).abs() < 1e-5);
    }

    #[test]
    fn noise_passes_each_p_value_about_as_often_as_it_says() {
        let mut bins = PublishedSpectrum::O3Hl.day_averages().remove(0).bins;
        bins.truncate(500);
        let overlaps = Vec::from_iter((0..=NORTHERN_STEPS).map(|degrees| {
            let overlap = DayMeanOverlap::new("HL".parse().unwrap(), (degrees as f64).to_radians());
            Vec::from_iter(bins.iter().map(|bin| overlap.at(bin.frequency_hz)))
        }));
        let p_values = parallel::map(0..400, |seed| {
            let mut random = Random::new(seed, Purpose::DataNoise, 0);
            let noise = Vec::from_iter(
                bins.iter().map(|bin| SpectrumBin { omega: bin.sigma * random.normal(), ..*bin }),
            );
            SkyByDeclination::of_one(&Vec::from_iter(&noise), &overlaps, 3.0, 25.0).unwrap().peak.p_value
        });
        for level in [0.05, 0.2, 0.5, 0.8] {
            let share = p_values.iter().filter(|&&p_value| p_value < level).count() as f64 / 400.0;
            println!("{share} are below {level}");
            assert!((share - level).abs() < 3.0 * (level * (1.0 - level) / 400.0_f64).sqrt());
        }
    }
}
