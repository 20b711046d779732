//! How well a network measures Ω and the multipoles.

use std::f64::consts::PI;

use super::MultipoleNoise;
use crate::data::NodeValues;
use crate::data::published::SpectrumBin;
use crate::estimate::HarmonicFit;
use crate::estimate::isotropic::omega_errors;
use crate::estimate::multipoles::mean_over_m;
use crate::mapping::{Amplitudes, Eigenmodes, FisherMatrix, Threshold};
use crate::simulate::SimulatedPair;
use crate::sky::{Nside, SkyMap, real_harmonics};
use crate::{Progress, Result};

/// The error of an isotropic Ω(f), at a few frequencies that stand for all bins.
pub(crate) fn network_errors(pairs: &[SimulatedPair], hubble: f64) -> Vec<SpectrumBin> {
    let of_pair = |pair: &SimulatedPair| {
        let weights = &pair.weight_spectrum;
        let errors = omega_errors(&pair.settings, 0..weights.len(), |bin| weights[bin], hubble);
        SpectrumBin::quadrature(&Vec::from_iter(errors))
    };
    pairs.iter().flat_map(of_pair).collect()
}

/// Whether the network has fringes as fine as the pixels of `nside`, and so tells them apart.
pub(crate) fn resolves_pixels(weights: &[NodeValues], nside: Nside) -> bool {
    let weight = |from_fringes_per_pixel: f64| -> f64 {
        let of_pair = |set: &NodeValues| {
            let from_hz = from_fringes_per_pixel / (set.pair.max_delay_s() * nside.pixel_area().sqrt());
            set.sum_against(|f| f64::from(f >= from_hz))
        };
        weights.iter().map(of_pair).sum()
    };
    weight(0.7) > 0.05 * weight(0.0)
}

/// `weights` are each pair's W·H², and `alpha` is the slope of Ω, by which the paper's thresholds go.
pub(crate) fn multipole_noise(
    weights: &[NodeValues],
    (threshold, alpha): (Threshold, f64),
    l_max: usize,
    sky: &SkyMap,
    progress: Progress,
) -> Result<Vec<MultipoleNoise>> {
    let nside = sky.nside();
    let modes = Eigenmodes::new(FisherMatrix::new(weights, nside, progress)?, progress)?;
    // The dirty map whose modes have their expected squares.
    let expected = modes
        .amplitudes(sky)
        .iter()
        .zip(modes.values())
        .map(|(part, value)| (part * value).hypot(value.abs().sqrt()))
        .collect();
    let threshold = threshold.given(&modes, &Amplitudes(expected)).share(alpha, &threshold.trials(&modes));
    let fit = HarmonicFit::new(modes.above(threshold), threshold, l_max)?;
    let together = fit.multipoles(&Amplitudes(vec![0.0; modes.values().len()]), 1.0).spectrum;

    let l_max = together.len() - 1;
    let harmonics: Vec<Vec<f64>> = nside.centres().map(|centre| real_harmonics(centre, l_max)).collect();
    let all = modes.all();
    let overlaps = all.amplitudes_of_all((l_max + 1).pow(2), |pixel, index| harmonics[pixel][index]);
    let fisher = |index: usize| -> f64 {
        overlaps.col(index).iter().zip(all.values()).map(|(overlap, value)| value * overlap * overlap).sum()
    };
    // Pixels would leak a little of the sky's mean into higher multipoles.
    let level = sky.integral() / (4.0 * PI);
    let p_lm = |index: usize| -> f64 {
        let offset = if index == 0 { 0.0 } else { level };
        let sum: f64 = harmonics.iter().zip(sky.values()).map(|(y, p)| y[index] * (p - offset)).sum();
        nside.pixel_area() * sum
    };

    let noise = together.iter().map(|each| MultipoleNoise {
        l: each.l,
        n_l: each.n_l,
        n_l_alone: mean_over_m(each.l, fisher).recip(),
        c_l: mean_over_m(each.l, |index| p_lm(index).powi(2)),
    });
    Ok(noise.collect())
}
