//! The isotropic Ω in each band of folded data, digests or a simulation. It needs no map.

use std::sync::Arc;

use super::MeasuredBand;
use crate::data::published::SpectrumBin;
use crate::data::{Band, Digest};
use crate::detector::isotropic_response;
use crate::error::ensure_data;
use crate::estimate::isotropic::{omega_errors, response_to_omega};
use crate::estimate::map::Scene;
use crate::estimate::power_per_omega;
use crate::random::{Purpose, Random};
use crate::simulate::{Observations, Pattern, SimulatedPair};
use crate::{Result, Stage, parallel};

/// The bands between `edges` that have data, of which there is at least one.
pub(crate) fn measure_bands(scene: &Scene, edges: &[f64], hubble: f64) -> Result<Vec<MeasuredBand>> {
    let steps = scene.progress.start(Stage::Fitting, edges.len() - 1)?;
    let measured = parallel::try_map(Band::between(edges).zip(0..), |(band, index)| {
        steps.advance(1)?;
        Ok(match scene.observations {
            Observations::Digests(digests) => band_of_digests(band, digests, hubble),
            Observations::Simulated(pairs) => simulated_band(band, index, pairs, scene, hubble),
        })
    })?;
    let bands: Vec<_> = measured.into_iter().flatten().collect();
    ensure_data!(!bands.is_empty(), "there are no data to fit: every bin has zero weight or is notched");
    Ok(bands)
}

fn band_of_digests(band: Band, digests: &[Arc<Digest>], hubble: f64) -> Option<MeasuredBand> {
    let (mut errors, mut projection) = (Vec::new(), 0.0);
    for digest in digests {
        let settings = &digest.settings;
        let panels = digest.panels_nearest(band.bins(&settings.grid));
        let weight = |bin| digest.weight_spectrum.get(bin);
        errors.extend(omega_errors(settings, digest.bins_of(panels.clone()), weight, hubble));
        projection += digest.data(panels).sum_against(|f| response_to_omega(settings.pair, f, hubble));
    }
    let mut measured = MeasuredBand::new(errors)?;
    measured.mean.omega = projection / measured.mean.weight();
    Some(measured)
}

/// Bands have independent noise, so each is given a `noise_stream` of its own.
fn simulated_band(
    band: Band,
    noise_stream: u64,
    pairs: &[SimulatedPair],
    scene: &Scene,
    hubble: f64,
) -> Option<MeasuredBand> {
    let (mut errors, mut projection) = (Vec::<SpectrumBin>::new(), 0.0);
    for pair in pairs {
        let (bins, first) = (band.bins(&pair.settings.grid), errors.len());
        errors.extend(omega_errors(&pair.settings, bins.clone(), |bin| pair.weight_spectrum[bin], hubble));
        for sky in scene.skies {
            let spectrum = sky.spectrum(0.0);
            let omega = |f: f64| sky.omega * spectrum.relative(f, scene.f_ref);
            let if_isotropic: f64 =
                errors[first..].iter().map(|bin| bin.weight() * omega(bin.frequency_hz)).sum();
            projection += if sky.pattern == Pattern::Isotropic || if_isotropic == 0.0 {
                if_isotropic
            } else {
                let factor = |f: f64| omega(f) * power_per_omega(f, hubble).powi(2);
                let data = pair.observe(bins.clone(), factor, &sky.pattern);
                data.sum_against(|f| isotropic_response(pair.settings.pair, f))
            };
        }
    }
    let mut measured = MeasuredBand::new(errors)?;

    let noise = scene.noise_seed.map(|seed| Random::new(seed, Purpose::BandNoise, noise_stream).normal());
    measured.mean.omega = projection / measured.mean.weight() + measured.mean.sigma * noise.unwrap_or(0.0);
    Some(measured)
}
