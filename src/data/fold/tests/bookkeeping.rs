//! Files, threads, gaps and days: what goes where, and what is refused.

use std::ops::ControlFlow;

use proptest::prelude::*;

use super::*;
use crate::Error;
use crate::detector::SIDEREAL_DAY_S;
use crate::testing::seeded_cases;

/// Two stretches of 600 s, of which the second starts a sidereal day and 200 s after the first.
fn two_days() -> Vec<Series> {
    let mut strain = Vec::new();
    for series in noise_pair(128, 1200) {
        let mut later = series.part(600 * 128..1200 * 128);
        later.info.start_gps = START_GPS + SIDEREAL_DAY_S.round() + 200.0;
        strain.extend([series.part(0..600 * 128), later]);
    }
    strain
}

proptest! {
    #![proptest_config(seeded_cases(8))]
    #[test]
    fn no_bit_depends_on_how_the_strain_is_cut_into_files(
        cuts in prop::collection::vec((1..400 * 128_usize, 0..300_usize), 1..12),
        segment_s in prop::sample::select(vec![3.0, 8.0, 40.0]),
    ) {
        let mut whole = noise_pair(128, 400);
        whole[0].during(130..132).fill(f64::NAN);
        let mut files = Vec::new();
        for (series, share) in whole.iter().zip([1, 2]) {
            // In no order, and some of them repeat the start of the next.
            let mut starts: Vec<_> = cuts.iter().map(|&(cut, _)| cut / share).collect();
            starts.push(0);
            for (&start, &(_, extra)) in starts.iter().zip(cuts.iter().cycle()) {
                let next = starts.iter().copied().filter(|&other| other > start).min();
                files.push(series.part(start..next.map_or(400 * 128, |next| (next + extra % 2 * extra).min(400 * 128))));
            }
        }
        assert_same(&fold(&files, &segments_of(segment_s)), &fold(&whole, &segments_of(segment_s)), 0.0);
    }

    #[test]
    fn folds_of_separate_stretches_add_up_to_the_whole(first in 100.0..500.0, second in 300.0..700.0) {
        let (strain, options) = (two_days(), segments_of(40.0));
        let edges = [None, Some(START_GPS + first), Some(START_GPS + SIDEREAL_DAY_S + second), None];
        let stretch = |at: usize| FoldOptions { start_gps: edges[at], end_gps: edges[at + 1], ..options.clone() };
        let parts = [2, 0, 1].map(|at| earlier(&fold(&strain, &stretch(at))));
        let whole = fold(&strain, &options);
        assert_same(&try_fold(&[], &parts, &FoldOptions::default()).unwrap()[0], &whole, 1e-14);
        assert_same(&try_fold(&strain, &parts[1..], &stretch(2)).unwrap()[0], &whole, 1e-14);
    }
}

#[test]
#[cfg(feature = "parallel")]
fn no_bit_depends_on_the_number_of_threads() {
    let strain = two_days();
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| fold(&strain, &segments_of(8.0)))
    });
    assert_same(&five, &one, 0.0);
}

#[test]
fn days_add_in_their_sidereal_bins() {
    let (strain, options) = (two_days(), segments_of(8.0));
    let [first, second] = [0, 1].map(|day| fold(&[strain[day].clone(), strain[day + 2].clone()], &options));
    let both = fold(&strain, &options);
    // 800 s of the sidereal day, less a segment's length for the ends.
    assert!(both.gps_times().len().abs_diff(198) <= 1);
    assert_eq!(both.usage().segments(), first.usage().segments() + second.usage().segments());

    let bins = both.settings().grid.bins;
    let cell = |fold: &Fold, gps: f64| {
        let row = fold.gps_times().iter().position(|time| (time - gps).abs() < 1e-3).unwrap();
        let tile = values(fold);
        (tile.csd[row * bins + 5], tile.sigma_sq_inv[row * bins + 5])
    };
    let gps = both.gps_times()[100];
    let [(c1, w1), (c2, w2), (c, w)] =
        [cell(&first, gps), cell(&second, gps + SIDEREAL_DAY_S), cell(&both, gps)];
    assert!((w / (w1 + w2) - 1.0).abs() < 1e-14 && (c / ((c1 * w1 + c2 * w2) / w) - 1.0).norm() < 1e-13);
}

#[test]
fn every_second_is_used_or_has_its_reason() {
    let [mut first, second] = noise_pair(128, 2000);
    first.during(200..300).fill(f64::NAN);
    first.during(500..540).fill(0.0);
    first.during(700..701)[3] = f64::INFINITY;
    // What lies under a flag must not ring into its neighbours.
    first.during(1000..1060).iter_mut().for_each(|value| *value *= 1e12);
    let flag = |start, end| Veto { gps: START_GPS + start..START_GPS + end, reason: Dropped::DataQuality };
    first.info.vetoes = vec![flag(1000.0, 1060.0), flag(1200.0, 1260.0), flag(1270.0, 1330.0)];
    let fold = fold(&[first, second.part(0..1700 * 128)], &segments_of(4.0));

    // Each break also costs the length of a segment.
    let expected = [
        (Dropped::OneDetector, 300.0, 2.0),
        (Dropped::Edge, 4.0, 2.0),
        (Dropped::Gap, 140.0 + 12.0, 4.0),
        (Dropped::DataQuality, 180.0 + 12.0, 4.0),
        (Dropped::NoNeighbours, 6.0, 2.0),
    ];
    assert_eq!(fold.usage().dropped_s().count(), expected.len());
    for ((reason, seconds), (expected, about, slack)) in fold.usage().dropped_s().zip(expected) {
        assert!(reason == expected && (seconds - about).abs() <= slack, "{}", fold.usage());
    }
    assert!((fold.usage().total_s() - 2000.0).abs() < 2.0);
    let weights = values(&fold).sigma_sq_inv;
    for row in weights.chunks(fold.settings().grid.bins) {
        let mean = row.iter().sum::<f64>() / row.len() as f64;
        assert!((0.5..1.5).contains(&(mean * NOISE_PSD.powi(2))));
    }
}

