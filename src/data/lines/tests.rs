use std::f64::consts::TAU;

use super::*;
use crate::data::published::GRID;
use crate::data::{DigestPlan, FoldedArrays};
use crate::parallel;
use crate::random::{Purpose, Random};
use crate::testing::{digest_of, random_folded};

fn noise(seed: u64, bins: usize, segments: usize) -> FoldedArrays {
    random_folded(seed, "HL".parse().unwrap(), FrequencyGrid { bins, ..GRID }, segments)
}

/// Adds `value` to a bin in every segment, in units of the σ of the day's mean.
fn add(folded: &mut FoldedArrays, bin: usize, value: Complex64) {
    let bins = folded.settings.grid.bins;
    let weight =
        folded.settings.weight_factor() * folded.values.sigma_sq_inv[bin..].iter().step_by(bins).sum::<f64>();
    folded.values.csd[bin..].iter_mut().step_by(bins).for_each(|csd| *csd += value / weight.sqrt());
}

fn lines_in(folded: &FoldedArrays) -> Vec<usize> {
    digest_of(folded, &DigestPlan::default()).unwrap().lines.iter().map(|line| line.bin).collect()
}

/// The sums of a full-size data set of noise, which are all that the search sees of it.
fn full_size_sums(seed: u64, spread: f64) -> BinSums {
    let (mut sums, mut random) = (BinSums::new(GRID.bins), Random::new(seed, Purpose::DataNoise, 0));
    for bin in 0..GRID.bins {
        let weight = 1e96 * (0.1 + random.uniform());
        (sums.weight[bin], sums.squares[bin]) = (weight, 2.0 * weight * spread * spread);
        sums.data.iter_mut().for_each(|part| part[bin] = spread * random.normal() * weight.sqrt());
    }
    sums
}

#[test]
fn noise_has_a_line_in_a_hundredth_of_full_size_data_sets_even_if_its_sigma_is_too_small() {
    for (spread, seeds) in [(1.0, 300), (1.15, 60)] {
        let has_line = |seed| !CoherentLine::find_all(&full_size_sums(seed, spread)).is_empty();
        let count = parallel::map(0..seeds, has_line).into_iter().filter(|&has| has).count();
        println!("σ short by {spread}: {count} of {seeds} data sets have a line");
        assert!(count as u64 <= seeds / 30, "{count}");
    }
}

#[test]
fn a_comb_of_six_sigma_lines_is_found_among_all_the_bins_of_a_full_size_data_set() {
    // Teeth each hertz, and each 0.99 Hz, which is no whole number of bins.
    for (seed, spacing) in [(1, 32.0), (2, 31.68)] {
        let mut sums = full_size_sums(seed, 1.0);
        let teeth = Vec::from_iter((1..=100).map(|tooth| (f64::from(tooth) * spacing).round() as usize));
        for &bin in &teeth {
            let line = Complex64::from_polar(6.0 * sums.weight[bin].sqrt(), bin as f64);
            sums.data[0][bin] += line.re;
            sums.data[1][bin] += line.im;
        }
        let found = CoherentLine::find_all(&sums);
        println!("{} of 100 teeth", found.len());
        assert!(found.len() >= 95 && found.iter().all(|line| teeth.contains(&line.bin)), "{found:?}");
    }
}

#[test]
fn a_line_is_named_and_its_notch_removes_just_it() {
    let mut folded = noise(1, 600, 40);
    add(&mut folded, 160, Complex64::new(0.0, -30.0));
    add(&mut folded, 161, Complex64::new(12.0, 0.0));
    let digest = digest_of(&folded, &DigestPlan::default()).unwrap();
    let warnings = digest.warnings().join("\n");
    assert!(
        warnings.contains("2 lines are coherent through the day, at 25 Hz (")
            && warnings.contains(" 25.03125 Hz (1"),
        "{warnings}"
    );
    let notches = digest.coherent_lines();
    assert_eq!(notches.intervals(), [[24.984375, 25.046875]]);
    assert_eq!(
        digest_of(&folded, &DigestPlan { notches, ..DigestPlan::default() }).unwrap().warnings(),
        [""; 0]
    );
}

#[test]
fn a_smooth_signal_of_any_loudness_is_no_line_and_hides_none() {
    for (seed, loudness) in (0..).zip([1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1e3, 1e4, 1e6]) {
        let mut folded = noise(seed, 4000, 30);
        let sigma = (folded.settings.weight_factor() * 30.0 * 0.6e94).sqrt().recip();
        // A fringe of Hanford and Virgo takes 37 Hz.
        let signal = |bin: usize| {
            loudness * sigma * (20.0 / GRID.frequency_hz(bin)).powi(3) * (TAU * bin as f64 / 1184.0).cos()
        };
        folded.values.csd.iter_mut().enumerate().for_each(|(index, csd)| *csd += signal(index % 4000));
        assert_eq!(lines_in(&folded), [0; 0], "{loudness}");
        add(&mut folded, 2000, Complex64::new(20.0 + loudness, 0.0));
        assert_eq!(lines_in(&folded), [2000], "{loudness}");
    }
}

#[test]
fn a_glitch_in_one_segment_is_no_line() {
    let mut folded = noise(3, 600, 40);
    folded.values.csd[7 * 600 + 100] *= 1e3;
    assert_eq!(lines_in(&folded), [0; 0]);
}
