//! The search for point sources. It has a grid of its own, so the maps here are coarse.

use super::*;
use crate::job::Example;
use crate::random::{Purpose, Random};
use crate::sky::{Direction, Frame};

fn degrees_apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    let [a, b] = [a, b].map(|[ra, dec]| Direction::from_degrees(Frame::Equatorial, ra, dec).vector());
    (2.0 * (0.5 * (a - b).norm()).asin()).to_degrees()
}

#[test]
fn sources_off_the_grid_fall_in_their_regions_nine_times_in_ten() {
    const OMEGA: f64 = 2e-8;
    let (mut random, mut analysis) = (Random::new(0, Purpose::Sky, 0), Analysis::new(usize::MAX));
    let (mut inside, mut pulls, mut snrs) = (0, Vec::new(), Vec::new());
    for seed in 0..100 {
        let sources = [1.0, 2.0, 7.0].map(|weight| {
            let (ra, dec) = (360.0 * random.uniform(), (2.0 * random.uniform() - 1.0).asin().to_degrees());
            PointSource { ra, dec, weight }
        });
        let job = simulated(Sky::Sources { sources: sources.to_vec() }, 3.0, 1).up_to(120.0).loud(OMEGA);
        let found = analysis.fits(&job.seeded(seed).fitting(|fit| fit.sources = 3)).maps.remove(0).sources;
        let matches = sources.map(|PointSource { ra, dec, .. }| {
            let apart = |index: &usize| degrees_apart([found[*index].ra, found[*index].dec], [ra, dec]);
            (0..found.len()).min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap()
        });
        for (PointSource { ra, dec, weight }, index) in sources.into_iter().zip(matches) {
            let nearest = found[index];
            inside += usize::from(nearest.contains(ra, dec));
            // Two sources well within one beam pass for one. They count above, but that power is of both.
            if matches.iter().filter(|&&other| other == index).count() == 1 {
                pulls.push(pull(nearest.omega, OMEGA * weight / 10.0));
            }
            snrs.push(nearest.snr);
        }
    }
    snrs.sort_by(f64::total_cmp);
    println!("{inside} of 300 inside; SNR {:.0} to {:.0}, median {:.0}", snrs[0], snrs[299], snrs[150]);
    assert!((255..=285).contains(&inside) && pulls.len() >= 295);
    assert_standard("powers", &pulls);
}

#[test]
fn a_pair_that_leaves_no_high_peak_in_the_residual_is_still_split() {
    let sources =
        vec![PointSource::new(12.8, -30.4), PointSource { weight: 2.0, ..PointSource::new(15.0, -16.1) }];
    let job = simulated(Sky::Sources { sources }, 3.0, 1)
        .up_to(120.0)
        .loud(7.5e-9)
        .with(|simulation| simulation.noise = false);
    let found = Analysis::new(0).fits(&job.fitting(|fit| fit.sources = 2)).maps.remove(0).sources;
    assert!(found[0].contains(15.0, -16.1) && found[1].contains(12.8, -30.4), "{found:?}");
}

/// The first source's p-value in each of `skies` seeds, on an isotropic sky of this SNR.
fn p_values_on_an_isotropic_sky(snr: f64, skies: u64, f_max: f64) -> Vec<f64> {
    let job = simulated(Sky::Monopole, 2.0 / 3.0, 1).seen_by("O3:HL").up_to(f_max);
    let mut analysis = Analysis::new(usize::MAX);
    let omega = snr * analysis.maps(&job).maps[0].summary.omega.sigma;
    let job = job.loud(omega).fitting(|fit| fit.sources = 1);
    let fits = Vec::from_iter((0..skies).map(|seed| analysis.fits(&job.seeded(seed)).maps.remove(0)));
    // The best fit to noise takes a little from the isotropic sky, or adds to it.
    assert!(fits.iter().all(|fit| pull(fit.isotropic.unwrap(), omega).abs() < 5.0));
    fits.iter().map(|fit| fit.sources[0].p_value).collect()
}

#[test]
fn an_isotropic_sky_gives_each_p_value_at_its_own_rate() {
    const SKIES: u64 = 300;
    let p_values = p_values_on_an_isotropic_sky(10.0, SKIES, 50.0);
    for rate in [0.02, 0.1, 0.3] {
        let (count, expected) =
            (p_values.iter().filter(|&&p_value| p_value < rate).count(), rate * SKIES as f64);
        println!("{count} of {SKIES} skies have p < {rate}");
        assert!((count as f64 - expected).abs() < 3.0 * (expected * (1.0 - rate)).sqrt());
    }
}

