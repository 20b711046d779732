//! The fast sums against the plain ones, and the identities that they must keep.

use proptest::prelude::*;

use super::plain_sum::plain_sum;
use super::*;
use crate::Progress;
use crate::data::{Digest, DigestPlan, FoldedArrays, FrequencyGrid, Notches, Tile};
use crate::sky::{Nside, SkyMap};
use crate::testing::{all_pairs, digest_of, random_folded, relative_error, seeded_cases};

/// What is promised of X and Γ, as a share of the largest element.
const ACCURACY: f64 = 1e-6;

fn nside(side: u32) -> Nside {
    Nside::new(side).unwrap()
}

fn fisher_of(digests: &[Digest], spectrum: PowerLaw, nside: Nside) -> FisherMatrix {
    let weights =
        |digest: &Digest| digest.weights(0..digest.panels.len()).times(|f| spectrum.shape(f).powi(2));
    let weights: Vec<_> = digests.iter().map(weights).collect();
    let fisher = FisherMatrix::new(&weights, nside, Progress::NONE).unwrap();
    let diagonal: Vec<f64> = (0..nside.pixels()).map(|pixel| fisher.row(pixel)[pixel]).collect();
    assert!(relative_error(fisher_diagonal(&weights, nside).unwrap().values(), &diagonal) < 1e-8);
    fisher
}

fn fast_sum(digests: &[Digest], spectrum: PowerLaw, nside: Nside) -> [Vec<f64>; 2] {
    let data: Vec<_> = digests
        .iter()
        .map(|digest| digest.data(0..digest.panels.len()).times(|f| spectrum.shape(f)))
        .collect();
    let fisher = fisher_of(digests, spectrum, nside);
    [
        dirty_map(&data, nside, Progress::NONE).unwrap().values().to_vec(),
        (0..nside.pixels()).flat_map(|pixel| fisher.row(pixel).values().to_vec()).collect(),
    ]
}

fn whole(folded: &FoldedArrays) -> Digest {
    digest_of(folded, &DigestPlan::default()).unwrap()
}

fn power_law(alpha: f64) -> PowerLaw {
    PowerLaw { alpha, f_ref: 25.0 }
}

#[track_caller]
fn assert_agree(found: &[Vec<f64>; 2], expected: &[Vec<f64>; 2], tolerance: f64) {
    for (name, (found, expected)) in ["X", "Γ"].iter().zip(found.iter().zip(expected)) {
        let error = relative_error(found, expected);
        assert!(error <= tolerance, "{name} is off by {error:e}");
    }
}

fn added(parts: &[[Vec<f64>; 2]]) -> [Vec<f64>; 2] {
    [0, 1]
        .map(|kind| (0..parts[0][kind].len()).map(|i| parts.iter().map(|part| part[kind][i]).sum()).collect())
}

fn coarse_noise(seed: u64, pair: &str, segments: usize) -> FoldedArrays {
    random_folded(seed, pair.parse().unwrap(), FrequencyGrid::new(20.0, 0.25, 800).unwrap(), segments)
}

