//! Simulations with no Fisher matrix.

use super::*;
use crate::job::sky_fit::SkyFit;
use crate::simulate::PointSource;
use crate::testing::{mean_and_spread, relative_error};

fn narrow(sky: Sky, radiometer_only: bool) -> Job {
    Job { f_max: Some(60.0), radiometer_only, ..simulated(sky, 0.0, 4) }
}

#[test]
fn without_noise_the_maps_are_those_of_the_full_analysis() {
    let source = Sky::Sources { sources: vec![PointSource::new(45.0, 30.0)] };
    for sky in [Sky::Monopole, Sky::Field { l_max: 4 }, source] {
        let [only, full] = [true, false].map(|only| {
            Analysis::new(0)
                .maps(&narrow(sky.clone(), only).with(|simulation| simulation.noise = false))
                .maps
                .remove(0)
        });
        for layer in [Layer::Radiometer, Layer::True] {
            let error = relative_error(only.values(layer), full.values(layer));
            assert!(error < 1e-7, "{sky:?} {layer:?}: {error:e}");
        }
        assert!((only.summary.omega.estimate / full.summary.omega.estimate - 1.0).abs() < 1e-7);
    }
}

#[test]
fn noise_alone_gives_standard_normal_pixels_and_omega() {
    const SEEDS: u64 = 1000;
    let mut analysis = Analysis::new(usize::MAX);
    let pulls = |seed| {
        let map = analysis
            .maps(
                &Job { f_max: Some(30.0), ..narrow(Sky::None, true) }
                    .with(|simulation| simulation.seed = seed),
            )
            .maps
            .remove(0);
        [map.values(Layer::RadiometerSnr)[100], map.summary.omega.estimate / map.summary.omega.sigma]
    };
    let pulls: Vec<[f64; 2]> = (0..SEEDS).map(pulls).collect();
    for which in 0..2 {
        let (mean, spread) = mean_and_spread(&Vec::from_iter(pulls.iter().map(|pair| pair[which])));
        // Three standard errors of each.
        let error = (SEEDS as f64).sqrt().recip();
        assert!(
            mean.abs() < 3.0 * error && (spread - 1.0).abs() < 3.0 * error / 2_f64.sqrt(),
            "{mean} {spread}"
        );
    }
}

#[test]
fn a_search_for_sources_sees_the_noise_that_the_map_shows() {
    let sky = Sky::Sources { sources: vec![PointSource::new(45.0, 30.0)] };
    let job = Job {
        nside: nside(64),
        sky_fit: Some(SkyFit { sources: 1, ..SkyFit::default() }),
        ..narrow(sky, true)
    };
    let report = Analysis::new(0).maps(&job.with(|simulation| simulation.omega = Some(3e-8)));
    let (fit, map) = (&report.sky_fit.unwrap().summary.maps[0], &report.maps[0].summary);
    // A source and an isotropic sky lower χ² as much in either order.
    let source_last = fit.sources[0].snr.hypot(pull(map.omega, 0.0));
    let source_first = map.peaks.radiometer.snr.hypot(pull(fit.isotropic.unwrap(), 0.0));
    assert!(
        source_first > 5.0 && (0.0..0.02).contains(&(source_last - source_first)),
        "{source_last} {source_first}"
    );
}
