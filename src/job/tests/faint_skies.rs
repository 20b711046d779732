//! Skies as faint as the real one, and skies that the isotropic fit gets wrong.

use super::*;
use crate::job::{BandAlpha, Example, MapSummary};
use crate::mapping::Threshold;
use crate::simulate::Spectrum;
use crate::sky::{Direction, Frame};
use crate::testing::mean_and_spread;

const SEEDS: u64 = 1000;
/// The 1% point of the Kolmogorov–Smirnov distance, for 1,000 values ranked among 2,000 draws.
const UNIFORM: f64 = 0.063;

impl Job {
    fn by_the_data(self) -> Self {
        Self { threshold: Threshold::Data, ..self }
    }

    fn with_spectrum(self, spectrum: Spectrum) -> Self {
        self.with(|simulation| simulation.spectrum = Some(spectrum))
    }

    /// The first map of each seed.
    fn over_seeds(&self, count: u64, options: Options) -> Vec<MapSummary> {
        let mut analysis = Analysis::new(usize::MAX);
        (0..count)
            .map(|seed| {
                analysis.run(&self.seeded(seed), &[], options, Progress::NONE).unwrap().maps.remove(0).summary
            })
            .collect()
    }
}

impl Report {
    fn says(&self, words: &str) -> bool {
        self.notes.iter().any(|note| note.contains(words))
    }
}

fn correlation_with_truth(map: &MapReport) -> f64 {
    let (clean, truth) = (map.values(Layer::Clean), map.values(Layer::True));
    let ((mean, spread), (true_mean, true_spread)) = (mean_and_spread(clean), mean_and_spread(truth));
    let products = clean.iter().zip(truth).map(|(found, truth)| (found - mean) * (truth - true_mean));
    products.sum::<f64>() / (clean.len() as f64 * spread * true_spread)
}

#[test]
fn a_faint_source_is_buried_by_auto_with_a_note_and_found_by_the_threshold_from_the_data() {
    let (job, mut analysis) = (simulated(point(120.0, 30.0), 0.0, 16).loud(2e-8), Analysis::new(usize::MAX));
    let (buried, found) = (analysis.maps(&job), analysis.maps(&job.by_the_data()));
    let peak = found.maps[0].summary.peaks.clean.unwrap();
    let [from, to] = [(120.0, 30.0), (peak.ra, peak.dec)]
        .map(|(ra, dec)| Direction::from_degrees(Frame::Equatorial, ra, dec).vector());
    assert!(peak.snr > 6.0 && from.dot(&to) > 10_f64.to_radians().cos(), "{peak:?}");
    assert!(
        buried
            .says(&format!("--threshold data the clean map peaks at {:.1}σ at RA {:.1}°", peak.snr, peak.ra))
    );
    assert!(found.says("does not apply") && !found.says("--threshold"));
}

#[test]
fn gw150914s_clean_map_lies_on_its_ring_and_holds_its_power() {
    let job =
        Job { example: Some(Example::Gw150914), alphas: vec![2.0 / 3.0], nside: nside(8), ..Job::default() };
    let map = Analysis::new(0).maps(&job.by_the_data()).maps.remove(0);
    let (clean, ring) = (map.layer(Layer::Clean).unwrap(), map.summary.peaks.radiometer);
    assert!(map.values(Layer::RadiometerSnr)[clean.peak().0] > 0.95 * ring.snr);
    let share = clean.integral() / map.values(Layer::Radiometer)[ring.pixel];
    assert!((0.5..2.0).contains(&share), "{share}");
}

