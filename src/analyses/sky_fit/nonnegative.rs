//! Putting a non-negative map in the place of the clean one.

use crate::Result;
use crate::analyses::maps::{Layer, MapReport};
use crate::estimate::map::{MapEquations, Scene};
use crate::estimate::sky_fit::{NonnegativeFit, nonnegative_map};
use crate::mapping::KeptModes;
use crate::sky::SkyMap;

/// Makes a map's clean layer the non-negative one.
pub(super) fn make_nonnegative(
    map: &mut MapReport,
    equations: &MapEquations,
    scene: &Scene,
) -> Result<Option<NonnegativeFit>> {
    let (Some(modes), Some(count), Some(dirty)) =
        (&equations.modes, map.summary.modes_kept, map.layer(Layer::Dirty))
    else {
        return Ok(None);
    };
    let sky = nonnegative_map(KeptModes { modes, count }, dirty, scene.progress)?;
    Ok(Some(replace_clean(&mut map.layers, sky, scene.unit_power)))
}

/// Puts a non-negative `sky` in the place of the clean map, which is the first layer and is kept under another name.
pub(super) fn replace_clean(
    layers: &mut Vec<(Layer, SkyMap)>,
    sky: SkyMap,
    unit_power: f64,
) -> NonnegativeFit {
    let squared_error = |found: &SkyMap, truth: &SkyMap| -> f64 {
        found
            .values()
            .iter()
            .zip(truth.values())
            .map(|(found, truth)| ((found - truth) / unit_power).powi(2))
            .sum()
    };
    let truth = layers.iter().find(|(layer, _)| *layer == Layer::True);
    let fit = NonnegativeFit {
        pixels_lit: sky.values().iter().filter(|&&value| value > 0.0).count(),
        omega: sky.integral() / unit_power,
        error_ratio: truth
            .map(|(_, truth)| squared_error(&sky, truth) / squared_error(&layers[0].1, truth))
            .filter(|ratio| ratio.is_finite()),
    };
    let eigenmode = std::mem::replace(&mut layers[0].1, sky);
    layers.push((Layer::Eigenmode, eigenmode));
    fit
}
