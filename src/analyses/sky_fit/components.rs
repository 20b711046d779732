//! Separating the job's spectral indices into a map each.

use super::nonnegative::make_nonnegative;
use super::results::{Component, MapFit};
use crate::analyses::maps::{Layer, MapCache, MapReport, Options};
use crate::estimate::map::{Dirty, Expected, MapEquations, MapRequest, MapScope, Scene};
use crate::estimate::sky_fit::{CrossFishers, GriddedBand, Mixture, Search};
use crate::mapping::{FisherMatrix, PowerLaw};
use crate::simulate::{DrawnSky, Spectrum};
use crate::sky::SkyMap;
use crate::spec::{SkyFit, Solver};
use crate::wording::alpha_name;
use crate::{Result, Stage};

pub(crate) fn separate(
    settings: &SkyFit,
    options: Options,
    unseparated: &[MapScope],
    gridded: &GriddedBand,
    scene: &Scene,
    notes: &mut Vec<String>,
) -> Result<Vec<(Component, MapReport)>> {
    let MapRequest { band, nside, .. } = unseparated[0].request;
    let spectra: Vec<PowerLaw> = unseparated.iter().map(|unseparated| unseparated.request.spectrum).collect();
    let both = |a: usize, b: usize, f: f64| spectra[a].shape(f) * spectra[b].shape(f);
    let fishers = CrossFishers::new(nside, unseparated.len(), &|a, b| {
        FisherMatrix::new(&scene.observations.weights(band, |f| both(a, b, f)), nside, scene.progress)
    })?;
    let dirty_of =
        |spectrum: &PowerLaw| Dirty::new(&gridded.data(&|f| spectrum.shape(f))?, nside, scene.progress);
    let dirty = spectra.iter().map(dirty_of).collect::<Result<Vec<_>>>()?;
    let maps: Vec<SkyMap> = dirty.iter().map(|dirty| dirty.map.clone()).collect();

    let (steps, mut components) = (scene.progress.start(Stage::Fitting, unseparated.len())?, Vec::new());
    for (own, unseparated) in unseparated.iter().enumerate() {
        let (others, separated) = fishers.separate(own, &maps)?;
        let weights = others.members.iter().map(|&other| gridded.weights(&|f| both(own, other, f))).collect();
        let mixture = Mixture { nside, weights, others };
        let weights = gridded.weights(&|f| both(own, own, f));
        let (equations, separated) = mixture.solve(
            unseparated,
            separated,
            dirty[own].isotropic,
            &weights,
            options.keep_fisher,
            scene.progress,
        )?;
        let mut cache = MapCache::new(equations);
        let name = format!("component_{}", alpha_name(spectra[own].alpha));
        let expected = expected(&cache.equations, scene);
        let mut map = cache.report_of(scene, options, name.clone(), &separated, expected)?;
        notes.extend(cache.precision_warning(&map));

        let mut fit = MapFit { name, ..MapFit::default() };
        if settings.solver == Solver::Nonnegative {
            fit.nonnegative = make_nonnegative(&mut map, &cache.equations, scene)?;
        }
        drop(cache);
        if settings.sources > 0 {
            let data = gridded.data(&|f| spectra[own].shape(f))?;
            let (sources, isotropic) =
                Search::new(weights, data, Some(&mixture))?.run(settings.sources, scene)?;
            (fit.sources, fit.isotropic) = (sources, Some(isotropic));
        }
        let at_peak = |layer| map.layer(layer).map_or(0.0, |layer| layer[map.summary.peaks.radiometer.pixel]);
        let peak_omega = scene.omega([Layer::Radiometer, Layer::RadiometerSigma].map(at_peak));
        steps.advance(1)?;
        components.push((Component { map: map.summary.clone(), peak_omega, fit }, map));
    }
    Ok(components)
}

/// A simulation's skies that have just this component's spectrum.
fn expected(equations: &MapEquations, scene: &Scene) -> Option<Expected> {
    let (modes, alpha) = (
        equations.modes.as_ref().filter(|_| !scene.skies.is_empty())?,
        equations.scope.request.spectrum.alpha,
    );
    let own = scene.skies.iter().filter(|sky| sky.spectrum(alpha) == Spectrum::PowerLaw { alpha });
    let add =
        |sum: SkyMap, sky: &DrawnSky| sum.plus(sky.omega * scene.unit_power, &sky.pattern.map(modes.nside()));
    Some(Expected::of_pixels(own.fold(SkyMap::from_fn(modes.nside(), |_| 0.0), add), modes))
}
