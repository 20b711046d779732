//! Errors, p-values and limits mean what they say, over many seeds.

use super::*;
use crate::estimate::Peak;
use crate::job::MapSummary;
use crate::mapping::Threshold;
use crate::random::{Purpose, Random};
use crate::sky::real_harmonics;
use crate::testing::mean_and_spread;

const SEEDS: u64 = 1000;

/// Some modes are dropped at this threshold, as in a real analysis.
fn at_nside_four(sky: Sky) -> Job {
    Job { threshold: Threshold::Fixed(3e-3), l_max: 4, ..simulated(sky, 0.0, 4) }
}

fn over_seeds(job_for: impl Fn(u64) -> Job) -> Vec<MapSummary> {
    let mut analysis = Analysis::new(usize::MAX);
    let run = |seed| {
        let job = job_for(seed).with(|simulation| simulation.seed = seed);
        analysis.run(&job, &[], Options::default(), Progress::NONE).unwrap().maps.remove(0).summary
    };
    (0..SEEDS).map(run).collect()
}

#[test]
fn noise_alone_gives_uniform_p_values_a_standard_normal_omega_and_no_angular_power() {
    let maps = over_seeds(|_| at_nside_four(Sky::None));
    assert!(maps[0].modes_kept.unwrap() < 150);
    let peaks: [fn(&MapSummary) -> Peak; 3] =
        [|map| map.peaks.snr.unwrap(), |map| map.peaks.clean.unwrap(), |map| map.peaks.radiometer];
    for peak in peaks {
        // The 1% point for 1,000 values ranked among 2,000 draws.
        assert!(distance_from_uniform(maps.iter().map(|map| peak(map).p_value.unwrap()).collect()) < 0.063);
    }
    for omega in [
        |map: &MapSummary| map.omega,
        |map: &MapSummary| map.map_sum.unwrap(),
        |map: &MapSummary| map.map_monopole.unwrap(),
    ] {
        let tail = |map| 0.5 * libm::erfc(omega(map).estimate / omega(map).sigma / std::f64::consts::SQRT_2);
        // The 1% point for 1,000 values.
        assert!(distance_from_uniform(maps.iter().map(tail).collect()) < 0.052);
    }
    for l in 0..=4 {
        let powers: Vec<f64> = maps
            .iter()
            .map(|map| map.multipoles.as_ref().unwrap().spectrum[l])
            .map(|each| each.c_l / each.n_l)
            .collect();
        let (mean, spread) = mean_and_spread(&powers);
        println!("C_{l}/N_{l}: mean {mean:.3}, spread {spread:.2}");
        assert!(mean.abs() < 3.0 * spread / (SEEDS as f64).sqrt(), "l = {l}: {mean} ± {spread}");
    }
    // The isotropic fit is the best estimate of Ω, so any other one differs from it by independent noise.
    let (best, other) = (maps[0].omega.sigma, maps[0].map_sum.unwrap().sigma);
    let differences: Vec<f64> =
        maps.iter().map(|map| map.map_sum.unwrap().estimate - map.omega.estimate).collect();
    let ratio = mean_and_spread(&differences).1 / (other * other - best * best).sqrt();
    assert!((ratio - 1.0).abs() < 0.1, "{ratio}");
}

#[test]
fn frequentist_limits_cover_an_injected_monopole() {
    let maps = over_seeds(|_| at_nside_four(Sky::Monopole).with(|simulation| simulation.omega = Some(2e-8)));
    let covered = maps.iter().filter(|map| map.omega.limits.frequentist >= 2e-8).count();
    println!("limits on Ω cover {covered} of {SEEDS}");
    assert!((930..=970).contains(&covered), "{covered}");
}

#[test]
fn limits_on_angular_power_cover_a_gaussian_sky() {
    let total_omega = 1e-6;
    let contrast = 0.2;
    let sky = |seed| {
        let mut random = Random::new(seed, Purpose::Sky, 1);
        let quadrupole: [f64; 5] = std::array::from_fn(|_| contrast * random.normal());
        let value = |centre| {
            1.0 + real_harmonics(centre, 2)[4..].iter().zip(quadrupole).map(|(y, a)| y * a).sum::<f64>()
        };
        Sky::Pixels { nside: nside(4), values: nside(4).centres().map(value).collect() }
    };
    let maps =
        over_seeds(|seed| at_nside_four(sky(seed)).with(|simulation| simulation.omega = Some(total_omega)));
    let mean_power =
        total_omega * crate::estimate::power_per_omega(25.0, 67.4) / (4.0 * std::f64::consts::PI);
    let c_2 = (contrast * mean_power).powi(2);
    let quadrupoles = || maps.iter().map(|map| map.multipoles.as_ref().unwrap().spectrum[2]);
    let covered = quadrupoles().filter(|each| each.limit.unwrap() >= c_2).count();
    println!("limits on C_2 cover {covered} of {SEEDS}");
    assert!((930..=975).contains(&covered), "{covered}");
    let (mean, spread) = mean_and_spread(&quadrupoles().map(|each| each.c_l / c_2).collect::<Vec<_>>());
    assert!((mean - 1.0).abs() < 3.0 * spread / (SEEDS as f64).sqrt(), "{mean} ± {spread}");
}
