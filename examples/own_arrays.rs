//! From arrays in memory to a clean map, a step at a time. The arrays are simulated: an isotropic sky with no noise.
//!
//! `cargo run --release --example own_arrays`

use std::f64::consts::PI;

use skyhum::data::{Arrays, Digest, DigestPlan, FoldedSettings, FrequencyGrid};
use skyhum::mapping::{Eigenmodes, Likelihood};
use skyhum::sky::{Nside, SkyMap};
use skyhum::{Progress, Result};

/// The sky's ∫P dΘ in strain²/Hz. With α = 3 it is the same at every frequency.
const POWER: f64 = 1e-48;
/// Each detector's noise, in the same unit.
const NOISE: f64 = 1e-46;

fn simulated_arrays() -> Result<Arrays> {
    let mut settings = FoldedSettings::release("HL".parse()?);
    settings.grid = FrequencyGrid::new(20.0, 0.25, 160)?;
    let gps_times: Vec<f64> = (0..96).map(|segment| 1.24e9 + f64::from(segment) * 86_164.09 / 96.0).collect();
    let bins = || gps_times.iter().flat_map(|_| 0..settings.grid.bins);
    let csd = bins()
        .map(|bin| [POWER * settings.pair.isotropic_overlap(settings.grid.frequency_hz(bin)) / 5.0, 0.0]);
    let (csd, sigma_sq_inv) = (csd.collect(), bins().map(|_| NOISE.powi(-2)).collect());
    let mut arrays = Arrays::new(settings, gps_times, csd, sigma_sq_inv)?;
    arrays.simulated = true;
    Ok(arrays)
}

fn dirty_map_and_modes(digest: &Digest) -> Result<(SkyMap, Eigenmodes)> {
    let (likelihood, nside) = (Likelihood::new([digest], 3.0, 25.0)?, Nside::new(4)?);
    let fisher = likelihood.fisher_matrix(nside, Progress::NONE)?;
    Ok((likelihood.dirty_map(nside, Progress::NONE)?, Eigenmodes::new(fisher, Progress::NONE)?))
}

fn main() -> Result<()> {
    let digest = Digest::from_arrays(&simulated_arrays()?, &DigestPlan::default(), Progress::NONE)?;
    let (dirty, modes) = dirty_map_and_modes(&digest)?;
    println!("SIMULATED: an isotropic sky\nthreshold  modes  share of its power  noise over its level");
    for threshold in [1e-1, 1e-3, 1e-5] {
        let kept = modes.values().iter().filter(|&&value| value >= threshold * modes.values()[0]).count();
        let [clean, sigma] = modes.deconvolve(&dirty, threshold)?;
        let (share, noise) = (clean.integral() / POWER, sigma.peak().1 * 4.0 * PI / POWER);
        println!("{threshold:<9.0e}  {kept:<5}  {share:<18.3}  {noise:.1e}");
    }
    Ok(())
}

#[test]
fn the_steps_bring_back_the_sky_and_give_what_a_job_gives() {
    use skyhum::job::{Job, Layer};

    let digest =
        Digest::from_arrays(&simulated_arrays().unwrap(), &DigestPlan::default(), Progress::NONE).unwrap();
    let (dirty, modes) = dirty_map_and_modes(&digest).unwrap();
    let [clean, sigma] = modes.deconvolve(&dirty, 1e-5).unwrap();
    assert!((clean.integral() / POWER - 1.0).abs() < 0.01, "{}", clean.integral() / POWER);

    let job = Job::from_toml("alphas = [3]\nnside = 4\nthreshold = 1e-5").unwrap();
    let report = job.run(&[digest.into()], Progress::NONE).unwrap();
    assert!(report.simulated);
    for (layer, map) in [(Layer::Dirty, &dirty), (Layer::Clean, &clean), (Layer::Sigma, &sigma)] {
        assert_eq!(report.maps[0].layer(layer), Some(map));
    }
}

#[test]
fn steps_that_do_not_fit_together_are_refused() {
    let arrays =
        |csd| Arrays::new(FoldedSettings::release("HL".parse().unwrap()), vec![1e9], csd, vec![1.0; 54_593]);
    assert!(arrays(vec![[0.0; 2]; 3]).unwrap_err().to_string().contains("csd has 3 values"));
    let digest = |arrays: &Arrays| Digest::from_arrays(arrays, &DigestPlan::default(), Progress::NONE);
    assert!(digest(&arrays(vec![[f64::NAN; 2]; 54_593]).unwrap()).is_err());

    let digest = digest(&simulated_arrays().unwrap()).unwrap();
    assert!(
        [(9.0, 25.0), (f64::NAN, 25.0), (0.0, 0.0)].iter().all(|&(alpha, f_ref)| Likelihood::new(
            [&digest],
            alpha,
            f_ref
        )
        .is_err())
    );
    let likelihood = Likelihood::new([&digest], 0.0, 25.0).unwrap();
    assert!(likelihood.fisher_matrix(Nside::new(64).unwrap(), Progress::NONE).is_err());
    let (dirty, modes) = dirty_map_and_modes(&digest).unwrap();
    let coarse = likelihood.dirty_map(Nside::new(2).unwrap(), Progress::NONE).unwrap();
    assert!(
        modes.deconvolve(&coarse, 0.1).is_err()
            && modes.deconvolve(&dirty, 0.0).is_err()
            && modes.vector(192).is_err()
    );
}
