//! Tables as people save them, through the commands that take them.

use serde_json::Value;

use crate::sandbox::{Sandbox, shared, words};

const FORECAST: &str = "forecast --sky monopole --nside 1 --l-max 1 --alpha 0 --out out --force";
const MAP: &str = "map --simulate O3:HL --nside 1 --alpha 0 --f-max 70 --out out --force";

/// What a run says, and its summary.
fn run(sandbox: &Sandbox, command: &str, options: &str) -> (String, Value) {
    (sandbox.succeeds(&words(&format!("{command} {options}"))), sandbox.summary("out"))
}

fn sigma(sandbox: &Sandbox, file: &str) -> (String, f64) {
    let (said, summary) = run(sandbox, FORECAST, &format!("--network H1={file},L1={file}"));
    (said, summary["forecast"]["power_laws"][0]["sigma"].as_f64().unwrap())
}

#[test]
fn a_column_is_named_in_a_note_or_chosen_after_a_hash_sign() {
    let sandbox = Sandbox::new();
    sandbox.write("noise.txt", "# f part total\n10 1e-24 3e-24\n200 1e-24 3e-24\n");
    sandbox.write("run#2.txt", "10 3e-24\n200 3e-24\n");
    let (said, first) = sigma(&sandbox, "noise.txt");
    assert_eq!(
        said.matches("note: noise.txt: reading column 2 (\"part\") as the noise").count(),
        1,
        "{said}"
    );
    assert!(said.contains("only 20 to 1726 Hz are used"), "{said}");
    for file in ["noise.txt#3", "noise.txt#total", "run#2.txt", "run#2.txt#2"] {
        assert!((sigma(&sandbox, file).1 / first / 9.0 - 1.0).abs() < 1e-3, "{file}");
    }
    sandbox.fails(
        &words("forecast --network H1=noise.txt#4,L1=noise.txt"),
        1,
        "noise.txt: there is no column \"4\"",
    );

    sandbox.write("omega.txt", "f p05 median\n10 1e-9 4e-9\n50 1e-9 4e-9\n");
    let (said, summary) = run(&sandbox, FORECAST, "--sky-spectrum omega.txt#median");
    assert!(summary["forecast"]["omega"] == 4e-9 && said.contains("has no power beyond"), "{said}");
}

#[test]
fn a_spectrums_column_is_kept_in_its_job() {
    let sandbox = Sandbox::new();
    sandbox.write("two.txt", "f C_a sigma_a C_b sigma_b\n20 -1e-6 1e-6 3e-6 2e-6\n21 1e-6 1e-6 5e-6 2e-6\n");
    sandbox.succeeds(&words("isotropic two.txt#C_b --alpha 0 --hubble 67.9 --out first"));
    sandbox.succeeds(&words("run first --out again"));
    assert!(
        (sandbox.summary("first")["isotropic"][0]["omega"]["estimate"].as_f64().unwrap() - 4e-6).abs()
            < 1e-18
    );
    assert_eq!(sandbox.summary("first"), sandbox.summary("again"));
    assert!(sandbox.succeeds(&words("fit two.txt#C_b --model cbc --out fit")).contains("column 4"));
}

