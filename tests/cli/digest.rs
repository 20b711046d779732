use serde_json::Value;

use crate::sandbox::{Sandbox, shared, words};

const FOLDED: &[u8] = include_bytes!("../samples/folded_v1.hdf5");
const INI: &str = include_str!("../samples/framesets_v1.ini");

fn with_data() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("data/HL/H1L1_compressed.hdf5", FOLDED);
    sandbox.write("data/framesets.ini", INI);
    sandbox
}

fn inspect(sandbox: &Sandbox, file: &str) -> Value {
    serde_json::from_str(&sandbox.succeeds(&["inspect", file, "--json"])).unwrap()
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn digests_map_like_their_folded_files_at_each_alpha() {
    let (sandbox, network) = (Sandbox::new(), shared("reference/network"));
    sandbox.succeeds(&["digest", &network, "--out", "digests"]);
    for (input, out) in [(network.as_str(), "folded"), ("digests", "digested")] {
        sandbox.succeeds(&["map", input, "--nside", "4", "--threshold", "1e-4", "--out", out]);
    }
    let [folded, digested] = ["folded", "digested"].map(|out| sandbox.summary(out));
    for (index, name) in ["HL", "HV", "LV"].into_iter().enumerate() {
        assert_eq!(digested["inputs"][index]["name"], name);
        assert_eq!(digested["inputs"][index]["blake3"], folded["inputs"][index]["blake3"]);
    }
    for map in 0..3 {
        let file = folded["maps"][map]["fits"].as_str().unwrap();
        let column = |out: &str, name| sandbox.sky_map(&format!("{out}/{file}"), name);
        let (expected, found, sigma) =
            (column("folded", "CLEAN"), column("digested", "CLEAN"), column("folded", "SIGMA"));
        for pixel in 0..192 {
            assert!((found.values()[pixel] - expected.values()[pixel]).abs() < 0.01 * sigma.values()[pixel]);
        }
    }
}

#[test]
fn the_range_the_notches_and_the_tolerance_are_kept() {
    let sandbox = with_data();
    sandbox.write("notches.txt", "30, 31, a line\n");
    let printed = sandbox.succeeds(&words("digest data -o cut --f-min 25 --f-max 35 --notch notches.txt"));
    assert!(printed.contains("SIMULATED H1L1"), "{printed}");
    let about = inspect(&sandbox, "cut/HL.skyhum");
    assert_eq!([&about["f_min"], &about["f_max"]], [25.0, 35.0]);
    assert_eq!(about["notched_frequencies"], 3);
    assert_eq!(about["blake3"], blake3::hash(FOLDED).to_hex().as_str());

    sandbox.succeeds(&words("digest data -o fine"));
    sandbox.succeeds(&words("digest data -o coarse --tolerance 1e-2"));
    assert!(sandbox.read("coarse/HL.skyhum").len() < sandbox.read("fine/HL.skyhum").len());
    sandbox.fails(&words("map cut --nside 1 --notch none"), 1, "other notches");
}

#[test]
fn nothing_is_overwritten_or_half_written() {
    let sandbox = with_data();
    let before = sandbox.files();
    assert!(sandbox.succeeds(&words("digest data --dry-run")).contains("HL.skyhum"));
    assert_eq!(sandbox.files(), before);

    sandbox.write("copy.hdf5", FOLDED);
    sandbox.fails(&words("digest data copy.hdf5"), 1, "count twice");
    sandbox.fails(&words("digest data --tolerance 0.5"), 2, "tolerance");
    sandbox.fails(&words("digest data --f-min 100"), 1, "frequency range is empty");

    sandbox.succeeds(&words("digest data -o out"));
    sandbox.fails(&words("digest data -o out"), 1, "--force");
    sandbox.succeeds(&words("digest data -o out --force"));
    sandbox.fails(&words("digest out"), 1, "is a digest already");
    sandbox.fails(&words("map data out --nside 1"), 1, "count twice");
}

#[test]
fn a_sections_name_cannot_lead_out_of_the_folder() {
    let sandbox = with_data();
    sandbox.write("data/framesets.ini", INI.replace("[HL]", "[../O3 b/HL]"));
    sandbox.succeeds(&words("digest data -o out"));
    assert_eq!(inspect(&sandbox, "out/_.._O3_b_HL.skyhum")["name"], "../O3 b/HL");
}
