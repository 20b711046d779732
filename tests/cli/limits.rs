//! Jobs that are too large, and runs that are ended from outside.

use crate::sandbox::{Sandbox, words};

#[test]
fn a_dry_run_refuses_what_the_run_would() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&words("simulate --network O3:HL --f-min 1100 --f-max 1110 --segment 4000 --out data"));
    sandbox.succeeds(&words("digest data --out digests"));
    sandbox.write("notches.txt", "1101 1102");
    for (command, status, cause) in [
        (
            "bands --simulate O3 --bands 30 --fixed-nside --nside 32 --save-fisher",
            2,
            "past the limit of 8 GB",
        ),
        ("bands data --bands 30 --nside 32 --save-fisher", 2, "past the limit of 8 GB"),
        ("bands data --bands 30 --nside 1024 --radiometer --fixed-nside", 2, "past the limit of 8 GB"),
        ("map digests --notch notches.txt", 1, "other notches"),
        ("map --simulate O3 --nside 1 --add-sky points:99 0 1e-6", 2, "do not fit"),
        ("isotropic --built-in O1-O3,O3-HL", 1, "count twice"),
        ("fit --built-in O1-O3,O3-HL", 1, "count twice"),
    ] {
        sandbox.fails(&words(command), status, cause);
        sandbox.fails(&words(&format!("{command} --dry-run")), status, cause);
    }
    // Low bands are mapped coarsely, so these fit.
    sandbox.succeeds(&words("bands --simulate O3 --f-max 100 --bands 30 --nside 32 --save-fisher --dry-run"));
}

#[test]
fn a_dry_run_of_isotropic_fits_nothing() {
    let sandbox = Sandbox::new();
    // A fit would fail, since this power law vanishes in f64.
    sandbox.write("far.txt", "1e-12 -1e60 1e60\n2e-12 1e60 1e60");
    let command = "isotropic far.txt --alpha 8 --f-ref 1e5 --hubble 67.9";
    sandbox.fails(&words(command), 2, "too steep");
    assert!(sandbox.succeeds(&words(&format!("{command} --dry-run"))).contains("Would fit far.txt"));
}

#[test]
fn numbers_and_counts_read_well_in_messages() {
    let sandbox = Sandbox::new();
    sandbox.fails(&words("map --simulate O3 --days 1e300"), 2, "but is 1e300\n");
    sandbox.fails(&words("map --simulate O3 --hubble 1e-300"), 2, "not 1e-300\n");
}

#[test]
fn every_command_warns_alike_of_the_results_of_an_earlier_run() {
    for command in ["map --simulate O3:HL --f-max 30 --nside 1 --alpha 0", "isotropic", "forecast --nside 1"]
    {
        let sandbox = Sandbox::new();
        sandbox.write("out/mine.fits", "");
        let said = sandbox.succeeds(&words(&format!("{command} --out out")));
        assert!(!said.contains("earlier run"), "{said}");
        let said = sandbox.succeeds(&words(&format!("{command} --out out --force")));
        assert!(said.contains("note: mine.fits in this folder is not from this run"), "{said}");
    }
}

#[cfg(unix)]
mod ended {
    use std::process::{Child, Command, Stdio};

    use super::*;

    /// Starts the program from a shell that has first run `setup`.
    fn start(sandbox: &Sandbox, setup: &str, arguments: &str) -> Child {
        let script = format!("{setup}; exec \"$0\" {arguments}");
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_skyhum")]).current_dir(sandbox.path(""));
        command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// The exit status of a simulation that is sent `signals` once it has begun to write.
    fn status_after(setup: &str, signals: &[&str]) -> Option<i32> {
        let sandbox = Sandbox::new();
        let mut child = start(&sandbox, setup, "simulate --out data");
        let has_begun_writing = || {
            let mut entries = sandbox.path("").read_dir().unwrap().flatten();
            entries.any(|entry| entry.path().join("O3_H1L1/H1L1_compressed.hdf5").exists())
        };
        while !has_begun_writing() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        for signal in signals {
            assert!(
                Command::new("sh")
                    .args(["-c", &format!("kill -{signal} {}", child.id())])
                    .status()
                    .unwrap()
                    .success()
            );
        }
        let status = child.wait().unwrap().code();
        assert!(sandbox.files().is_empty());
        status
    }

    #[test]
    fn a_run_that_is_told_to_end_leaves_nothing() {
        assert_eq!(["INT", "TERM"].map(|signal| status_after(":", &[signal])), [Some(130), Some(143)]);
        // The tests may themselves run under nohup, which no shell can undo.
        assert!(matches!(status_after(":", &["HUP", "TERM"]), Some(129 | 143)));
    }

    #[test]
    fn a_run_under_nohup_outlives_its_terminal() {
        assert_eq!(status_after("trap '' HUP", &["HUP", "TERM"]), Some(143));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn too_little_memory_is_one_line_that_says_how_much_is_needed() {
        // Three threads' stacks take 100 MB that no estimate knows of. Left to itself the last job may just fit,
        // by how the threads share the work and what glibc reserves for each.
        const CROWDED: &str = "export RUST_MIN_STACK=33000000 MALLOC_ARENA_MAX=1";
        for (kilobytes, options, cause) in [
            (1_000_000, "--nside 32 --threads 2", "needs about 2.4 GB of memory, and 1.0 GB is allowed"),
            (1_000_000, "--nside 32 --threads 2 --dry-run", "needs about 2.4 GB"),
            // Enough by the estimate, so this is not foreseen.
            (150_000, "--nside 16 --threads 2", "needs a little over 0.2 GB"),
        ] {
            let sandbox = Sandbox::new();
            let arguments = format!("map --simulate O3:HL --f-max 30 --alpha 0 {options}");
            let setup = format!("{CROWDED}; ulimit -v {kilobytes}");
            let output = start(&sandbox, &setup, &arguments).wait_with_output().unwrap();
            let message = String::from_utf8(output.stderr).unwrap();
            assert!(message.contains(cause) && message.lines().count() == 1, "{options}: {message}");
            assert!(output.status.code() == Some(1) && sandbox.files().is_empty());
        }
    }
}
