//! `skyhum bands`.

use serde_json::Value;

use crate::sandbox::{Sandbox, words};

fn column(summary: &Value, pointer: &str) -> Vec<f64> {
    summary["maps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|map| map.pointer(pointer).unwrap().as_f64().unwrap())
        .collect()
}

#[test]
fn folded_files_give_the_bands_of_the_direct_simulation() {
    let sandbox = Sandbox::new();
    let sky = "--f-max 40 --sky monopole --sky-spectrum cbc --omega 1e-5 --no-noise";
    sandbox.succeeds(&words(&format!("simulate --network O3:HL {sky} --out data")));
    sandbox.succeeds(&words("bands data --bands 3 --nside 2 --out read"));
    sandbox.succeeds(&words(&format!("bands --simulate O3:HL {sky} --bands 3 --nside 2 --out direct")));
    let (read, direct) = (sandbox.summary("read"), sandbox.summary("direct"));
    assert_eq!(
        (column(&read, "/f_min"), column(&read, "/f_max")),
        (column(&direct, "/f_min"), column(&direct, "/f_max"))
    );
    for (found, injected) in column(&read, "/omega/estimate").iter().zip(column(&direct, "/injected/omega")) {
        assert!((found / injected - 1.0).abs() < 1e-6);
    }
    let csv = String::from_utf8(sandbox.read("read/spectrum.csv")).unwrap();
    assert!(csv.lines().count() == 4 && csv.lines().skip(1).all(|row| row.contains(",simulated,")), "{csv}");
    assert!(sandbox.path("read/spectrum.png").exists() && sandbox.path("read/band_03.fits").exists());
}

#[test]
fn own_edges_are_exact_and_each_band_gets_its_own_resolution() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&words("bands --simulate O3:HL --edges 25,100.5,300 --nside 8 --out out"));
    let summary = sandbox.summary("out");
    assert_eq!(
        (column(&summary, "/f_min"), column(&summary, "/f_max")),
        (vec![25.0, 100.5], vec![100.46875, 300.0])
    );
    assert_eq!(column(&summary, "/nside"), [4.0, 8.0]);
}

#[test]
fn impossible_bands_are_refused() {
    let sandbox = Sandbox::new();
    for (options, cause) in
        [("--bands 0", "at least one band"), ("--bands 201", "limit of 200"), ("--edges 50,40", "must rise")]
    {
        sandbox.fails(&words(&format!("bands --simulate O3 {options}")), 2, cause);
    }
    sandbox.fails(&words("bands --simulate O3:HL --f-min 45 --f-max 45.1 --bands 10"), 1, "ask for fewer");
}
