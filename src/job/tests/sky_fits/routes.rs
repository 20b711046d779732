//! The fits by way of files, job files and links, and when they are refused or cancelled.

use std::ops::ControlFlow;

use super::*;
use crate::job::Link;
use crate::job::tests::spellings::frozen;
use crate::{Error, Stage};

fn everything() -> Job {
    let job = simulated(Sky::Plane, 0.0, 2).up_to(40.0).loud(1e-5).and_sky(point(245.0, -15.6), 3.0, 1e-6);
    job.separating(&[0.0, 3.0]).fitting(|fit| {
        (fit.solver, fit.sources) = (Solver::Nonnegative, 1);
        fit.templates = vec![
            Template::new("plane", Sky::Plane),
            Template { alpha: Some(3.0), ..Template::new("Sco X-1", point(245.0, -15.6)) },
        ];
    })
}

#[test]
#[cfg(feature = "hdf5")]
fn without_noise_simulated_files_give_the_fits_of_the_direct_simulation() {
    let omegas = |fits: SkyFitSummary| -> Vec<OmegaEstimate> {
        let templates = fits
            .maps
            .iter()
            .flat_map(|fit| &fit.templates.as_ref().unwrap().amplitudes)
            .map(|template| template.omega);
        let components = fits
            .components
            .iter()
            .flat_map(|each| [each.map.map_sum.unwrap(), each.map.omega, each.fit.sources[0].omega]);
        templates
            .chain(components)
            .chain(fits.joint.iter().flat_map(|joint| &joint.bands).map(|band| band.omega))
            .collect()
    };
    let broadband = everything().with(|simulation| simulation.noise = false);
    let mut in_bands = broadband.clone().in_bands(0).fitting(|fit| (fit.separate, fit.joint) = (false, true));
    in_bands.bands.as_mut().unwrap().edges = vec![20.0, 30.0, 40.0];
    for job in [broadband, in_bands] {
        let read = super::super::data::by_way_of_files(&job);
        let (direct, read) = (
            omegas(Analysis::new(0).fits(&read.job_simulating(&job))),
            omegas(read.sky_fit.unwrap().summary),
        );
        assert!(direct.len() == read.len() && direct.len() >= 6);
        for (direct, read) in direct.into_iter().zip(read) {
            assert!(
                pull(read, direct.estimate).abs() < 0.05 && (read.sigma / direct.sigma - 1.0).abs() < 0.01,
                "{read:?} {direct:?}"
            );
        }
    }
}

#[cfg(feature = "hdf5")]
impl Report {
    /// The simulation with the edges to which the digests' panels moved them.
    fn job_simulating(&self, job: &Job) -> Job {
        Job { bands: self.job.bands.clone(), ..job.clone() }
    }
}

#[test]
fn a_job_with_every_fit_comes_back_from_its_file_and_its_link() {
    let job = everything();
    assert_eq!(Job::from_toml(&job.to_toml().unwrap()).unwrap(), job);
    assert_eq!(Link::parse(&Link::new(job.clone(), None).to_fragment().unwrap()).unwrap().job, job);
}

#[test]
fn a_frozen_job_file_keeps_its_numbers() {
    let job = Job::from_toml(&frozen("sky_fit_v1.toml")).unwrap();
    assert_eq!(job, everything());
    let fits = Analysis::new(0).fits(&job);
    let template = fits.maps[0].templates.as_ref().unwrap().amplitudes[1].omega;
    let source = fits.components[1].fit.sources[0].omega;
    assert!(pull(template, 9.987_687e-7).abs() < 0.01 && pull(source, 1.001_982e-6).abs() < 0.03);
}

#[test]
fn impossible_fits_are_refused_with_their_cause() {
    let random = Template::new("field", Sky::Field { l_max: 2 });
    let cases = [
        (everything().fitting(|fit| fit.sources = 51), "limited to 50"),
        (everything().fitting(|fit| fit.sources = 6), "limited to 5"),
        (everything().fitting(|fit| fit.joint = true), "two bands or more"),
        (everything().fitting(|fit| fit.templates.push(random)), "random sky"),
        (everything().fitting(|fit| fit.templates.push(Template::new("again", Sky::Plane))), "given twice"),
        (everything().fitting(|fit| fit.templates[0].name = "two\nlines".into()), "one line"),
        (everything().fitting(|fit| fit.templates[0].alpha = Some(f64::NAN)), "spectral index"),
        (everything().separating(&[0.0]), "2 to 4"),
        (everything().in_bands(3), "no bands"),
        (Job { nside: nside(32), ..everything().separating(&[0.0, 1.0, 3.0]) }, "nside 16"),
        (everything().with(|simulation| simulation.spectrum = None), "spectrum of its own"),
        (everything().and_sky(Sky::Plane, 0.0, -1.0), "Ω must be"),
        (Job { simulation: None, radiometer_only: true, ..everything() }, "radiometer-only"),
    ];
    for (job, cause) in cases {
        let message = job.check().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn each_fit_can_be_cancelled() {
    let stop =
        |stage, _| if stage == Stage::Fitting { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let job = || simulated(Sky::Points { count: 2 }, 0.0, 2).up_to(40.0);
    for job in [
        job().fitting(|fit| fit.solver = Solver::Nonnegative),
        job().fitting(|fit| fit.sources = 1),
        job().fitting(|fit| fit.templates = Template::free_dipole().to_vec()),
        job().in_bands(2).fitting(|fit| fit.joint = true),
        job().separating(&[0.0, 3.0]),
    ] {
        assert!(matches!(job.run(&[], Progress::new(&stop)), Err(Error::Cancelled)), "{:?}", job.sky_fit);
    }
}

#[test]
fn two_skies_give_the_sum_of_their_maps() {
    let quiet = |job: Job| {
        Analysis::new(0).maps(&job.up_to(60.0).with(|simulation| simulation.noise = false)).maps.remove(0)
    };
    let (first, steep) = (simulated(Sky::Plane, 0.0, 2).loud(3e-6), Spectrum::PowerLaw { alpha: 3.0 });
    let second = quiet(
        simulated(point(10.0, 20.0), 0.0, 2).loud(1e-6).with(|simulation| simulation.spectrum = Some(steep)),
    );
    let (both, first) = (quiet(first.clone().and_sky(point(10.0, 20.0), 3.0, 1e-6)), quiet(first));
    for layer in [Layer::Dirty, Layer::True] {
        let sum: Vec<f64> =
            first.values(layer).iter().zip(second.values(layer)).map(|(a, b)| a + b).collect();
        assert!(relative_error(both.values(layer), &sum) < 1e-12);
    }
}