#[test]
#[ignore = "slow: make test-sweeps"]
fn sweep_p_values_are_uniform_on_noise_and_on_isotropic_skies() {
    for snr in [0.0, 10.0, 1000.0] {
        // The 1% point for 1,000 values.
        assert!(distance_from_uniform(p_values_on_an_isotropic_sky(snr, 1000, 150.0)) < 0.052);
    }
}

#[test]
fn a_source_and_a_far_louder_isotropic_sky_both_come_back() {
    let job = simulated(point(200.0, 60.0), 0.0, 1).up_to(80.0).loud(1e-7).and_sky(Sky::Monopole, 0.0, 1e-4);
    let job = job.with(|simulation| simulation.noise = false).fitting(|fit| fit.sources = 2);
    let fit = Analysis::new(0).fits(&job).maps.remove(0);
    assert_eq!(fit.sources.iter().filter(|source| source.is_significant()).count(), 1);
    assert!(pull(fit.sources[0].omega, 1e-7).abs() < 0.05 && pull(fit.isotropic.unwrap(), 1e-4).abs() < 0.05);
}

#[test]
fn without_noise_sources_within_one_beam_and_at_the_pole_come_back_exactly_and_alone() {
    let sources = [(0.3, 10.0, 4.0), (355.0, 13.0, 3.0), (77.0, 90.0, 1.0)]
        .map(|(ra, dec, weight)| PointSource { ra, dec, weight });
    let job = simulated(Sky::Sources { sources: sources.to_vec() }, 0.0, 1).up_to(200.0).loud(8e-4);
    let job = job.with(|simulation| simulation.noise = false).fitting(|fit| fit.sources = 6);
    let mut found = Analysis::new(0).fits(&job).maps.remove(0).sources;
    found.retain(|source| source.is_significant());
    found.sort_by(|a, b| b.power.total_cmp(&a.power));
    assert_eq!(found.len(), 3);
    for (found, truth) in found.iter().zip(sources) {
        assert!(degrees_apart([found.ra, found.dec], [truth.ra, truth.dec]) < 0.05 * found.region.semi_major);
        assert!(pull(found.omega, 1e-4 * truth.weight).abs() < 0.1 && !found.ambiguous);
        // Each point of the outline is between the half axes from the centre, and on the region's edge.
        let [mut smaller, mut larger] = [*found; 2];
        (smaller.region.semi_major, smaller.region.semi_minor) =
            (0.99 * found.region.semi_major, 0.99 * found.region.semi_minor);
        (larger.region.semi_major, larger.region.semi_minor) =
            (1.01 * found.region.semi_major, 1.01 * found.region.semi_minor);
        let outline = found.outline(8);
        assert!(outline.iter().all(|&[ra, dec]| larger.contains(ra, dec) && !smaller.contains(ra, dec)));
        let axes = [0, 2].map(|index| degrees_apart(outline[index], [found.ra, found.dec]));
        assert!(relative_error(&axes, &[found.region.semi_major, found.region.semi_minor]) < 1e-6);
    }
}

#[test]
fn rounding_beside_a_source_of_any_loudness_is_no_source() {
    let job = simulated(point(10.0, 10.0), 0.0, 1).up_to(30.0).loud(1e6).fitting(|fit| fit.sources = 3);
    assert_eq!(Analysis::new(0).fits(&job).maps[0].sources.len(), 1);
}

#[test]
fn two_seconds_of_one_baseline_put_gw150914_anywhere_on_a_ring() {
    let job = Job {
        example: Some(Example::Gw150914),
        alphas: vec![2.0 / 3.0],
        radiometer_only: true,
        ..Job::default()
    };
    let report = Analysis::new(0).maps(&job.fitting(|fit| fit.sources = 1));
    let (source, on_grid) =
        (report.sky_fit.unwrap().summary.maps[0].sources[0], report.maps[0].summary.peaks.radiometer.snr);
    assert!(
        source.is_significant()
            && source.ambiguous
            && source.region.semi_major > 10.0 * source.region.semi_minor
    );
    assert!((0.999..1.02).contains(&(source.snr / on_grid)), "{} against {on_grid}", source.snr);
}
