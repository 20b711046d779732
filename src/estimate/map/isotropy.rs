//! Testing one map against isotropic skies.

use super::equations::{Dirty, MapEquations, MapScope, isotropic_sky};
use super::scene::Scene;
use crate::error::Result;
use crate::estimate::anisotropy::{Anisotropy, SkyPower, UnevenSky};
use crate::estimate::sky_fit::dot;
use crate::sky::SkyMap;

/// Other spectra are the assumed one times a polynomial in ln f of this degree.
const SPECTRAL_DEGREE: i32 = 6;
/// A wrong spectrum leaves a misfit that is nearly the same all day. Other spectra cost a dirty map each, so they are
/// tried only if over this share of the misfit depends on declination alone.
const ZONAL_SHARE: f64 = 0.3;
/// The wrong spectrum for a quieter isotropic sky leaves too little to be significant.
const QUIETEST_SNR: f64 = 5.0;

/// What the test keeps for one map's equations.
pub(crate) struct Isotropy {
    model: UnevenSky,
    /// Isotropic skies with other spectra, once they have been needed.
    other_spectra: Vec<Vec<f64>>,
}

impl Isotropy {
    /// Nothing for equations without eigenmodes. `kept` serves the same equations again.
    pub(crate) fn test(
        kept: &mut Option<Self>,
        equations: &MapEquations,
        dirty: &Dirty,
        scene: &Scene,
    ) -> Result<Option<(Anisotropy, SkyPower)>> {
        let (Some(modes), Some(row)) = (&equations.modes, equations.isotropic_row()) else { return Ok(None) };
        let MapScope { request, mean_hz, isotropic_weight, .. } = equations.scope;
        let new = || Self { model: UnevenSky::new(modes, row, isotropic_weight), other_spectra: Vec::new() };
        let Self { model, other_spectra } = kept.get_or_insert_with(new);
        let z = model.whiten(modes, &dirty.map, dirty.isotropic);
        let anisotropy = model.anisotropy(&z, &[]);
        let could_be_the_spectrum = || {
            let left = dirty.map.plus(-dirty.isotropic / isotropic_weight, row);
            let above_noise =
                dot(left.values(), left.values()) - equations.diagonal.values().iter().sum::<f64>();
            dirty.isotropic > QUIETEST_SNR * isotropic_weight.sqrt()
                && zonal_squares(&left) > ZONAL_SHARE * above_noise
        };
        if anisotropy.is_significant && could_be_the_spectrum() {
            for degree in 1 + other_spectra.len() as i32..=SPECTRAL_DEGREE {
                let factor = |f: f64| request.spectrum.shape(f).powi(2) * (f / mean_hz).ln().powi(degree);
                let data = isotropic_sky(&scene.observations.weights(request.band, factor));
                let other = Dirty::new(&data, request.nside, scene.progress)?;
                other_spectra.push(model.whiten(modes, &other.map, other.isotropic));
            }
            let again = model.anisotropy(&z, other_spectra);
            if !again.is_significant {
                return Ok(Some((again, model.power_if_even(&z, other_spectra))));
            }
        }
        let power = if anisotropy.is_significant {
            model.power_if_uneven(modes, &z)?
        } else {
            model.power_if_even(&z, &[])
        };
        Ok(Some((anisotropy, power)))
    }
}

/// The part of a map's sum of squares that is in the means of its rings.
fn zonal_squares(map: &SkyMap) -> f64 {
    let pixels = Vec::from_iter(map.nside().centres().map(|centre| centre.vector().z).zip(map.values()));
    let rings = pixels.chunk_by(|a, b| (a.0 - b.0).abs() < 1e-9);
    let of_ring =
        |ring: &[(f64, &f64)]| ring.iter().map(|(_, value)| *value).sum::<f64>().powi(2) / ring.len() as f64;
    rings.map(of_ring).sum()
}
