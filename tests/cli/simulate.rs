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
#[cfg(unix)]
fn an_interrupted_run_leaves_nothing() {
    use std::process::Command;

    let sandbox = Sandbox::new();
    let mut command = Command::new(env!("CARGO_BIN_EXE_skyhum"));
    let mut child = command.args(words("simulate --out data")).current_dir(sandbox.path("")).spawn().unwrap();
    let has_begun_writing = || {
        let mut entries = sandbox.path("").read_dir().unwrap().flatten();
        entries.any(|entry| entry.path().join("O3_H1L1/H1L1_compressed.hdf5").exists())
    };
    while !has_begun_writing() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(sandbox.files().is_empty());
}
