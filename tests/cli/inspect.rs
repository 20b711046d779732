use serde_json::{Value, json};

use crate::sandbox::{Sandbox, shared, words};

const FOLDED: &[u8] = include_bytes!("../samples/folded_v1.hdf5");
const DIGEST: &[u8] = include_bytes!("../samples/digest_v1.skyhum");

/// Checks the fields of `expected`, and that there is a plain description too.
#[track_caller]
fn check(sandbox: &Sandbox, file: &str, expected: &Value) -> Value {
    assert!(sandbox.succeeds(&["inspect", file]).starts_with(file));
    let found: Value = serde_json::from_str(&sandbox.succeeds(&["inspect", file, "--json"])).unwrap();
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&found[key], value, "{key} of {found:#}");
    }
    found
}

#[test]
fn each_kind_is_told_from_its_content() {
    let sandbox = Sandbox::new();
    let blake3 = blake3::hash(FOLDED).to_string();
    let files: [(&[u8], Value); 8] = [
        (
            FOLDED,
            json!({"kind": "folded", "pair": "H1L1", "segments": 5, "simulated": true, "blake3": blake3}),
        ),
        (
            include_bytes!("../samples/folded_h5py.hdf5"),
            json!({"kind": "folded", "frequencies": 41, "pair": null}),
        ),
        (DIGEST, json!({"kind": "digest", "name": "HL", "f_max": 40.0, "simulated": true, "blake3": blake3})),
        (
            include_bytes!("../samples/sky_healpy_galactic.fits.gz"),
            json!({"kind": "fits", "frame": "galactic"}),
        ),
        (b"59.9, 60.1\n119.9, 120.1\n", json!({"kind": "text", "table": "notch_list", "rows": 2})),
        (b"version = 1\nalphas = [3]\nexample = 'gw150914'\n", json!({"kind": "job"})),
        (b"IGWD\0\x09\x01", json!({"kind": "gwf", "bytes": 7})),
        (b"", json!({"kind": "empty"})),
    ];
    for (bytes, expected) in files {
        sandbox.write("file", bytes);
        check(&sandbox, "file", &expected);
    }
}

#[test]
fn an_ini_file_shows_which_sections_can_be_used() {
    let sandbox = Sandbox::new();
    let section = include_str!("../samples/framesets_v1.ini");
    sandbox.write("framesets.ini", format!("{section}{}", section.replace("HL", "HV").replace("L1", "V1")));
    sandbox.write("HL/H1L1_compressed.hdf5", FOLDED);
    let about = check(&sandbox, "framesets.ini", &json!({"kind": "framesets"}));
    assert_eq!(about["data_sets"][0]["pair"], "H1L1");
    assert!(about["notes"][0].as_str().unwrap().contains("section [HV]: there is no file"));
    assert_eq!(check(&sandbox, "HL", &json!({"kind": null}))["data_sets"][0]["name"], "HL");
}

#[test]
fn a_job_is_described_as_what_it_asks_for() {
    let sandbox = Sandbox::new();
    for (job, command, said) in [
        (include_str!("../samples/fit_v1.toml"), "fit", "models"),
        (include_str!("../samples/target_v1.toml"), "target", "targets"),
        (include_str!("../samples/forecast_v1.toml"), "forecast", "time to SNR"),
        ("[[spectra]]\nbuilt_in = 'O3-HL'", "isotropic", "built-in spectrum O3-HL"),
        ("[bands]\ncount = 3\n[simulation]", "map", "each of 3 bands"),
    ] {
        sandbox.write("job", job);
        check(&sandbox, "job", &json!({"kind": "job", "command": command}));
        let about = sandbox.succeeds(&words("inspect job"));
        assert!(about.contains(said) && about.contains("nside") == (command == "map"), "{about}");
    }
}

#[test]
fn other_programs_settings_are_no_framesets() {
    let sandbox = Sandbox::new();
    sandbox.write("parameters.ini", "[parameters]\nnside: 4\ndeltaF: 0.03125\nalpha: 3\n");
    check(&sandbox, "parameters.ini", &json!({"kind": "parameters"}));
    sandbox.fails(&words("map parameters.ini"), 1, "the parameters of PyStoch");
    sandbox.write("params.txt", "deltaF = 0.25\nfreqsToRemove = 60\nnBinsToRemove = 5\n");
    check(&sandbox, "params.txt", &json!({"kind": "text", "table": "notch_list"}));
}

#[test]
fn a_bad_file_does_not_keep_the_next_from_being_described() {
    let sandbox = Sandbox::new();
    sandbox.write("cut", &DIGEST[..1000]);
    sandbox.write("whole", DIGEST);
    let output = sandbox.output(&words("inspect cut missing whole"));
    let [said, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(said.starts_with("whole: a skyhum digest") && output.status.code() == Some(1), "{said}");
    assert!(["cut: ", "missing: ", "2 of the 3 files"].iter().all(|part| errors.contains(part)), "{errors}");
}

#[test]
fn a_broken_file_is_an_error() {
    let sandbox = Sandbox::new();
    for whole in [FOLDED, DIGEST] {
        sandbox.write("cut", &whole[..1000]);
        sandbox.fails(&words("inspect cut"), 1, "truncated: it has 1000 of its");
    }
    sandbox.fails(&words("inspect missing"), 1, "missing: ");
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn public_files_are_described() {
    let sandbox = Sandbox::new();
    check(&sandbox, &shared("data/isotropic/C_O3_HL.dat"), &json!({"table": "isotropic_spectrum"}));
    let strain = shared("data/strain/L-L1_LOSC_4_V2-1126259446-32.hdf5");
    let series = &check(&sandbox, &strain, &json!({"kind": "strain"}))["series"][0];
    assert_eq!((&series["detector"], &series["rate_hz"]), (&json!("L1"), &json!(4096)));
    assert_eq!((&series["start_gps"], &series["samples"]), (&json!(1126259446.0), &json!(32 * 4096)));
}
