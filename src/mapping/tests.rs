//! The fast sums against the plain ones, and the identities that they must keep.

use proptest::prelude::*;

use super::plain_sum::plain_sum;
use super::*;
use crate::Progress;
use crate::data::{Digest, DigestPlan, FoldedArrays, FrequencyGrid, NodeValues, Notches, Tile};
use crate::random::{Purpose, Random};
use crate::sky::{Nside, SkyMap};
use crate::testing::{all_pairs, digest_of, random_folded, relative_error, seeded_cases};

/// What is promised of X and Γ, as a share of the largest element.
const ACCURACY: f64 = 1e-6;

fn nside(side: u32) -> Nside {
    Nside::new(side).unwrap()
}

fn weights_of(digests: &[Digest], spectrum: PowerLaw) -> Vec<NodeValues> {
    let weights =
        |digest: &Digest| digest.weights(0..digest.panels.len()).weighted_by(|f| spectrum.shape(f).powi(2));
    digests.iter().map(weights).collect()
}

fn elements(fisher: &FisherMatrix) -> Vec<f64> {
    (0..fisher.nside().pixels()).flat_map(|pixel| fisher.row(pixel).values().to_vec()).collect()
}

fn single_fisher(digest: Digest, alpha: f64, nside: Nside) -> FisherMatrix {
    FisherMatrix::with_precision(
        &weights_of(&[digest], power_law(alpha)),
        nside,
        Precision::Single,
        Progress::NONE,
    )
    .unwrap()
}

fn fisher_of(digests: &[Digest], spectrum: PowerLaw, nside: Nside) -> FisherMatrix {
    let weights = weights_of(digests, spectrum);
    let fisher = FisherMatrix::new(&weights, nside, Progress::NONE).unwrap();
    let diagonal: Vec<f64> = (0..nside.pixels()).map(|pixel| fisher.row(pixel)[pixel]).collect();
    assert!(relative_error(fisher_diagonal(&weights, nside).unwrap().values(), &diagonal) < 1e-8);
    fisher
}

fn fast_sum(digests: &[Digest], spectrum: PowerLaw, nside: Nside) -> [Vec<f64>; 2] {
    let data: Vec<_> = digests
        .iter()
        .map(|digest| digest.data(0..digest.panels.len()).weighted_by(|f| spectrum.shape(f)))
        .collect();
    let fisher = fisher_of(digests, spectrum, nside);
    [dirty_map(&data, nside, Progress::NONE).unwrap().values().to_vec(), elements(&fisher)]
}

fn whole(folded: &FoldedArrays) -> Digest {
    digest_of(folded, &DigestPlan::default()).unwrap()
}

fn power_law(alpha: f64) -> PowerLaw {
    PowerLaw::new(alpha, 25.0)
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
            let single = elements(&single_fisher(whole(&folded), alpha, nside(side)));
            assert!(relative_error(&single, &expected[1]) <= ACCURACY, "{pair} in single precision");
        }
    }
}

#[test]
fn single_precision_is_tried_only_for_a_slow_sum_over_many_segments_of_quiet_data() {
    let quickest = |grid: [f64; 2], segments, side, snr| {
        let folded = random_folded(
            1,
            "HV".parse().unwrap(),
            FrequencyGrid::new(grid[0], grid[1], 100).unwrap(),
            segments,
        );
        Precision::for_map(&weights_of(&[whole(&folded)], power_law(3.0)), nside(side), snr)
    };
    assert_eq!(quickest([20.0, 17.0], 300, 16, 5.0), Precision::Single);
    assert_eq!(quickest([20.0, 17.0], 300, 16, 1e5), Precision::Double);
    for (grid, segments, side) in
        [([20.0, 17.0], 300, 8), ([20.0, 17.0], 150, 16), ([20.0, 1.0], 300, 16), ([20.0, 50.0], 300, 16)]
    {
        assert_eq!(quickest(grid, segments, side, 5.0), Precision::Double, "{grid:?}, {segments}, {side}");
    }
}

#[test]
fn single_precision_serves_a_threshold_only_where_the_clean_map_holds_its_accuracy() {
    let digest = whole(&coarse_noise(4, "HL", 300));
    let modes = |fisher| Eigenmodes::new(fisher, Progress::NONE).unwrap();
    let double = modes(fisher_of(std::slice::from_ref(&digest), power_law(0.0), nside(8)));
    let single = modes(single_fisher(digest, 0.0, nside(8)));
    let mut random = Random::new(0, Purpose::MapNoise, 0);
    let noise = double.map(double.all().values().iter().map(|value| value.sqrt() * random.normal()));
    for halves in 2..=20 {
        let threshold = 10_f64.powf(-0.5 * f64::from(halves));
        assert!(double.serve(Threshold::Fixed(threshold), 0.0));
        assert_eq!(single.serve(Threshold::Fixed(threshold), 0.0), halves <= 11, "{threshold:e}");
        let [found, expected] =
            [&single, &double].map(|modes| modes.above(threshold).clean_map(&modes.amplitudes(&noise)));
        let sigma = double.above(threshold).sigma_map();
        let worst =
            (0..768).map(|pixel| (found[pixel] - expected[pixel]).abs() / sigma[pixel]).fold(0.0, f64::max);
        assert!(halves > 11 || worst < 0.01, "{worst:e} σ at {threshold:e}");
    }
}

#[test]
fn single_precision_holds_its_accuracy_at_the_resolution_where_it_is_used() {
    let folded = random_folded(5, "HV".parse().unwrap(), FrequencyGrid::new(20.0, 4.25, 400).unwrap(), 300);
    let (weights, nside) = (weights_of(&[whole(&folded)], power_law(3.0)), nside(16));
    assert_eq!(Precision::for_map(&weights, nside, 5.0), Precision::Single);
    let fishers = [Precision::Single, Precision::Double]
        .map(|precision| FisherMatrix::with_precision(&weights, nside, precision, Progress::NONE).unwrap());
    let error = relative_error(&elements(&fishers[0]), &elements(&fishers[1]));

    let [single, double] = fishers.map(|fisher| Eigenmodes::new(fisher, Progress::NONE).unwrap());
    assert!(single.serve(Threshold::Fixed(1e-5), 3.0));
    let mut random = Random::new(0, Purpose::MapNoise, 0);
    let noise = double.map(double.all().values().iter().map(|value| value.sqrt() * random.normal()));
    let [[found, _], [expected, sigma]] =
        [single, double].map(|modes| modes.deconvolve(&noise, 1e-5).unwrap());
    let worst =
        found.plus(-1.0, &expected).over(&sigma).values().iter().fold(0.0, |worst, off| off.abs().max(worst));
    println!("Γ differs by {error:.1e} of its largest element, and the clean map by {worst:.1e} σ");
    assert!(error < ACCURACY && worst < 1e-4);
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
        pool.install(|| {
            let digest = whole(&coarse_noise(5, "HV", 600));
            let single = elements(&single_fisher(digest.clone(), 3.0, nside(4)));
            (fast_sum(&[digest], power_law(3.0), nside(4)), single)
        })
    };
    let expected = on_threads(1);
    for threads in [2, 5] {
        assert!(on_threads(threads) == expected, "on {threads} threads");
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