#[test]
fn the_threshold_from_the_data_is_near_the_best_for_smooth_and_pointed_skies() {
    let mut analysis = Analysis::new(usize::MAX);
    let job = |sky| simulated(sky, 0.0, 8).seen_by("O3:HL").up_to(130.0).loud(5e-6).seeded(1);
    for job in [Sky::Field { l_max: 8 }, Sky::Points { count: 30 }, Sky::Plane].map(job) {
        let mut at = |threshold| analysis.maps(&Job { threshold, ..job.clone() });
        let fixed = (2..16).map(|halves| at(Threshold::Fixed(10_f64.powf(-0.5 * f64::from(halves)))));
        let best = fixed.map(|report| correlation_with_truth(&report.maps[0])).fold(0.0, f64::max);
        let chosen = at(Threshold::Data);
        let found = correlation_with_truth(&chosen.maps[0]);
        println!("correlation {found:.3}, of at best {best:.3}");
        assert!(found > 0.97 * best && !chosen.says("cannot follow the sky"));
    }
}

#[test]
fn a_loud_sky_with_the_wrong_spectrum_does_not_drag_the_threshold_down_and_gets_a_note() {
    let job = simulated(Sky::Plane, 0.0, 8).seen_by("O3:HL").up_to(130.0).loud(5e-5).by_the_data();
    let report = Analysis::new(0).maps(&job.with_spectrum(Spectrum::PowerLaw { alpha: 2.0 / 3.0 }));
    let map = &report.maps[0].summary;
    assert!(map.threshold.unwrap() > 1e-5 && report.says("cannot follow the sky"));
    assert!(
        map.quoted_omega().sigma < map.injected.unwrap().omega
            && pull(map.quoted_omega(), map.injected.unwrap().omega).abs() < 2.0
    );
}

#[test]
fn p_values_at_the_threshold_from_the_data_are_uniform_on_noise() {
    // At α = 3 the modes are so alike that noise alone chooses many thresholds.
    for (alpha, f_max) in [(0.0, 1726.0), (3.0, 200.0)] {
        let job = Job { l_max: 0, ..simulated(Sky::None, alpha, 4).up_to(f_max).by_the_data() };
        let peaks = Vec::from_iter(job.over_seeds(SEEDS, Options::default()).iter().map(|map| map.peaks));
        for peaks in [
            peaks.iter().map(|each| each.snr).collect::<Vec<_>>(),
            peaks.iter().map(|each| each.clean).collect(),
        ] {
            assert!(
                distance_from_uniform(peaks.iter().map(|peak| peak.unwrap().p_value.unwrap()).collect())
                    < UNIFORM
            );
        }
    }
}

#[test]
fn isotropic_skies_have_uniform_p_values_of_anisotropy_and_keep_their_error_even_on_coarse_pixels() {
    for (alpha, f_max, side) in [(2.0 / 3.0, 150.0, 4), (3.0, 600.0, 2)] {
        let job = simulated(Sky::Monopole, alpha, side).seen_by("O3:HL").up_to(f_max);
        let sigma = Analysis::new(0).maps(&job).maps[0].summary.omega.sigma;
        for snr in [0.0, 10.0, 1000.0] {
            let maps = job.clone().loud(snr * sigma).over_seeds(SEEDS, MAPS_ONLY);
            let tests = || maps.iter().map(|map| map.anisotropy.unwrap());
            assert!(distance_from_uniform(tests().map(|test| test.p_value).collect()) < UNIFORM);
            let false_alarms = tests().filter(|test| test.is_significant).count();
            let as_exact = maps.iter().filter(|map| map.omega_any_sky.unwrap().sigma < 1.15 * sigma).count();
            println!("α = {alpha:.1}, SNR {snr}: {false_alarms} false alarms; σ within 15% in {as_exact}");
            assert!(false_alarms <= 5 && as_exact > 800);
        }
    }
}

#[test]
fn an_isotropic_sky_with_another_spectrum_is_not_called_anisotropic() {
    let job =
        simulated(Sky::Monopole, 0.0, 4).up_to(400.0).loud(1e-3).with_spectrum(Spectrum::CompactBinaries);
    let report = Analysis::new(0).maps(&job.in_bands(4));
    for band in report.maps.iter().map(|band| &band.summary) {
        assert!(
            !band.is_anisotropic()
                && (band.omega_any_sky.unwrap().estimate / band.omega.estimate - 1.0).abs() < 0.01,
            "{band:?}"
        );
    }
    assert!(report.says("the bands show a slope (α = 0."), "{:?}", report.notes);
}

