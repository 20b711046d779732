//! `skyhum target`.

use crate::run::assert_repeats;
use crate::sandbox::{Sandbox, words};

#[test]
fn a_line_in_simulated_files_is_found_as_it_is_without_files_and_a_digest_is_refused() {
    let sandbox = Sandbox::new();
    let line = "--line 150,3e-25,sco-x1 --f-min 149 --f-max 151 --seed 4";
    sandbox.succeeds(&words(&format!("simulate --network O3 {line} --out data")));
    let printed = sandbox.succeeds(&words("target data --target sco-x1 --out files"));
    assert!(printed.starts_with("SIMULATED") && printed.contains("toward Sco X-1 at 150 Hz"), "{printed}");
    sandbox.succeeds(&words(&format!("target --simulate O3 {line} --target sco-x1 --out direct")));
    sandbox.succeeds(&words("run data --out from_job"));

    let outlier = |folder| sandbox.summary(folder)["target"]["targets"][0]["outliers"][0].clone();
    let [power, sigma] = ["power", "sigma"].map(|key| outlier("files")[key].as_f64().unwrap());
    assert!(outlier("files")["frequency_hz"] == 150.0 && (power - 9e-50).abs() < 3.0 * sigma);
    for folder in ["direct", "from_job"] {
        assert!((outlier(folder)["power"].as_f64().unwrap() - power).abs() < 1e-9 * sigma);
    }
    let table = String::from_utf8(sandbox.read("files/targets.csv")).unwrap();
    assert_eq!(table.lines().count() - 1, sandbox.summary("files")["target"]["trials"]);
    assert!(table.lines().skip(1).all(|row| row.ends_with(",simulated")));

    sandbox.succeeds(&words("digest data --out a_digest"));
    sandbox.fails(&words("target a_digest"), 1, "which a digest no longer has");
    assert_repeats(&sandbox, "files");
    assert_repeats(&sandbox, "direct");
    sandbox.succeeds(&words("simulate --network O3 --f-min 149 --f-max 151 --out data --force"));
    sandbox.fails(&words("run files"), 1, "not the data that the job names");
}

#[test]
fn bad_input_is_refused_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    for (arguments, status, cause) in [
        ("--target vela", 2, "sco-x1, sn1987a, gc"),
        ("--target gc --target sgr-a", 2, "given twice"),
        ("--window 4", 2, "odd"),
        ("--window 999", 1, "narrower window"),
        ("--false-alarm 5", 2, "false-alarm"),
        ("--line 60,1e-25", 2, "150,2e-25,sco-x1"),
        ("--line 60,1e-25,gc", 2, "notch"),
        ("--line 600,1e-25,gc", 2, "outside the range"),
        ("--omega 1e-6", 2, "--sky"),
    ] {
        sandbox.fails(
            &words(&format!("target --simulate O3:HL --f-min 59 --f-max 61 {arguments}")),
            status,
            cause,
        );
    }
    sandbox.fails(&["target"], 2, "--simulate");
}