proptest! {
    #![proptest_config(seeded_cases(4))]

    #[test]
    fn fast_sum_equals_the_plain_sum_at_full_resolution_with_notches(
        seed: u64, alpha in -2.0..5.0, first_hz in prop_oneof![Just(20.0), 20.0..1660.0], segments in 1..24_usize,
    ) {
        let notch = |low: f64, high: f64| [first_hz + low, first_hz + high];
        let notches = Notches::new(vec![notch(0.0, 0.1), notch(7.0, 7.0), notch(11.3, 19.9)]).unwrap();
        let plan = DigestPlan { notches: notches.clone(), ..DigestPlan::default() };
        for pair in all_pairs() {
            let folded = random_folded(seed, pair, FrequencyGrid::new(first_hz, 1.0 / 32.0, 1500).unwrap(), segments);
            let found = fast_sum(&[digest_of(&folded, &plan).unwrap()], power_law(alpha), nside(2));
            assert_agree(&found, &plain_sum(&folded, &notches, power_law(alpha), nside(2)), ACCURACY);
        }
    }

    #[test]
    fn fisher_matrix_is_symmetric_and_positive_semi_definite(seed: u64, alpha in -2.0..5.0, segments in 1..60_usize) {
        let fisher = fisher_of(&[whole(&coarse_noise(seed, "HL", segments))], power_law(alpha), nside(4));
        let rows: Vec<SkyMap> = (0..192).map(|pixel| fisher.row(pixel)).collect();
        prop_assert!((0..192).all(|p| (0..p).all(|q| rows[p][q] == rows[q][p])));
        let modes = Eigenmodes::new(fisher, Progress::NONE).unwrap();
        prop_assert!(modes.values()[191] > -1e-8 * modes.values()[0]);
    }

    #[test]
    fn sums_add_over_bands(seed: u64, alpha in -2.0..5.0, edge_hz in 21.0..210.0) {
        let folded = coarse_noise(seed, "LV", 30);
        let below = DigestPlan { f_max: edge_hz, ..DigestPlan::default() };
        let above = DigestPlan { f_min: edge_hz, ..DigestPlan::default() };
        let bands = [below, above].map(|plan| fast_sum(&[digest_of(&folded, &plan).unwrap()], power_law(alpha), nside(2)));
        assert_agree(&added(&bands), &fast_sum(&[whole(&folded)], power_law(alpha), nside(2)), ACCURACY);
    }

    #[test]
    fn sums_add_over_times(seed: u64, alpha in -2.0..5.0, split in 1..90_usize) {
        let folded = coarse_noise(seed, "HL", 90);
        let stretch = |segments: std::ops::Range<usize>| {
            let cells = 800 * segments.start..800 * segments.end;
            let values =
                Tile { csd: folded.values.csd[cells.clone()].to_vec(), sigma_sq_inv: folded.values.sigma_sq_inv[cells].to_vec() };
            whole(&FoldedArrays { gps_times: folded.gps_times[segments].to_vec(), values, ..folded })
        };
        let stretches = [stretch(0..split), stretch(split..90)];
        let sum = |digests: &[Digest]| fast_sum(digests, power_law(alpha), nside(2));
        let expected = sum(&[whole(&folded)]);
        assert_agree(&added(&[sum(&stretches[..1]), sum(&stretches[1..])]), &expected, 1e-8);
        assert_agree(&sum(&stretches), &expected, 1e-8);
    }

    #[test]
    fn sums_add_over_pairs(seed: u64, alpha in -2.0..5.0) {
        let digests = ["HL", "HV", "LV", "LH"].map(|pair| whole(&coarse_noise(seed, pair, 20)));
        let sum = |digests: &[Digest]| fast_sum(digests, power_law(alpha), nside(2));
        assert_agree(&added(&digests.chunks(1).map(sum).collect::<Vec<_>>()), &sum(&digests), 1e-8);
    }
}

#[test]
fn fast_sum_equals_the_plain_sum_over_the_whole_band_and_a_whole_day() {
    // More segments than the time grid has, and more than there are frequency nodes.
    for (pair, side) in [("HL", 2), ("LV", 1)] {
        let folded =
            random_folded(7, pair.parse().unwrap(), FrequencyGrid::new(20.0, 13.0, 132).unwrap(), 1500);
        for alpha in [0.0, 3.0] {
            let expected = plain_sum(&folded, &Notches::default(), power_law(alpha), nside(side));
            assert_agree(&fast_sum(&[whole(&folded)], power_law(alpha), nside(side)), &expected, ACCURACY);
        }
    }
}

#[test]
fn one_bin_of_one_segment_is_enough() {
    let folded = random_folded(3, "HV".parse().unwrap(), FrequencyGrid::new(100.0, 1.0, 1).unwrap(), 1);
    let expected = plain_sum(&folded, &Notches::default(), power_law(0.0), nside(2));
    assert_agree(&fast_sum(&[whole(&folded)], power_law(0.0), nside(2)), &expected, ACCURACY);
}

#[test]
#[cfg(feature = "parallel")]
fn sums_are_the_same_on_any_number_of_threads() {
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| fast_sum(&[whole(&coarse_noise(5, "HV", 600))], power_law(3.0), nside(4)))
    };
    let expected = on_threads(1);
    for threads in [2, 5] {
        assert_agree(&on_threads(threads), &expected, 0.0);
    }
}

#[test]
fn with_every_mode_kept_the_clean_map_inverts_the_fisher_matrix() {
    let digests = ["HL", "HV"].map(|pair| whole(&coarse_noise(9, pair, 40)));
    let fisher = fisher_of(&digests, power_law(3.0), nside(2));
    let sky = SkyMap::from_fn(nside(2), |pixel| 1e-48 * (pixel as f64).sin());
    let blur = |p: usize| fisher.row(p).values().iter().zip(sky.values()).map(|(a, b)| a * b).sum();
    let dirty = SkyMap::from_fn(nside(2), blur);
    let modes = Eigenmodes::new(fisher.clone(), Progress::NONE).unwrap();
    let kept = modes.above(1e-12);
    assert_eq!(kept.count, 48);
    assert!(relative_error(kept.clean_map(&modes.amplitudes(&dirty)).values(), sky.values()) < 1e-9);
    // σ² is the diagonal of the inverse, whose columns are the clean maps of unit dirty maps.
    let unit = |p: usize| modes.amplitudes(&SkyMap::from_fn(nside(2), |q| f64::from(p == q)));
    let sigmas: Vec<f64> = (0..48).map(|p| kept.clean_map(&unit(p))[p].sqrt()).collect();
    assert!(relative_error(kept.sigma_map().values(), &sigmas) < 1e-12);
}