#[test]
fn a_detector_may_change_its_rate_between_files() {
    let mut faster = Series::noise(Detector::H1, 512, 100);
    faster.info.start_gps += 100.0;
    let strain = [Series::noise(Detector::H1, 128, 100), faster, Series::noise(Detector::L1, 256, 200)];
    let fold = fold(&strain, &segments_of(2.0));
    assert_eq!((fold.spans_gps().len(), dropped(&fold, Dropped::Edge)), (2, 4));
    assert_eq!(fold.settings().grid.last_hz(), 53.0);
}

#[test]
fn the_defaults_are_the_grid_of_the_public_release() {
    let recipe =
        recipe::Recipe::new(&FoldOptions::default(), None, &[], Some(4096), &mut Vec::new()).unwrap();
    let pair = "HL".parse().unwrap();
    let (ours, release) = (recipe.settings(pair), crate::data::FoldedSettings::release(pair));
    assert_eq!((ours.grid, ours.stride_s), (release.grid, release.stride_s));
}

#[test]
fn strain_that_cannot_be_folded_is_refused_with_its_cause() {
    let [first, second] = noise_pair(128, 100);
    let refused = |strain: &[&Series], expected| {
        let strain: Vec<Series> = strain.iter().map(|&series| series.clone()).collect();
        assert_refused(try_fold(&strain, &[], &segments_of(2.0)), expected);
    };
    refused(&[], "no strain");
    refused(&[&first], "all the strain is from H1");
    refused(&[&first.part(0..1280), &second.part(6400..12_800)], "H1 from GPS 1240000000 to 1240000010");
    refused(&[&first.part(0..512), &second], "too few neighbours");
    refused(&[&first, &Series::noise(Detector::H1, 256, 10), &second], "at 128 and at 256 Hz");
    let mut changed = first.part(100..9000);
    changed.values[8000] *= 2.0;
    refused(&[&first, &changed, &second], "their samples differ");
    changed.values[8000] = 1e200;
    let ungated = FoldOptions { gating: Some(Gating::None), ..segments_of(2.0) };
    assert_refused(try_fold(&[changed, second], &[], &ungated), "too large or too small");
}

#[test]
fn impossible_options_are_refused() {
    let (strain, good) = (noise_pair(128, 100), || segments_of(2.0));
    for (options, expected) in [
        (segments_of(2.5), "whole number"),
        (segments_of(f64::NAN), "whole number"),
        (FoldOptions { f_max: Some(64.0), ..good() }, "below 64 Hz"),
        (FoldOptions { f_max: Some(f64::INFINITY), ..good() }, "limit"),
        (FoldOptions { f_min: Some(0.0), ..good() }, "at least 1 Hz"),
        (FoldOptions { f_min: Some(30.1), f_max: Some(30.4), ..good() }, "range is empty"),
        (FoldOptions { start_gps: Some(2e9), end_gps: Some(1e9), ..good() }, "before the end"),
        (FoldOptions { start_gps: Some(2e9), ..good() }, "between the start and the end"),
        (FoldOptions { end_gps: Some(f64::NAN), ..good() }, "not a GPS time"),
    ] {
        assert_refused(try_fold(&strain, &[], &options), expected);
    }
}

#[test]
fn folds_that_overlap_or_differ_are_not_added() {
    let strain = noise_pair(128, 100);
    let part = |start, end, segment_s| {
        let (start_gps, end_gps) = (Some(START_GPS + start), Some(START_GPS + end));
        earlier(&fold(&strain, &FoldOptions { start_gps, end_gps, ..segments_of(segment_s) }))
    };
    let add = |strain, parts: &[EarlierFold]| try_fold(strain, parts, &FoldOptions::default());
    assert_refused(add(&[], &[part(0.0, 51.0, 2.0), part(50.0, 99.0, 2.0)]), "overlap in time");
    assert_refused(add(&strain, &[part(0.0, 50.0, 2.0)]), "earlier and the strain overlap");
    assert_refused(add(&[], &[part(0.0, 50.0, 2.0), part(50.0, 99.0, 4.0)]), "folded in 4 s segments");
    let edited = EarlierFold { spans_gps: vec![[START_GPS, START_GPS + 20.0]], ..part(0.0, 50.0, 2.0) };
    assert_refused(add(&[], &[edited]), "does not fit its data");
}

#[test]
fn progress_reaches_the_end_and_can_cancel() {
    let [first, second] = noise_pair(128, 100);
    let run = |stop_at: f64| {
        let callback =
            |_, share| if share >= stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let mut folding = Folding::new(&[&first, &second], &[], &segments_of(2.0)).unwrap();
        folding.run(Box::new(Cursor::new(Vec::new())), Progress::new(&callback))
    };
    assert!(matches!(run(1.0), Err(Error::Cancelled)) && run(1.001).is_ok());
}
