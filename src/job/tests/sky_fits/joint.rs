//! One sky for all bands.

use super::*;

fn joint(job: Job, bands: usize) -> Job {
    job.in_bands(bands).fitting(|fit| fit.joint = true)
}

/// At the paper's loudness but half its nside, which the benchmark has in full.
#[test]
fn thirty_points_give_back_the_compact_binary_spectrum_in_every_one_of_thirty_bands() {
    let job = simulated(Sky::Points { count: 30 }, 0.0, 8).loud(30.0);
    let report = Analysis::new(0)
        .maps(&joint(job, 30).with(|simulation| simulation.spectrum = Some(Spectrum::CompactBinaries)));
    let fits = report.sky_fit.unwrap();
    let (bands, mut worst) = (&fits.summary.joint.as_ref().unwrap().bands, 0.0_f64);
    assert_eq!(bands.len(), 30);
    for band in bands {
        let at_the_mean = 30.0 * Spectrum::CompactBinaries.relative(band.f_mean, 25.0);
        for truth in [band.injected.unwrap(), at_the_mean] {
            assert!(
                (band.omega.estimate - truth).abs() < (3.0 * band.omega.sigma).max(0.05 * truth),
                "{band:?}"
            );
        }
        worst = worst.max((band.omega.estimate / band.injected.unwrap() - 1.0).abs());
    }
    println!("the worst band is off by {:.2}%", 100.0 * worst);
    let layer = |wanted| fits.joint_layers.iter().find(|(layer, _)| *layer == wanted).unwrap().1.values();
    assert!(relative_error(layer(Layer::Clean), layer(Layer::True)) < 0.05);
}

#[test]
fn a_flat_spectrum_scatters_as_stated_whether_the_sky_is_loud_or_faint() {
    let mut analysis = Analysis::new(usize::MAX);
    for (side, omega) in [(2, 1.0), (4, 1e-6)] {
        let job = joint(simulated(Sky::Points { count: 10 }, 0.0, side).up_to(90.0).loud(omega), 3);
        let (mut lowest, mut difference) = (Vec::new(), Vec::new());
        for seed in 0..50 {
            let fit = analysis.fits(&job.seeded(seed)).joint.unwrap();
            let variance = fit.covariance[0][0] + fit.covariance[2][2] - 2.0 * fit.covariance[0][2];
            lowest.push(pull(fit.bands[0].omega, omega));
            difference.push((fit.bands[2].omega.estimate - fit.bands[0].omega.estimate) / variance.sqrt());
        }
        assert_standard("the lowest band", &lowest);
        assert_standard("the highest less the lowest", &difference);
    }
}

#[test]
fn bands_of_noise_do_not_hide_a_sky_that_only_the_lowest_sees() {
    let (job, mut analysis) =
        (joint(simulated(Sky::Plane, 0.0, 4).up_to(400.0).loud(1.5e-7), 10), Analysis::new(usize::MAX));
    for seed in 0..4 {
        let report = analysis.maps(&job.seeded(seed));
        let fit = report.sky_fit.unwrap().summary.joint.unwrap();
        println!(
            "{} modes, {:.1?}",
            fit.modes_kept,
            fit.bands.iter().map(|band| pull(band.omega, 1.5e-7)).collect::<Vec<_>>()
        );
        assert!(
            fit.modes_kept > 0
                && fit.reference_band == 0
                && !report.notes.iter().any(|note| note.contains("joint")),
            "{:?}",
            report.notes
        );
        assert!(fit.bands.iter().all(|band| pull(band.omega, 1.5e-7).abs() < 4.0));
    }
}

#[test]
fn noise_alone_has_no_joint_fit_and_says_so() {
    let (job, mut analysis) = (joint(simulated(Sky::None, 0.0, 2).up_to(90.0), 4), Analysis::new(usize::MAX));
    for seed in 0..20 {
        let report = analysis.maps(&job.seeded(seed));
        assert!(report.sky_fit.unwrap().summary.joint.is_none() && report.notes[0].contains("no sky stands"));
    }
}

#[test]
fn with_fitted_slopes_ten_bands_of_a_loud_turning_spectrum_are_within_two_percent() {
    let job = simulated(Sky::Points { count: 30 }, 0.0, 8).seen_by("O3:HL").loud(1.0);
    let mut job = joint(job, 10).with(|simulation| simulation.spectrum = Some(Spectrum::CompactBinaries));
    job.bands.as_mut().unwrap().alpha = Some(crate::job::BandAlpha::Fitted);
    for band in Analysis::new(0).fits(&job).joint.unwrap().bands {
        let at_the_mean = Spectrum::CompactBinaries.relative(band.f_mean, 25.0);
        for truth in [band.injected.unwrap(), at_the_mean] {
            assert!((band.omega.estimate / truth - 1.0).abs() < 0.02, "{band:?}");
        }
    }
}
