//! Forecasts against real data and against simulated maps.

use crate::Progress;
use crate::data::published::PublishedSpectrum;
use crate::estimate::forecast::{Feature, PowerLawReach, Prospects};
use crate::estimate::power_per_omega;
use crate::job::forecast::Forecast;
use crate::job::isotropic::SpectrumInput;
use crate::job::{Analysis, ExtraSky, Layer, MapReport, Options};
use crate::job::{Job, Simulation};
use crate::simulate::Spectrum;
use crate::simulate::{PointSource, Sky};
use crate::sky::Nside;
use crate::testing::mean_and_spread;

fn job(network: &str, sky: Sky, alpha: f64) -> Job {
    let spectrum = Some(Spectrum::PowerLaw { alpha });
    let simulation = Simulation { sky, spectrum, omega: Some(3e-9), seed: 2, ..Simulation::new(network) };
    let (forecast, nside) = (Some(Forecast::default()), Nside::new(4).unwrap());
    Job {
        simulation: Some(simulation),
        forecast,
        nside,
        alphas: vec![alpha],
        f_max: Some(200.0),
        ..Job::default()
    }
}

fn run(job: &Job) -> Prospects {
    job.run_forecast(Progress::NONE).unwrap().results
}

/// The map of the same simulation, changed.
fn map(analysis: &mut Analysis, job: &Job, options: Options, change: impl Fn(&mut Simulation)) -> MapReport {
    let mut job = Job { forecast: None, ..job.clone() };
    job.simulation.iter_mut().for_each(change);
    analysis.run(&job, &[], options, Progress::NONE).unwrap().maps.remove(0)
}

#[test]
fn the_o3_forecast_has_the_sigma_of_the_real_o3_data() {
    let real = [PublishedSpectrum::O3Hl, PublishedSpectrum::O3Hv, PublishedSpectrum::O3Lv]
        .map(SpectrumInput::built_in);
    let measured = Job::default().fit_isotropic(&real).unwrap().isotropic;
    let forecast = run(&Job {
        alphas: Job::default().alphas,
        f_max: None,
        nside: Nside::new(1).unwrap(),
        ..job("O3", Sky::None, 0.0)
    });
    assert_eq!(forecast.power_laws.len(), 3);
    for (law, fit) in forecast.power_laws.iter().zip(measured) {
        println!("{}: forecast {:.3e}, real {:.3e}", fit.label(), law.sigma, fit.omega.sigma);
        assert!((law.sigma / fit.omega.sigma - 1.0).abs() < 0.05);
    }
    assert_eq!((forecast.first, forecast.monopole.days), (None, None));
}

#[test]
fn a_sky_simulated_for_the_forecast_time_is_found_with_the_forecast_snr() {
    const SEEDS: u64 = 400;
    let options = Options { statistics: false, keep_fisher: true };
    for sky in [Sky::Plane, Sky::Dipole { ra: 40.0, dec: 30.0 }] {
        let (job, mut analysis) = (job("O4", sky, 2.0 / 3.0), Analysis::new(1 << 24));
        let forecast = run(&job);
        for (feature, days) in
            [(Feature::Monopole, forecast.monopole.days), (Feature::Anisotropy, forecast.anisotropy.days)]
        {
            let mut observe = |seed: Option<u64>| {
                map(&mut analysis, &job, options, |each| {
                    (each.days, each.noise, each.seed) = (days, seed.is_some(), seed.unwrap_or(0))
                })
            };
            // The matched filter of the true sky, less what the isotropic search takes of it, from the maps alone.
            let expected = observe(None);
            let filtered = |map: &MapReport| -> f64 {
                let (dirty, truth) = (map.layer(Layer::Dirty).unwrap(), expected.layer(Layer::True).unwrap());
                dirty.values().iter().zip(truth.values()).map(|(x, p)| x * p).sum()
            };
            let monopole = |map: &MapReport| map.summary.omega.estimate / map.summary.omega.sigma;
            let anisotropy = |map: &MapReport| filtered(map) - monopole(&expected) * monopole(map);
            let snr = |map: MapReport| match feature {
                Feature::Monopole => monopole(&map),
                Feature::Anisotropy => anisotropy(&map) / anisotropy(&expected).sqrt(),
            };
            let noiseless = snr(expected.clone());
            let (mean, spread) =
                mean_and_spread(&Vec::from_iter((0..SEEDS).map(|seed| snr(observe(Some(seed))))));
            println!(
                "{feature:?} after {days:.0?} days: SNR {noiseless:.3} without noise, {mean:.3} ± {spread:.3} with"
            );
            assert!((noiseless / forecast.snr - 1.0).abs() < 0.02);
            // Three standard errors each.
            assert!((mean - forecast.snr).abs() < 0.15 && (spread - 1.0).abs() < 0.11);
        }
    }
}

