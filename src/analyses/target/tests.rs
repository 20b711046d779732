//! Searches of simulated data.

use crate::estimate::narrowband::Narrowband;
use crate::estimate::power_per_omega;
use crate::job::target::{Line, Target, TargetSearch};
use crate::job::{ExtraSky, Job, Simulation};
use crate::simulate::{PointSource, Sky, Spectrum};
use crate::testing::mean_and_spread;
use crate::{Progress, parallel};

fn search(
    network: &str,
    [f_min, f_max]: [f64; 2],
    change: impl FnOnce(&mut Simulation, &mut TargetSearch),
) -> Narrowband {
    let (mut simulation, mut search) =
        (Simulation { sky: Sky::None, ..Simulation::new(network) }, TargetSearch::default());
    change(&mut simulation, &mut search);
    let job = Job {
        simulation: Some(simulation),
        target: Some(search),
        f_min: Some(f_min),
        f_max: Some(f_max),
        ..Job::default()
    };
    job.run_target(&[], Progress::NONE).unwrap().results
}

fn sco_x1() -> Target {
    "Sco X-1".parse().unwrap()
}

#[test]
fn a_line_toward_sco_x1_comes_back_in_its_bin_with_its_power() {
    for noise in [false, true] {
        let found = search("O3", [148.0, 152.0], |simulation, _| {
            (simulation.lines, simulation.noise) = (vec![Line::new(150.26, 2e-25, &sco_x1())], noise);
        });
        let [outlier] = found.targets[0].outliers[..] else { panic!("{:?}", found.targets[0].outliers) };
        println!("noise {noise}: {outlier:?}");
        assert!(outlier.bin.frequency_hz == 150.25 && outlier.p_value < 1e-10);
        assert!((outlier.bin.power - 4e-50).abs() < if noise { 3.0 } else { 1e-9 } * outlier.bin.sigma);
        assert!(found.targets[1..].iter().all(|other| other.outliers.is_empty()));
    }
}

#[test]
fn a_window_adds_up_a_line_that_wanders_and_reports_it_once() {
    let found = search("O3:HL", [148.0, 152.0], |simulation, search| {
        let lines = [149.96875, 150.0, 150.03125].map(|f| Line::new(f, 2e-25, &sco_x1()));
        (simulation.lines, simulation.noise, search.window_bins) = (lines.into(), false, 3);
    });
    let [outlier] = found.targets[0].outliers[..] else { panic!("{:?}", found.targets[0].outliers) };
    assert!(outlier.bin.frequency_hz == 150.0 && (outlier.bin.power / 12e-50 - 1.0).abs() < 1e-9);
}

#[test]
fn a_broadband_point_source_has_its_power_in_every_bin() {
    let found = search("O3", [99.0, 100.0], |simulation, _| {
        simulation.sky = Sky::Sources { sources: vec![PointSource::new(sco_x1().ra, sco_x1().dec)] };
        (simulation.omega, simulation.noise) = (Some(1e-6), false);
    });
    for bin in &found.targets[0].bins {
        let expected = 1e-6 * power_per_omega(bin.frequency_hz, Job::default().hubble) / 32.0;
        assert!((bin.power / expected - 1.0).abs() < 1e-7);
    }
}

#[test]
fn noise_alone_gives_outliers_at_the_stated_rate() {
    const SEARCHES: u64 = 600;
    let searches = parallel::map(0..SEARCHES, |seed| {
        search("O3:HL", [200.0, 201.0], |simulation, search| {
            (simulation.seed, search.false_alarm) = (seed, 0.2)
        })
    });
    let share = |count: usize| count as f64 / SEARCHES as f64;
    let with_outliers =
        searches.iter().filter(|found| found.targets.iter().any(|target| target.outlier_count > 0));
    let lowest_p =
        |found: &Narrowband| found.targets.iter().map(|target| target.loudest.p_value).fold(1.0, f64::min);
    let rates = [
        (0.2, share(with_outliers.count())),
        (0.05, share(searches.iter().filter(|found| lowest_p(found) < 0.05).count())),
        (0.5, share(searches.iter().filter(|found| lowest_p(found) < 0.5).count())),
    ];
    for (stated, rate) in rates {
        println!("{rate:.3} of {SEARCHES} searches for a stated {stated}");
        // Three binomial standard errors.
        assert!((rate - stated).abs() < 3.0 * f64::sqrt(stated * (1.0 - stated) / SEARCHES as f64));
    }
    let bins = searches.iter().flat_map(|found| &found.targets).flat_map(|target| &target.bins);
    let snrs: Vec<f64> = bins.map(|bin| bin.snr()).collect();
    let ((mean, spread), error) = (mean_and_spread(&snrs), (snrs.len() as f64).sqrt().recip());
    println!("{} bins: SNR {mean:.4} ± {spread:.4}", snrs.len());
    assert!(mean.abs() < 3.0 * error && (spread - 1.0).abs() < 3.0 * error);
}

#[test]
fn targets_are_read_by_name_or_position() {
    let read = |text: &str| text.parse::<Target>().map_err(|error| error.to_string());
    assert_eq!(
        ["sco_x-1", "SN 1987A", "Galactic Center"].map(|name| read(name).unwrap()),
        *Target::built_in()
    );
    assert_eq!(read("Crab=83.6, 22").unwrap(), Target::new("Crab", 83.6, 22.0));
    assert!(
        read("vela").unwrap_err().contains("sco-x1") && read("10,95").unwrap_err().contains("declination")
    );
}

#[test]
fn the_built_in_targets_lie_at_their_galactic_coordinates() {
    use crate::sky::{Direction, Frame};
    for (target, [l, b]) in
        Target::built_in().iter().zip([[359.094, 23.784], [279.703, -31.937], [359.944, -0.046]])
    {
        let found =
            Direction::from_degrees(Frame::Equatorial, target.ra, target.dec).to_degrees(Frame::Galactic);
        assert!((found.0 - l).abs() < 2e-3 && (found.1 - b).abs() < 2e-3, "{found:?}");
    }
}

#[test]
fn the_skies_of_a_simulation_add() {
    let source = || Sky::Sources { sources: vec![PointSource::new(sco_x1().ra, sco_x1().dec)] };
    let found = search("O3:HL", [99.0, 99.0], |simulation, _| {
        (simulation.sky, simulation.omega, simulation.noise) = (source(), Some(1e-6), false);
        simulation.extra_skies = vec![ExtraSky::new(source(), Spectrum::PowerLaw { alpha: 1.0 }, 1e-6)];
    });
    let expected = (1.0 + 99.0 / 25.0) * 1e-6 * power_per_omega(99.0, Job::default().hubble) / 32.0;
    assert!((found.targets[0].bins[0].power / expected - 1.0).abs() < 1e-9);
}