#[test]
fn omega_for_any_sky_covers_fields_points_and_the_plane() {
    const SKIES: u64 = 200;
    for sky in [Sky::Field { l_max: 8 }, Sky::Points { count: 30 }, Sky::Plane] {
        for omega in [3e-8, 3e-7, 1e-4] {
            let job = simulated(sky.clone(), 0.0, 8).seen_by("O3:HL").up_to(150.0).loud(omega);
            let maps = job.over_seeds(SKIES, MAPS_ONLY);
            let share = |holds: &dyn Fn(OmegaEstimate) -> bool| {
                maps.iter().filter(|map| holds(map.omega_any_sky.unwrap())).count() as f64 / SKIES as f64
            };
            let [one, two] = [1.0, 2.0].map(|sigmas| share(&|found| pull(found, omega).abs() < sigmas));
            let below = share(&|found| omega < found.limits.frequentist);
            println!("{sky:?}, Ω = {omega:e}: {one} within 1σ, {two} within 2σ, {below} below the limit");
            // The stated rates, less three standard errors.
            assert!(one > 0.58 && two > 0.91 && below > 0.90);
            assert!(omega < 1e-4 || share(&|found| found.is_detected()) == 1.0);
        }
    }
}

#[test]
fn omega_for_any_sky_covers_a_smooth_field_in_a_narrow_high_band() {
    const SKIES: u64 = 100;
    let job = Job {
        f_min: Some(177.0),
        ..simulated(Sky::Field { l_max: 8 }, 0.0, 8).seen_by("O3:HL").up_to(220.0)
    };
    for omega in [1e-4, 1e-3] {
        let pulls = Vec::from_iter(
            job.clone()
                .loud(omega)
                .over_seeds(SKIES, MAPS_ONLY)
                .iter()
                .map(|map| pull(map.quoted_omega(), omega)),
        );
        let within_two = pulls.iter().filter(|pull| pull.abs() < 2.0).count();
        println!("Ω = {omega:e}: {within_two} of {SKIES} within 2σ; spread {:.2}", mean_and_spread(&pulls).1);
        // 95.4% less three standard errors.
        assert!(within_two >= 89);
    }
}

#[test]
fn no_band_of_a_sky_of_points_has_a_limit_below_its_truth() {
    let job = simulated(Sky::Points { count: 30 }, 0.0, 8).seen_by("O3:HL").loud(1e-4);
    let report = Analysis::new(0).maps(&job.with_spectrum(Spectrum::CompactBinaries).in_bands(10));
    let truth = |band: &MapSummary| band.injected.unwrap().omega;
    assert!(report.maps[1].summary.omega.limits.flat < 0.2 * truth(&report.maps[1].summary));
    for band in report.maps.iter().map(|map| &map.summary) {
        assert!(
            band.quoted_omega().limits.flat > truth(band)
                && pull(band.quoted_omega(), truth(band)).abs() < 2.0
        );
    }
    assert!(report.says("the isotropic fit does not apply") && report.says("--band-alpha"));
}

/// The page's first simulation, and the lowest of its ten bands.
#[test]
fn a_bands_slope_gives_back_the_galactic_plane_at_the_bands_own_omega() {
    let job = simulated(Sky::Plane, 2.0 / 3.0, 8).loud(5e-6).seeded(1).by_the_data();
    let job = job.with_spectrum(Spectrum::PowerLaw { alpha: 2.0 / 3.0 });
    let [flat, sloped] = [None, Some(BandAlpha::Fixed(2.0 / 3.0))].map(|alpha| {
        let bands = Bands { count: 0, edges: vec![20.0, 131.3], fixed_nside: true, alpha };
        Analysis::new(0).maps(&Job { bands: Some(bands), ..job.clone() }).maps.remove(0)
    });
    assert!(correlation_with_truth(&flat) < 0.8 && correlation_with_truth(&sloped) > 0.95);
    let (band, truth) = (&sloped.summary, 5e-6 * (sloped.summary.f_mean / 25.0).powf(2.0 / 3.0));
    assert!((band.injected.unwrap().omega / truth - 1.0).abs() < 1e-9);
    assert!(band.is_anisotropic() && (band.quoted_omega().estimate / truth - 1.0).abs() < 0.02);
}

