//! `skyhum fold` on the strain of GW150914. Other forms of strain are in `tests/peers/test_fold.py`.

use serde_json::Value;

use crate::sandbox::{Sandbox, shared, words};

const EVENT: &str = "--segment 2 --start 1126259461.42 --end 1126259463.42 --f-min 32 --f-max 300";
const HANFORD: &str = "data/strain/H-H1_LOSC_4_V2-1126259446-32.hdf5";

fn fold(sandbox: &Sandbox, options: &str) -> String {
    sandbox.succeeds(&[&["fold", &shared("data/strain")][..], &words(options)].concat())
}

fn account(sandbox: &Sandbox, folder: &str) -> Value {
    serde_json::from_slice(&sandbox.read(&format!("{folder}/fold.json"))).unwrap()
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn the_folded_strain_of_gw150914_maps_as_the_example_does() {
    let sandbox = Sandbox::new();
    let printed = fold(&sandbox, &format!("{EVENT} --out folded"));
    assert!(printed.contains("2 s segments, 32–300 Hz") && printed.contains("used: 2 segments"), "{printed}");
    let [folded, example] = [("folded", "a"), ("--example gw150914", "b")].map(|(input, out)| {
        sandbox.succeeds(&words(&format!("map {input} --alpha 2/3 --radiometer --out {out}")));
        sandbox.summary(out)["maps"][0]["peaks"]["radiometer"].take()
    });
    let [found, expected] = [&folded, &example].map(|peak| peak["snr"].as_f64().unwrap());
    assert!(found > 5.0 && (found - expected).abs() < 1e-5);
    assert_eq!(folded["pixel"], example["pixel"]);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn a_split_run_adds_up_to_the_whole_and_an_overlap_is_refused() {
    let sandbox = Sandbox::new();
    let printed = fold(&sandbox, "--segment 2 --out whole");
    assert!(printed.contains("dropped: too near an end of the strain"), "{printed}");
    fold(&sandbox, "--segment 2 --end 1126259460 --out early");
    fold(&sandbox, "--segment 2 --start 1126259460 --out late --simulated");
    assert!(sandbox.succeeds(&words("fold --add late early --out joined")).contains("SIMULATED"));
    assert_eq!(account(&sandbox, "joined")["folds"], account(&sandbox, "whole")["folds"]);

    fold(&sandbox, "--segment 4 --start 1126259460 --out longer");
    sandbox.fails(&words("fold --add early whole"), 1, "overlap in time");
    sandbox.fails(&words("fold --add early early"), 1, "overlap in time");
    sandbox.fails(
        &words("fold --add early longer"),
        1,
        "longer/H1L1_compressed.hdf5: it was folded in 4 s segments",
    );
    sandbox.fails(&words("fold early late"), 1, "--add");
    sandbox.fails(&words("fold --add early late --end 1126259470"), 2, "cannot be cut");
    sandbox.fails(&["fold", "--add", "early", &shared("reference/gw150914/HL")], 1, "which times they hold");

    // A fold can grow in place, from new strain.
    fold(&sandbox, "--add early --start 1126259460 --out early --force");
    assert_eq!(account(&sandbox, "early")["folds"], account(&sandbox, "whole")["folds"]);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn the_file_is_the_same_on_any_number_of_threads_and_with_strain_given_twice() {
    let sandbox = Sandbox::new();
    fold(&sandbox, "--segment 1 --threads 1 --out one");
    sandbox.write("again", std::fs::read(shared(HANFORD)).unwrap());
    assert!(fold(&sandbox, "again --segment 1 --threads 3 --out three").contains("each counts once"));
    assert!(sandbox.read("one/H1L1_compressed.hdf5") == sandbox.read("three/H1L1_compressed.hdf5"));
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn a_fold_that_fails_or_is_a_dry_run_writes_nothing() {
    let (sandbox, strain) = (Sandbox::new(), shared("data/strain"));
    assert!(fold(&sandbox, "--segment 2 --dry-run").contains("up to 32 s"));
    assert!(sandbox.files().is_empty());
    sandbox.fails(&["fold", &strain], 1, "shorter segments");
    sandbox.fails(&["fold", &shared(HANFORD)], 1, "two detectors");
    sandbox.fails(&["fold", &strain, "--segment", "0"], 2, "whole number of seconds");
    sandbox.fails(&["fold", &strain, "--f-max", "3000"], 2, "below 2048 Hz");

    let mut bytes = std::fs::read(shared(HANFORD)).unwrap();
    sandbox.write("cut.hdf5", &bytes[..500_000]);
    sandbox.fails(&["fold", &strain, "cut.hdf5"], 1, "cut.hdf5: the file is truncated");
    bytes[500_000..520_000].fill(0);
    sandbox.write("damaged.hdf5", bytes);
    let livingston = shared(&HANFORD.replace("H-H1", "L-L1"));
    sandbox.fails(
        &["fold", &livingston, "damaged.hdf5", "--segment", "2"],
        1,
        "damaged.hdf5: the HDF5 file is",
    );

    fold(&sandbox, EVENT);
    sandbox.fails(&["fold", &strain, "--segment", "2"], 1, "--force");
}

#[test]
fn files_that_are_not_strain_are_named_with_a_remedy() {
    let sandbox = Sandbox::new();
    sandbox.write("frames/H-H1-1126259446-32.gwf", b"IGWD\0\x09\x01\x02\x04\x08\x04\x08");
    sandbox.write("notes/readme.txt", "strain");
    sandbox.fails(&words("fold frames"), 1, "version 9 of the frame format");
    sandbox.fails(&words("fold notes"), 1, "no strain file");
    sandbox.fails(&words("fold notes/readme.txt"), 1, "this is text");
    sandbox.fails(&words("fold missing.hdf5"), 1, "missing.hdf5");
}
