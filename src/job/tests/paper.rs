//! The figures of arXiv:2211.10010 and of the published O3 spectra.

use super::*;
use crate::detector::isotropic_response;
use crate::mapping::Threshold;
use crate::simulate::{PointSource, Spectrum};
use crate::sky::{Direction, Frame};
use crate::testing::{mean_and_spread, relative_error};

/// One test, because the three Fisher matrices take most of the time.
#[test]
fn the_o3_preset_gives_table_one_and_recovers_the_papers_three_skies() {
    let cases = [
        (0.0, Sky::Monopole, 27.51, 8.10e-9, -5.0),
        (2.0 / 3.0, Sky::Field { l_max: 8 }, 48.93, 6.02e-9, -5.0),
        (3.0, Sky::Points { count: 30 }, 100.0, 8.77e-10, -3.5),
    ];
    for (alpha, sky, percent_kept, sigma, auto_exponent) in cases {
        let mut analysis = Analysis::new(usize::MAX);
        let job = Job { threshold: Threshold::Paper, hubble: 67.9, ..simulated(sky, alpha, 16) };
        let job = job.with(|simulation| simulation.sky_nside = Some(nside(16)));
        let map = analysis.maps(&job).maps.remove(0);
        let kept = 100.0 * map.summary.modes_kept.unwrap() as f64 / 3072.0;
        assert!((kept - percent_kept).abs() < 2.0, "α = {alpha}: {kept}% kept");
        assert!((map.summary.omega.sigma / sigma - 1.0).abs() < 0.05, "α = {alpha}: {:?}", map.summary.omega);
        let (_, spread) = mean_and_spread(map.values(Layer::Residual));
        println!("α = {alpha:.2}: {kept:.2}% kept, σ {:.2e}, spread {spread:.3}", map.summary.omega.sigma);
        assert!((spread - 1.0).abs() < 0.1, "α = {alpha}: spread {spread}");
        assert!(map.summary.injected.unwrap().snr > 1e4);

        let auto = analysis.maps(&Job { threshold: Threshold::default(), ..job }).maps.remove(0);
        assert!((auto.summary.threshold.unwrap().log10() - auto_exponent).abs() < 1e-9, "α = {alpha}");
    }
}

#[test]
fn adaptive_edges_are_within_five_percent_of_the_papers() {
    let mut analysis = Analysis::new(0);
    let paper = [
        (10, vec![(1, 133.125), (4, 270.5), (5, 324.219), (9, 765.813)]),
        (30, vec![(1, 93.469), (29, 1092.719)]),
    ];
    for (count, listed) in paper {
        let report = analysis.maps(&simulated(Sky::None, 0.0, 1).in_bands(count));
        for (index, edge) in listed {
            assert!((report.job.edges()[index] / edge - 1.0).abs() < 0.05, "edge {index} of {count}");
        }
        // No bin is in two bands, and none is in neither.
        assert!(
            report
                .maps
                .array_windows()
                .all(|[low, high]| high.summary.f_min - low.summary.f_max == 1.0 / 32.0)
        );
    }
}

