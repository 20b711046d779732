//! Fits from start to end.

use crate::Progress;
use crate::data::published::PublishedSpectrum;
use crate::estimate::spectral_fit::Model;
use crate::estimate::spectral_fit::{Fit, ModelFit, SpectralFit};
use crate::job::isotropic::SpectrumInput;
use crate::job::{Bands, Simulation};
use crate::job::{Job, Outcome};
use crate::parallel;
use crate::random::{Purpose, Random};
use crate::simulate::Sky;
use crate::simulate::Spectrum;
use crate::sky::Nside;

fn simulated(fit: Fit, spectrum: Spectrum, omega: f64, seed: u64) -> Job {
    let simulation = Simulation {
        sky: Sky::Monopole,
        spectrum: Some(spectrum),
        omega: Some(omega),
        seed,
        ..Simulation::new("O3:HL")
    };
    Job { fit: Some(fit), simulation: Some(simulation), f_max: Some(150.0), ..Job::default() }
}

fn only(model: Model) -> Fit {
    Fit { models: vec![model], ..Fit::default() }
}

fn run(job: &Job) -> Outcome<SpectralFit> {
    job.run_fit(&[], &[], Progress::NONE).unwrap()
}

/// For truths drawn from the prior, a correct posterior's intervals hold them at exactly the stated rate.
fn assert_coverage(model: Model, trials: u64) {
    let prior = Fit {
        omega: [1e-9, 1e-6],
        alpha: [-1.0, 3.0],
        alpha_above: [-3.0, 1.0],
        break_hz: [25.0, 60.0],
        ..only(model)
    };
    let places = parallel::map(0..trials, |seed| {
        let mut random = Random::new(seed, Purpose::Sky, 1);
        let mut draw = |[low, high]: [f64; 2]| low + (high - low) * random.uniform();
        let [omega, break_hz] = [prior.omega, prior.break_hz].map(|range| draw(range.map(f64::ln)).exp());
        let [alpha, alpha_above] = [prior.alpha, prior.alpha_above].map(draw);
        let spectrum = match model {
            Model::PowerLaw => Spectrum::PowerLaw { alpha },
            Model::Broken => Spectrum::Broken { alpha, break_hz, alpha_above },
            Model::CompactBinaries => Spectrum::CompactBinaries,
        };
        let fit = run(&simulated(prior.clone(), spectrum, omega, seed)).results.models.remove(0);
        let truths = fit.parameters.iter().zip([omega, alpha, alpha_above, break_hz]);
        Vec::from_iter(truths.map(|(marginal, truth)| {
            (
                marginal.parameter,
                [(marginal.interval[0]..marginal.interval[1]).contains(&truth), truth < marginal.median],
            )
        }))
    });
    for (index, (parameter, _)) in places[0].iter().enumerate() {
        for (which, stated) in [0.9, 0.5].into_iter().enumerate() {
            let rate = places.iter().filter(|trial| trial[index].1[which]).count() as f64 / trials as f64;
            println!("{model}, {parameter}: {rate:.3} of {trials} for a stated {stated}");
            // Three binomial standard errors.
            assert!((rate - stated).abs() < 3.0 * (stated * (1.0 - stated) / trials as f64).sqrt());
        }
    }
}

#[test]
fn a_power_law_covers_its_injected_parameters_at_the_stated_rate() {
    assert_coverage(Model::PowerLaw, 200);
}

#[test]
fn a_broken_power_law_covers_its_injected_parameters_at_the_stated_rate() {
    assert_coverage(Model::Broken, 100);
}

#[test]
fn the_compact_binary_shape_covers_its_injected_omega_at_the_stated_rate() {
    assert_coverage(Model::CompactBinaries, 200);
}

#[test]
fn with_alpha_fixed_the_real_spectrum_gives_the_limits_of_the_isotropic_fit() {
    let spectrum = [SpectrumInput::built_in(PublishedSpectrum::O1ToO3)];
    let job = Job { alphas: vec![0.0, 2.0 / 3.0, 3.0, -8.0, 8.0], ..Job::default() };
    for expected in job.fit_isotropic(&spectrum).unwrap().isotropic {
        let fit = Fit { alpha: [expected.alpha; 2], ..only(Model::PowerLaw) };
        let outcome = Job { fit: Some(fit), ..job.clone() }.run_fit(&[], &spectrum, Progress::NONE).unwrap();
        let (found, expected) = (outcome.results.models[0].limits, expected.omega.limits);
        let errors = [found.flat / expected.flat - 1.0, found.log_uniform / expected.log_uniform - 1.0];
        println!("{found:?} differ by {errors:?}");
        assert!(errors.iter().all(|error| error.abs() < 1e-3));
    }
}

#[test]
fn the_bayes_factors_choose_the_injected_model_and_noise_favours_none() {
    let broken = Spectrum::Broken { alpha: 3.0, break_hz: 45.0, alpha_above: -2.0 };
    for (spectrum, winner) in [
        (Spectrum::PowerLaw { alpha: 2.0 }, Model::PowerLaw),
        (broken, Model::Broken),
        (Spectrum::CompactBinaries, Model::CompactBinaries),
    ] {
        let fits = run(&simulated(Fit::default(), spectrum, 1e-6, 1)).results.models;
        let best = fits.iter().max_by(|a, b| a.ln_bayes_factor.total_cmp(&b.ln_bayes_factor)).unwrap();
        assert!(best.model == winner && best.is_favoured(), "{}", best.model);
    }
    let noise = run(&simulated(Fit::default(), Spectrum::CompactBinaries, 0.0, 1));
    assert!(!noise.results.models.iter().any(ModelFit::is_favoured) && noise.results.injected.is_empty());
}

#[test]
fn the_bands_of_an_anisotropic_sky_are_those_of_the_maps() {
    let mut job = simulated(only(Model::CompactBinaries), Spectrum::CompactBinaries, 1e-6, 3);
    (job.nside, job.bands) = (Nside::new(4).unwrap(), Some(Bands { count: 3, ..Bands::default() }));
    job.simulation.iter_mut().for_each(|each| (each.sky, each.noise) = (Sky::Points { count: 20 }, false));
    let maps = Job { fit: None, ..job.clone() }.run(&[], Progress::NONE).unwrap().maps;
    let bands = run(&job).results.bands;
    assert_eq!(bands.len(), 3);
    for (band, map) in bands.iter().zip(maps) {
        let expected = map.summary.omega;
        assert!(
            (band.omega - expected.estimate).abs() < 1e-3 * band.sigma
                && (band.sigma / expected.sigma - 1.0).abs() < 1e-6
        );
    }
}

#[test]
fn a_signal_that_the_prior_cuts_off_is_pointed_out_and_one_too_loud_is_refused() {
    let notes = |fit: Fit| run(&simulated(fit, Spectrum::PowerLaw { alpha: 2.0 }, 1e-6, 0)).notes.concat();
    assert_eq!(notes(only(Model::PowerLaw)), "");
    assert!(notes(Fit { omega: [1e-13, 5e-7], ..only(Model::PowerLaw) }).contains("best Ω"));
    assert!(notes(Fit { alpha: [-1.0, 1.0], ..only(Model::PowerLaw) }).contains("best α"));
    let refusal =
        simulated(Fit::default(), Spectrum::CompactBinaries, 1.0, 0).run_fit(&[], &[], Progress::NONE);
    assert!(refusal.unwrap_err().to_string().contains("past the limit"));
}