#[test]
fn what_a_run_leaves_out_is_in_its_notes() {
    let sandbox = Sandbox::new();
    sandbox.write("notches.txt", "26.327,26.335,narrow\n30,31,wide\n59875,60125,mistyped\n");
    sandbox.write("spectrum.txt", "25 -1e-6 1e-6\n30.5 1e-6 1e-6\n40 1e-6 1e-6\n");
    sandbox.succeeds(&words("simulate --network O3:HL --f-max 32 --segment 4000 --out data"));
    for command in [
        MAP,
        "map data --nside 1 --alpha 0 --out out --force",
        "map data --dry-run",
        "fit --simulate O3:HL --f-max 40 --model cbc --out out --force",
        "target data --out out --force",
        "isotropic spectrum.txt --out out --force",
        "simulate --f-max 32 --dry-run",
        FORECAST,
    ] {
        let said = sandbox.succeeds(&words(&format!("{command} --notch notches.txt --f-min 10")));
        for note in ["26.327–26.335 Hz removes nothing", "59875–60125 Hz removes nothing", "not at 10 Hz"]
        {
            assert_eq!(said.matches(note).count(), 1, "{command}: {said}");
        }
    }
    assert!(
        sandbox.succeeds(&words("digest data --notch notches.txt --out digests")).contains("removes nothing")
    );
    sandbox.write("notches.txt", "30,31,wide\n");
    assert_eq!(
        run(&sandbox, MAP, "--notch notches.txt --f-min 20 --sky none").1["notes"],
        serde_json::json!([])
    );
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn a_published_notch_list_gives_the_same_maps_when_saved_with_three_decimals() {
    let (sandbox, list) = (Sandbox::new(), shared("data/notch/Official_O3_HL_notchlist.txt"));
    let respell = |line: &str| {
        let cells: Vec<&str> = line.splitn(3, ',').map(str::trim).collect();
        let [low, high] = [0, 1].map(|cell| cells[cell].parse::<f64>().unwrap());
        format!("{low:.3}, {high:.3}, {}\n", cells[2])
    };
    sandbox
        .write("saved.txt", std::fs::read_to_string(&list).unwrap().lines().map(respell).collect::<String>());
    sandbox.succeeds(&[
        "fold",
        &shared("data/strain"),
        "--segment",
        "2",
        "--f-max",
        "600",
        "--out",
        "folded",
    ]);
    let maps = |notch: &str| {
        sandbox.succeeds(&["map", "folded", "--nside", "4", "--notch", notch, "--out", "out", "--force"]);
        ["0", "0.6667", "3"].map(|alpha| {
            ["CLEAN", "DIRTY"].map(|column| sandbox.sky_map(&format!("out/alpha_{alpha}.fits"), column))
        })
    };
    let as_it_came = maps(&list);
    assert!(as_it_came == maps("saved.txt") && as_it_came != maps("none"));
}

/// Made-up files with the forms of real ones, and what each must give.
#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn each_reference_case_has_its_right_result() {
    let sandbox = Sandbox::new();
    for file in std::fs::read_dir(shared("cases")).unwrap().map(Result::unwrap) {
        sandbox.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    for (file, said) in [
        ("notch_three_decimals.txt", "59.875 to 120.125 Hz; 0.500 Hz removed"),
        ("notch_three_decimals_centres.txt", "59.890625 to 120.109375 Hz"),
        ("notch_three_decimals_brackets.txt", "59.875 to 60.125 Hz"),
        ("noise_three_decimals.txt", "a noise curve (f, ASD or PSD): 2 rows, 20 to 30 Hz"),
        ("notch_deltaF.txt", "1.250 Hz removed"),
        ("notch_mask_off.txt", "turns its notches off"),
        ("notch_centre_bins.txt", "a notch list (low, high): 3 separate notches"),
        ("omega_low_median_high.txt", "column 2 (\"p05\") as Ω"),
        ("hlv_virgo_hrec.hdf5", "V1:Hrec_hoft_16384Hz"),
        ("sky_pixel_column.fits", "reading the column NGAL"),
        ("sky_nside_text.fits", "nside 8"),
        ("sky_coord_G.fits", "rotated from Galactic"),
        ("sky_coordsys_E.fits", "rotated from ecliptic"),
    ] {
        let about = sandbox.succeeds(&["inspect", file]);
        assert!(about.contains(said), "{about}");
    }
    assert!(run(&sandbox, MAP, "--notch notch_narrow.txt").0.contains("removes nothing"));
    assert!(sigma(&sandbox, "noise_four_columns.txt#total").1 < sigma(&sandbox, "noise_four_columns.txt").1);
    assert!(sigma(&sandbox, "noise_inf_padded.txt").0.contains("padding"));
    assert!((sigma(&sandbox, "noise_with_lines.txt").1 - 6.60e-10).abs() < 0.01e-10);

    for (file, expected) in
        [("2sigma", [0.25e-6, 0.5e-6]), ("variance", [0.25e-6, 0.5e-6]), ("mask", [0.0, 0.5e-6])]
    {
        let (_, summary) = run(
            &sandbox,
            "isotropic --alpha 0 --hubble 67.9 --out out --force",
            &format!("spectrum_{file}.txt"),
        );
        let found = ["estimate", "sigma"].map(|key| summary["isotropic"][0]["omega"][key].as_f64().unwrap());
        assert!((0..2).all(|at| (found[at] - expected[at]).abs() < 1e-18), "{file}: {found:?}");
    }
    sandbox.fails(&words("fit spectrum_sigma_second.txt"), 1, "PI(f)");
    let folded = sandbox.succeeds(&words("fold hlv_virgo_hrec.hdf5 --segment 2 --out three"));
    assert!(["H1L1", "H1V1", "L1V1"].iter().all(|pair| folded.contains(pair)), "{folded}");
    assert!(
        sandbox.succeeds(&words("fold scaled_strain.hdf5 --segment 2 --out scaled")).contains("whitened")
    );
    assert!(sandbox.succeeds(&words("map scaled --nside 1 --out loud")).contains("whitened"));
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn an_early_pygwbs_spectrum_gives_its_own_omega_at_its_own_hubble_constant() {
    let sandbox = Sandbox::new();
    let file = shared("data/pygwb/point_estimate_sigma_spectra_alpha_0.0_fref_25_1267911343-1269307030.npz");
    let said = sandbox.succeeds(&["isotropic", &file, "--alpha", "0", "--hubble", "69.32"]);
    assert!(said.contains("(-2.6 ± 3.8)e-8") && said.contains("taken as 69.32"), "{said}");
}
