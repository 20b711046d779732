//! The whole sky's power ∫P dΘ, read off the clean map in two ways.

use std::f64::consts::PI;

use crate::mapping::{Amplitudes, KeptModes};
use crate::sky::SkyMap;

/// Each is an estimate and its standard deviation.
pub(crate) struct Monopoles {
    /// The paper's noise-weighted monopole (eq. 35 for l = 0), 4π·1ᵀΓP̂/1ᵀΓ1: the fit of equal pixels.
    pub(crate) weighted: [f64; 2],
    /// ΔΩ·Σ P̂, which no anisotropy biases as long as its modes are kept.
    pub(crate) summed: [f64; 2],
}

impl Monopoles {
    pub(crate) fn new(kept: KeptModes, dirty: &Amplitudes) -> Self {
        let nside = kept.modes.nside();
        let uniform = kept.modes.amplitudes(&SkyMap::from_fn(nside, |_| 1.0));
        let sum = |amplitudes: &[f64], power: i32| -> f64 {
            uniform
                .iter()
                .zip(amplitudes)
                .zip(kept.values())
                .map(|((a, b), value)| a * b * value.powi(power))
                .sum()
        };
        // The floor is for a threshold so high that only odd modes are kept.
        let weight = sum(&uniform, 1).max(1e-20 * kept.values()[0]);
        Self {
            weighted: [sum(dirty, 0) / weight, weight.sqrt().recip()].map(|mean| 4.0 * PI * mean),
            summed: [sum(dirty, -1), sum(&uniform, -1).sqrt()].map(|total| nside.pixel_area() * total),
        }
    }
}