#[test]
fn thirty_bands_give_back_the_compact_binary_spectrum_of_a_monopole() {
    let loud = |simulation: &mut Simulation| {
        (simulation.spectrum, simulation.omega) = (Some(Spectrum::CompactBinaries), Some(1.0))
    };
    let job = simulated(Sky::Monopole, 0.0, 2).in_bands(30).with(loud);
    let mut analysis = Analysis::new(usize::MAX);
    let (noisy, quiet) =
        (analysis.maps(&job), analysis.maps(&job.clone().with(|simulation| simulation.noise = false)));
    let pairs = crate::source::simulated_network(&job).unwrap().data.pairs;
    let mut deviations = Vec::new();
    for (noisy, quiet) in noisy.maps.iter().zip(&quiet.maps).map(|(a, b)| (&a.summary, &b.summary)) {
        // The inverse-variance mean of Ω(f), bin by bin.
        let (mut sum, mut total) = (0.0, 0.0);
        for pair in &pairs {
            for bin in pair.settings.grid.bins_within(quiet.f_min, quiet.f_max) {
                let f = pair.settings.grid.frequency_hz(bin);
                let weight = pair.weight_spectrum[bin]
                    * (isotropic_response(pair.settings.pair, f) / f.powi(3)).powi(2);
                (sum, total) = (sum + weight * Spectrum::CompactBinaries.relative(f, 25.0), total + weight);
            }
        }
        let expected = sum / total;
        assert!((quiet.omega.estimate - expected).abs() < 0.1 * quiet.omega.sigma, "{}", quiet.name);
        assert!((quiet.injected.unwrap().omega / expected - 1.0).abs() < 1e-8);
        assert!(expected > 10.0 * quiet.omega.sigma);
        deviations.push((noisy.omega.estimate - expected) / noisy.omega.sigma);
    }
    // Three standard errors of 30 independent draws.
    let (mean, spread) = mean_and_spread(&deviations);
    println!("30 bands: errors in σ have mean {mean:.2} and spread {spread:.2}");
    assert!(mean.abs() < 0.55 && (spread - 1.0).abs() < 0.39, "{deviations:?}");
}

#[test]
fn a_source_on_a_pixel_centre_is_the_same_by_either_route_and_the_radiometer_reads_its_power() {
    let (pixel, mut analysis) = (141, Analysis::new(usize::MAX));
    let (ra, dec) = nside(4).centre(pixel).to_degrees(Frame::Equatorial);
    let quiet = |sky| simulated(sky, 3.0, 4).with(|simulation| simulation.noise = false);
    let as_pixel =
        Sky::Pixels { nside: nside(4), values: (0..192).map(|each| f64::from(each == pixel)).collect() };
    let through_fisher = analysis.maps(&quiet(as_pixel)).maps.remove(0);
    let through_csd =
        analysis.maps(&quiet(Sky::Sources { sources: vec![PointSource::new(ra, dec)] })).maps.remove(0);
    assert!(relative_error(through_csd.values(Layer::Dirty), through_fisher.values(Layer::Dirty)) < 1e-7);
    let omegas = [&through_csd, &through_fisher].map(|map| [map.summary.omega.estimate]);
    assert!(relative_error(&omegas[0], &omegas[1]) < 1e-6);
    // Ω = (2π²/3H₀²)·f³·∫P, with H₀ = 67.4 km/s/Mpc = 2.18429e-18 Hz.
    let omega = 2.0 * std::f64::consts::PI.powi(2) / (3.0 * 2.184_29e-18_f64.powi(2)) * 25.0_f64.powi(3);
    assert!((through_csd.values(Layer::Radiometer)[pixel] * omega / 1e-3 - 1.0).abs() < 1e-5);
}

#[test]
fn multipoles_give_back_a_dipole() {
    let job =
        simulated(Sky::Dipole { ra: 40.0, dec: -25.0 }, 3.0, 4).with(|simulation| simulation.noise = false);
    let map = job.run(&[], Progress::NONE).unwrap().maps.remove(0);
    let (multipoles, axis) =
        (map.summary.multipoles.unwrap(), Direction::from_degrees(Frame::Equatorial, 40.0, -25.0).vector());
    let shares: Vec<f64> =
        multipoles.p_lm.iter().map(|p_lm| p_lm / multipoles.p_lm[0] * 3.0_f64.sqrt()).collect();
    assert!(relative_error(&shares[1..4], &[axis.y, axis.z, axis.x]) < 1e-9);
    assert!(shares[4..].iter().all(|share| share.abs() < 1e-9));
    assert!((map.summary.map_sum.unwrap().estimate / 1e-3 - 1.0).abs() < 1e-9);
}

#[test]
fn both_monopoles_of_the_map_give_back_equal_pixels() {
    let job = simulated(Sky::Monopole, 3.0, 4)
        .with(|simulation| (simulation.sky_nside, simulation.noise) = (Some(nside(4)), false));
    let summary = Analysis::new(0).maps(&job).maps.remove(0).summary;
    let found = [summary.map_monopole, summary.map_sum].map(|omega| omega.unwrap().estimate);
    assert!(relative_error(&found, &[1e-3; 2]) < 1e-9);
}