#[test]
fn a_point_source_shows_its_anisotropy_first_with_the_radiometers_snr_and_an_isotropic_sky_never() {
    let (ra, dec) = Nside::new(4).unwrap().centre(130).to_degrees(crate::sky::Frame::Equatorial);
    let point = job("O3", Sky::Sources { sources: vec![PointSource::new(ra, dec)] }, 3.0);
    let (forecast, seen) =
        (run(&point), map(&mut Analysis::new(0), &point, Options::default(), |each| each.noise = false));
    let whole = forecast.monopole.snr.hypot(forecast.anisotropy.snr);
    assert!((whole / seen.summary.peaks.radiometer.snr - 1.0).abs() < 1e-5);
    assert_eq!(forecast.first, Some(Feature::Anisotropy));
    for (forecast, seen) in forecast.multipoles.iter().zip(seen.summary.multipoles.unwrap().spectrum) {
        assert!((forecast.n_l / seen.n_l - 1.0).abs() < 1e-3, "l = {}", seen.l);
    }

    let smooth = run(&job("O3", Sky::Monopole, 3.0));
    assert_eq!((smooth.first, smooth.anisotropy.days), (Some(Feature::Monopole), None));
    assert!((smooth.monopole.snr * smooth.power_laws[0].sigma / 3e-9 - 1.0).abs() < 1e-6);
}

#[test]
fn the_monopole_alone_has_the_noise_of_omega_and_the_sky_has_its_power() {
    let forecast =
        run(&Job { nside: Nside::new(8).unwrap(), ..job("O3:HL", Sky::Dipole { ra: 10.0, dec: 20.0 }, 0.0) });
    // P₀₀ is the whole sky's power over √4π, and 1 + cos θ has C₁ = C₀/9.
    let unit = power_per_omega(25.0, Job::default().hubble) / (4.0 * std::f64::consts::PI).sqrt();
    let [zero, one] = [forecast.multipoles[0], forecast.multipoles[1]];
    assert!((zero.n_l_alone.sqrt() / unit / forecast.power_laws[0].sigma - 1.0).abs() < 0.01);
    assert!(
        (zero.c_l.sqrt() / unit / 3e-9 - 1.0).abs() < 1e-9 && (9.0 * one.c_l / zero.c_l - 1.0).abs() < 0.01
    );
}

#[test]
fn a_power_law_with_the_snr_of_a_detection_touches_the_integrated_curve_from_below() {
    let forecast = run(&Job {
        alphas: vec![-2.0, 0.0, 2.0 / 3.0, 3.0],
        nside: Nside::new(1).unwrap(),
        ..job("O5", Sky::None, 0.0)
    });
    for PowerLawReach { alpha, sigma } in forecast.power_laws {
        let shares = forecast
            .integrated_curve
            .iter()
            .map(|[f, curve]| forecast.snr * sigma * (f / 25.0).powf(alpha) / curve);
        assert!((shares.fold(0.0, f64::max) - 1.0).abs() < 1e-3, "α = {alpha}");
    }
}

#[test]
fn skies_add_and_a_monopole_changes_no_anisotropy() {
    let with = |first: Sky, second: Sky, alpha: f64| {
        let mut job = job("O3:HL", first, 0.0);
        let extra = ExtraSky::new(second, Spectrum::PowerLaw { alpha }, 3e-9);
        job.simulation.iter_mut().for_each(|each| each.extra_skies = vec![extra.clone()]);
        job.run_forecast(Progress::NONE).map(|outcome| outcome.results)
    };
    let [plane, smooth] = [Sky::Plane, Sky::Monopole].map(|sky| run(&job("O3:HL", sky, 0.0)));
    let both = with(Sky::Monopole, Sky::Plane, 0.0).unwrap();
    assert!((both.monopole.snr / (plane.monopole.snr + smooth.monopole.snr) - 1.0).abs() < 1e-9);
    assert!((both.anisotropy.snr / plane.anisotropy.snr - 1.0).abs() < 1e-6);
    let twice = with(Sky::Plane, Sky::Plane, 0.0).unwrap();
    assert!((twice.anisotropy.snr / plane.anisotropy.snr - 2.0).abs() < 1e-5);
    assert!(with(Sky::Monopole, Sky::Plane, 3.0).unwrap_err().to_string().contains("spectrum of the first"));
}