#[test]
fn fitted_slopes_are_a_power_laws_own_and_noise_has_none() {
    let fitted = |sky| {
        let mut job = simulated(sky, 0.0, 2).seen_by("O3:HL").up_to(300.0).loud(1e-4).in_bands(4);
        job.bands.as_mut().unwrap().alpha = Some(BandAlpha::Fitted);
        Analysis::new(0).maps(&job.with_spectrum(Spectrum::PowerLaw { alpha: 2.0 }))
    };
    assert!(fitted(Sky::Monopole).maps.iter().all(|band| (band.summary.alpha - 2.0).abs() < 0.05));
    let noise = fitted(Sky::None);
    assert!(noise.maps.iter().all(|band| band.summary.alpha == 0.0) && noise.says("cannot tell their slope"));
}

#[test]
fn angular_power_scatters_as_its_error_says_and_is_a_value_only_where_there_is_some() {
    let job =
        Job { l_max: 2, ..simulated(Sky::Dipole { ra: 30.0, dec: 10.0 }, 0.0, 4).up_to(100.0).loud(1e-5) };
    let maps = job.over_seeds(300, Options::default());
    let at = |l: usize| maps.iter().map(move |map| map.multipoles.as_ref().unwrap().spectrum[l]);
    // The sky is Ω·(1 + cos θ)/4π, so √C₀ = Ω/√(4π) and √C₁ is a third of that.
    for (l, share) in [(0, 1.0), (1, 1.0 / 3.0)] {
        let truth = share * 1e-5 / (4.0 * std::f64::consts::PI).sqrt();
        let (mean, spread) = mean_and_spread(&Vec::from_iter(at(l).map(|each| each.omega_per_sr.estimate)));
        let sigma = at(l).next().unwrap().omega_per_sr.sigma;
        assert!(
            (mean / truth - 1.0).abs() < 0.01 && (spread / sigma - 1.0).abs() < 0.13,
            "{mean} ± {spread}, {sigma}"
        );
        assert!(at(l).all(|each| each.is_detected));
    }
    assert!(at(2).all(|each| !each.is_detected));
    // With few modes the dipole leaks into every l, which is no detection of them.
    let few_modes =
        Job { l_max: 8, threshold: Threshold::Fixed(0.1), ..job }.over_seeds(1, Options::default());
    let spectrum = &few_modes[0].multipoles.as_ref().unwrap().spectrum;
    assert!(
        spectrum[2..].iter().all(|each| each.c_l > 3.0 * each.sigma && !each.is_detected),
        "{spectrum:?}"
    );
}

#[test]
fn the_default_simulations_field_is_detected_up_to_its_own_highest_multipole() {
    let map = &simulated(Sky::Field { l_max: 8 }, 0.0, 8).over_seeds(1, Options::default())[0];
    assert!(map.multipoles.as_ref().unwrap().spectrum.iter().all(|each| each.is_detected == (each.l <= 8)));
}

#[test]
fn a_steep_slope_is_found_though_it_spoils_the_flat_bands() {
    let mut job = simulated(Sky::Plane, 0.0, 4).seen_by("O3:HL").up_to(150.0).loud(1e-6).in_bands(3);
    job.bands.as_mut().unwrap().alpha = Some(BandAlpha::Fitted);
    let job = job.with_spectrum(Spectrum::PowerLaw { alpha: 3.0 });
    let slopes = Vec::from_iter(Analysis::new(0).maps(&job).maps.iter().map(|band| band.summary.alpha));
    assert!(slopes.iter().all(|slope| (slope - 3.0).abs() < 0.5), "{slopes:?}");
    assert!(
        Job { radiometer_only: true, ..job }.check().unwrap_err().to_string().contains("a radiometer alone")
    );
}
