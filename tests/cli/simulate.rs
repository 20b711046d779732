//! `skyhum simulate`.

use crate::sandbox::{Sandbox, words};

#[test]
fn simulated_files_are_called_simulated_with_or_without_their_ini_file() {
    let sandbox = Sandbox::new();
    let said = sandbox.succeeds(&words("simulate --network O1-O3 --f-max 21 --segment 960 --out data"));
    assert!(said.contains("SIMULATED") && said.matches("_compressed.hdf5").count() == 5, "{said}");
    sandbox.write("alone.hdf5", sandbox.read("data/O2_H1L1/H1L1_compressed.hdf5"));
    for (input, count) in [("data", 5), ("alone.hdf5", 1)] {
        assert!(
            sandbox
                .succeeds(&["map", input, "--nside", "1", "--out", "out", "--force"])
                .starts_with("SIMULATED")
        );
        let summary = sandbox.summary("out");
        assert!(summary["simulated"] == true && summary["inputs"].as_array().unwrap().len() == count);
    }
}

#[test]
fn a_seed_gives_the_same_file_on_any_number_of_threads_and_another_seed_another() {
    let sandbox = Sandbox::new();
    let file = |options: &str| {
        sandbox.succeeds(&words(&format!("simulate --network O1 --f-max 22 --out data --force {options}")));
        sandbox.read("data/O1_H1L1/H1L1_compressed.hdf5")
    };
    let first = file("--seed 1 --threads 1");
    assert!(first == file("--seed 1 --threads 3") && first != file("--seed 2"));
}

#[test]
fn the_job_beside_the_files_makes_the_same_data_whatever_their_segments() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&words(
        "simulate --network O3:HL --f-max 21 --segment 2000 --line 20.5,1e-23,gc --out data",
    ));
    sandbox.succeeds(&words("run data --out again"));
    sandbox.succeeds(&words("target data --target gc --out read"));
    let snr = |folder| sandbox.summary(folder)["target"]["targets"][0]["loudest"]["snr"].as_f64().unwrap();
    assert!((snr("again") - snr("read")).abs() < 1e-6, "{} {}", snr("again"), snr("read"));
}
