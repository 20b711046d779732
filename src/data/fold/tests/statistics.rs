//! Noise comes out with the spread that the weights claim, and signals with their place and power.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector3;

use super::*;
use crate::data::{Digest, DigestPlan};
use crate::detector::SiderealAngle;
use crate::mapping::{dirty_map, fisher_diagonal};
use crate::sky::{Direction, Nside, SkyMap};
use crate::testing::{digest_of, mean_and_spread};

/// A lone point source's power in each pixel, and its σ, for a flat strain spectrum.
fn radiometer(digest: &Digest, panels: Range<usize>, nside: Nside) -> Vec<(f64, f64)> {
    let dirty = dirty_map(&[digest.data(panels.clone())], nside, Progress::NONE).unwrap();
    let fisher = fisher_diagonal(&[digest.weights(panels)], nside).unwrap();
    let estimate =
        |(x, gamma): (&f64, &f64)| (nside.pixel_area() * x / gamma, nside.pixel_area() / gamma.sqrt());
    dirty.values().iter().zip(fisher.values()).map(estimate).collect()
}

/// Three hours of noise, with a gap every `gap_every_s`. Returns the radiometer SNRs of many narrow bands.
fn noise_snrs(segment_s: f64, gap_every_s: usize) -> Vec<f64> {
    let mut strain = [Detector::H1, Detector::L1, Detector::V1].map(|at| Series::noise(at, 512, 10_800));
    for second in (gap_every_s..10_800).step_by(gap_every_s) {
        strain.iter_mut().for_each(|series| series.during(second..second + 1).fill(f64::NAN));
    }
    let edges_hz = (5..54).map(|step| 4.0 * f64::from(step)).collect();
    let plan = DigestPlan { edges_hz, tolerance: 1e-4, ..DigestPlan::default() };
    let mut snrs = Vec::new();
    for fold in try_fold(&strain, &[], &segments_of(segment_s)).unwrap() {
        let digest = digest_of(&fold, &plan).unwrap();
        for panel in 0..digest.panels.len() {
            let map = radiometer(&digest, panel..panel + 1, Nside::new(2).unwrap());
            snrs.extend(map.iter().map(|(power, sigma)| power / sigma));
        }
    }
    snrs
}

#[test]
fn hours_of_gaussian_noise_give_snrs_of_spread_one() {
    // Coarse-grained; not coarse-grained; and in stretches so short that most neighbours are missing.
    for (segment_s, gap_every_s) in [(192.0, usize::MAX), (16.0, usize::MAX), (192.0, 700)] {
        let (mean, spread) = mean_and_spread(&noise_snrs(segment_s, gap_every_s));
        println!("{segment_s} s segments, gaps every {gap_every_s} s: SNR {mean:.3} ± {spread:.3}");
        assert!(mean.abs() < 0.07 && (spread - 1.0).abs() < 0.05);
    }
}

#[test]
fn loud_low_frequencies_do_not_leak_into_the_band() {
    let quiet = noise_pair(256, 300);
    let mut shaken = quiet.clone();
    for series in &mut shaken {
        let shake = |index: usize| 1e-15 * (TAU * 3.3 * index as f64 / 256.0).sin();
        series.values.iter_mut().enumerate().for_each(|(index, value)| *value += shake(index));
    }
    let options = FoldOptions {
        start_gps: Some(START_GPS + 20.0),
        end_gps: Some(START_GPS + 280.0),
        ..segments_of(2.0)
    };
    let [expected, found] = [quiet, shaken].map(|strain| values(&fold(&strain, &options)).sigma_sq_inv);
    assert!(relative_error(&found, &expected) < 1e-3);
}

/// Adds the wave whose two polarisations at the Earth's centre are `waves`, sampled at `wave_rate` hertz.
///
/// It works from the antenna patterns and the time of flight, not from the overlap function.
fn inject(series: &mut Series, source: Direction, waves: &[Vec<f64>; 2], wave_rate: f64) {
    const HALF_TAPS: i32 = 16;
    let StrainInfo { detector, start_gps, rate_hz, .. } = series.info;
    let (ra, dec) = source.to_radians();
    let stride = wave_rate / f64::from(rate_hz);
    for (second, samples) in series.values.chunks_mut(rate_hz as usize).enumerate() {
        let longitude = ra - SiderealAngle::at_gps(start_gps + second as f64 + 0.5).0;
        let u = Vector3::new(dec.sin() * longitude.cos(), dec.sin() * longitude.sin(), -dec.cos());
        let v = Vector3::new(-longitude.sin(), longitude.cos(), 0.0);
        let tensor = detector.tensor();
        let (plus, cross) = (u.dot(&(tensor * u)) - v.dot(&(tensor * v)), 2.0 * u.dot(&(tensor * v)));
        // A detector nearer to the source sees the wave sooner. The waves begin a second before the strain.
        let ahead_s = u.cross(&v).dot(&detector.position()) / 299_792_458.0;
        let first = (1.0 + (start_gps - START_GPS) + second as f64 + ahead_s) * wave_rate;
        // A windowed sinc, which also keeps what is above half the series' rate out of it.
        let taps: Vec<f64> = (1 - HALF_TAPS * stride as i32..=HALF_TAPS * stride as i32)
            .map(|tap| (f64::from(tap) - first.fract()) / stride)
            .map(|x| (PI * x).sin() / (PI * x) / stride * (0.5 * PI * x / f64::from(HALF_TAPS)).cos().powi(2))
            .collect();
        let from = first as usize + 1 - taps.len() / 2;
        let seen: Vec<f64> = (from..from + wave_rate as usize + taps.len())
            .map(|index| plus * waves[0][index] + cross * waves[1][index])
            .collect();
        for (sample, around) in samples.iter_mut().zip(seen.windows(taps.len()).step_by(stride as usize)) {
            *sample += around.iter().zip(&taps).map(|(value, tap)| value * tap).sum::<f64>();
        }
    }
}

