//! Lists of segments, vetoes and gates, and shifts in time.

use super::*;
use crate::detector::sensitivity::Segments;

fn list(detector: Option<Detector>, seconds: &[[f64; 2]]) -> TimeList {
    let intervals = seconds.iter().map(|ends| ends.map(|second| START_GPS + second));
    TimeList::new(detector, &Segments::new(intervals.collect()).unwrap())
}

#[test]
fn what_the_lists_rule_out_is_as_if_it_were_not_there() {
    let mut strain = noise_pair(128, 600);
    let options = FoldOptions {
        segments: vec![
            list(None, &[[50.0, 200.0], [230.0, 590.0]]),
            list(Some(Detector::L1), &[[0.0, 500.0]]),
        ],
        vetoes: vec![list(Some(Detector::H1), &[[300.0, 310.0]]), list(Some(Detector::V1), &[[0.0, 600.0]])],
        ..segments_of(4.0)
    };
    let listed = fold(&strain, &options);
    let holes = [[0..50, 200..230, 300..310, 590..600], [0..50, 200..230, 500..590, 590..600]];
    for (series, holes) in strain.iter_mut().zip(holes) {
        holes.into_iter().for_each(|seconds| series.during(seconds).fill(f64::NAN));
    }
    let holed = fold(&strain, &segments_of(4.0));
    assert!(values(&listed) == values(&holed));
    // Ten seconds, and a segment's length.
    assert_eq!(dropped(&listed, Dropped::Vetoed), 7);
    assert_eq!(dropped(&listed, Dropped::NotListed) + 7, dropped(&holed, Dropped::Gap));
}

#[test]
fn listed_gates_replace_the_search_unless_it_is_asked_for_too() {
    let mut strain = noise_pair(128, 600);
    strain.iter_mut().for_each(|series| series.during(300..301)[0] = 1e-18);
    let counts = |gating, gates| {
        let options = FoldOptions { gating, gates, ..segments_of(8.0) };
        fold(&strain, &options).history.gates.map(|gates| gates.len())
    };
    let of = |detector| vec![list(detector, &[[100.0, 100.5], [150.0, 151.0]])];
    assert_eq!(counts(None, Vec::new()), [1, 1]);
    assert_eq!(counts(None, of(None)), [2, 2]);
    assert_eq!(counts(None, of(Some(Detector::H1))), [2, 1]);
    assert_eq!(counts(Some(Gating::Auto), of(Some(Detector::H1))), [3, 1]);
    // The noise's samples have a spread of 8e-23, and the high-pass takes a fifth of a lone one.
    assert_eq!(counts(Some(Gating::Threshold(9e3)), Vec::new()), [1, 1]);
    assert_eq!(counts(Some(Gating::Threshold(11e3)), Vec::new()), [0, 0]);
}

#[test]
fn a_null_run_is_the_fold_of_strain_that_came_later() {
    let mut strain =
        [Detector::H1, Detector::L1, Detector::V1].map(|detector| Series::noise(detector, 128, 300));
    strain[1].info.vetoes = vec![Veto { gps: START_GPS + 100.0..START_GPS + 110.0, reason: Dropped::Gap }];
    let shifted =
        try_fold(&strain, &[], &FoldOptions { time_shift_s: Some(-2.5), ..segments_of(4.0) }).unwrap();
    strain[1].info.vetoes[0].gps = START_GPS + 97.5..START_GPS + 107.5;
    strain[1].info.start_gps -= 2.5;
    strain[2].info.start_gps -= 5.0;
    let later = try_fold(&strain, &[], &segments_of(4.0)).unwrap();
    shifted.iter().zip(&later).for_each(|(shifted, later)| assert_same(shifted, later, 1e-12));

    let parts = [earlier(&shifted[0]), earlier(&later[1])];
    assert_refused(try_fold(&[], &parts, &FoldOptions::default()), "no time shift, so it cannot be added");
    assert_eq!(try_fold(&[], &parts[..1], &FoldOptions::default()).unwrap()[0].time_shift_s(), -2.5);
}

#[test]
fn impossible_choices_are_refused() {
    let (strain, good) = (noise_pair(128, 100), || segments_of(2.0));
    let all = crate::data::Notches::new(vec![[0.0, 1e3]]).unwrap();
    for (options, expected) in [
        (FoldOptions { time_shift_s: Some(0.01), ..good() }, "from 0.1 to 3600 s"),
        (FoldOptions { time_shift_s: Some(f64::NAN), ..good() }, "from 0.1 to 3600 s"),
        (FoldOptions { gating: Some(Gating::Threshold(f64::NAN)), ..good() }, "at least 5"),
        (FoldOptions { gates: vec![list(None, &[[0.0, 1e3]])], ..good() }, "mostly gated"),
        (
            FoldOptions { segments: vec![list(None, &[[1e3, 2e3]])], ..good() },
            "lists of times are for this strain",
        ),
        (FoldOptions { notches: vec![NotchList::new(None, all)], ..good() }, "notches leave nothing"),
    ] {
        assert_refused(try_fold(&strain, &[], &options), expected);
    }
    let options = FoldOptions { vetoes: vec![list(None, &[[0.0, 1.0]])], ..good() };
    assert_refused(try_fold(&[], &[earlier(&fold(&strain, &good()))], &options), "already folded");
}