#[test]
fn a_source_injected_in_the_time_domain_comes_back_at_its_place_with_its_power() {
    let (seconds, power, nside, pixel) = (6 * 3600, 0.4 * NOISE_PSD, Nside::new(8).unwrap(), 203);
    let waves = [10, 11].map(|stream| white(stream, power / 2.0, 512, seconds + 3));
    // Their rates differ, and so do the instants at which they take samples.
    let mut strain = [Series::noise(Detector::H1, 256, seconds), Series::noise(Detector::L1, 512, seconds)];
    strain[1].info.start_gps += 0.000_7;
    strain.iter_mut().for_each(|series| inject(series, nside.centre(pixel), &waves, 512.0));
    for segment_s in [192.0, 8.0] {
        let digest = digest_of(&fold(&strain, &segments_of(segment_s)), &DigestPlan::default()).unwrap();
        let map = radiometer(&digest, 0..digest.panels.len(), nside);
        let (found, sigma) = map[pixel];
        println!("{segment_s} s segments: {:.3} ± {:.3} of the power", found / power, sigma / power);
        assert_eq!(SkyMap::from_fn(nside, |pixel| map[pixel].0 / map[pixel].1).peak().0, pixel);
        assert!(sigma < 0.03 * power && (found - power).abs() < 3.0 * sigma);
    }
}

#[test]
fn the_coherence_of_noise_is_one_over_its_averages() {
    let strain = noise_pair(512, 3600);
    for segment_s in [192.0, 8.0] {
        let coherence = fold(&strain, &segments_of(segment_s)).coherence;
        let ratio = mean_and_spread(&coherence.values).0 / coherence.of_noise;
        println!("{segment_s} s segments: the mean coherence is {ratio:.3} of that of noise");
        assert!((ratio - 1.0).abs() < 0.1 && coherence.lines.is_empty());
    }
}

#[test]
fn the_cut_keeps_gaussian_noise() {
    let strain = noise_pair(128, 6 * 3600);
    for segment_s in [192.0, 64.0, 34.0, 32.0, 4.0, 1.0] {
        let fold = fold(&strain, &segments_of(segment_s));
        let (kept, lost) = (fold.usage().segments(), dropped(&fold, Dropped::NonStationary));
        println!("{segment_s} s segments: kept {kept}, lost {lost}");
        assert!(kept > 200 && kept > 1000 * lost);
    }
}

#[test]
fn the_cut_drops_the_two_segments_that_hold_an_ungated_glitch_and_no_others() {
    let mut strain = noise_pair(256, 3600);
    let options = FoldOptions { gating: Some(Gating::None), ..FoldOptions::default() };
    let clean = fold(&strain, &options);
    let glitch = white(7, 1e6 * NOISE_PSD, 256, 1);
    strain[1].during(1800..1801).iter_mut().zip(glitch).for_each(|(value, glitch)| *value += glitch);
    let cut = fold(&strain, &options);
    assert_eq!([&clean, &cut].map(|fold| dropped(fold, Dropped::NonStationary)), [0, 2]);
    assert!(cut.gps_times().iter().all(|gps| (gps - (START_GPS + 1800.5)).abs() > 95.0));
}

#[test]
fn the_cut_sets_in_where_sigma_changes_by_a_fifth() {
    let clock = clock::Clock::new(192);
    let start = (clock.centre_gps(clock.first_from(START_GPS + 1000.0)) - 96.0 - START_GPS) as usize;
    let options = FoldOptions {
        start_gps: Some(START_GPS + start as f64 + 90.0),
        end_gps: Some(START_GPS + start as f64 + 102.0),
        ..FoldOptions::default()
    };
    // σ goes as the amplitude of one detector's noise.
    for (gain, kept) in [(0.72, false), (0.88, true), (1.12, true), (1.28, false)] {
        let mut strain = noise_pair(128, 2000);
        strain[0].during(start..start + 192).iter_mut().for_each(|value| *value *= gain);
        assert_eq!(try_fold(&strain, &[], &options).is_ok(), kept, "{gain}");
    }
}
