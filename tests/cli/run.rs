//! `skyhum run`.

use crate::sandbox::{Sandbox, words};

fn link(sandbox: &Sandbox, folder: &str) -> String {
    sandbox.summary(folder)["link"].as_str().unwrap().to_owned()
}

/// Checks that the job file and the link in `folder` each give all its files again, byte for byte.
#[track_caller]
pub fn assert_repeats(sandbox: &Sandbox, folder: &str) {
    let names = sandbox
        .path(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<String> = names.collect();
    assert!(
        names.iter().any(|name| name.ends_with(".png")) && names.iter().any(|name| name.ends_with(".csv"))
    );
    for job in [folder, &link(sandbox, folder)] {
        sandbox.succeeds(&["run", job, "--out", "again"]);
        // A link holds no paths, so the job file that it gives may lack one.
        for name in names.iter().filter(|name| job == folder || *name != "job.toml") {
            let same = sandbox.read(&format!("again/{name}")) == sandbox.read(&format!("{folder}/{name}"));
            assert!(same, "{name} of {job}");
        }
        std::fs::remove_dir_all(sandbox.path("again")).unwrap();
    }
}

#[test]
fn the_job_file_and_the_link_of_a_simulation_give_the_same_bytes_again() {
    for command in ["map --alpha 2/3", "bands --bands 2"] {
        let sandbox = Sandbox::new();
        sandbox.succeeds(&words(&format!(
            "{command} --simulate O3 --sky points:5 --seed 9 --f-max 90 --nside 2 --out first"
        )));
        sandbox.succeeds(&words("run first/job.toml --out from_file"));
        sandbox.succeeds(&[
            "run",
            &format!("https://example.org/{}", link(&sandbox, "first")),
            "--out",
            "from_link",
        ]);
        let fits = sandbox.summary("first")["maps"][0]["fits"].as_str().unwrap().to_owned();
        for (again, name) in ["from_file", "from_link"]
            .iter()
            .flat_map(|again| ["summary.json", "job.toml", &fits].map(|name| (again, name)))
        {
            assert!(
                sandbox.read(&format!("{again}/{name}")) == sandbox.read(&format!("first/{name}")),
                "{command}: {again}/{name}"
            );
        }
    }
}

#[test]
fn a_link_that_mail_has_damaged_is_mended() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&words("map --simulate O3:HL --alpha 0 --f-max 30 --nside 1 --out first"));
    let link = link(&sandbox, "first");
    let (start, end) = link.split_at(40);
    for damaged in [
        format!("<https://example.org/{link}>."),
        format!("https://example.org/{}", link.replace('#', "%23").replace('.', "%2E")),
        format!("{start}\n> {end}"),
        // Without quotes the shell makes two arguments of it.
        format!("https://example.org/{start} {end}"),
    ] {
        let arguments = Vec::from_iter(damaged.split(' '));
        sandbox.succeeds(&[&["run", "--out", "again", "--force"], &arguments[..]].concat());
        assert_eq!(sandbox.summary("again"), sandbox.summary("first"), "{damaged}");
    }
    sandbox.fails(&["run", start], 2, "damaged");
    sandbox.fails(&words("run first/job.toml again/job.toml"), 2, "one job is run at a time");
}

#[test]
fn data_are_found_by_hash_after_they_move_and_refused_after_they_change() {
    let sandbox = Sandbox::new();
    sandbox.write("notches.txt", "21, 21.5, a line\n");
    sandbox.succeeds(&words("simulate --network O3:HL --f-max 24 --out data"));
    sandbox.succeeds(&words("bands data --bands 2 --nside 2 --f-min 20.3 --notch notches.txt --out first"));
    sandbox.succeeds(&words("run first --out in_place"));
    assert_eq!(sandbox.summary("in_place"), sandbox.summary("first"));

    sandbox.write("elsewhere/deep/renamed.h5", sandbox.read("data/O3_H1L1/H1L1_compressed.hdf5"));
    sandbox.succeeds(&words("simulate --network O3:HL --f-max 24 --seed 1 --out data --force"));
    sandbox.fails(&words("run first/job.toml"), 1, "not the data that the job names");
    sandbox.fails(&["run", &link(&sandbox, "first"), "--data", "data"], 1, "was not found");
    sandbox.succeeds(&["run", &link(&sandbox, "first"), "--data", "elsewhere", "--out", "moved"]);
    assert_eq!(sandbox.summary("moved"), sandbox.summary("first"));
}

#[test]
fn a_job_file_from_windows_runs_and_a_broken_one_names_its_line() {
    let sandbox = Sandbox::new();
    let text =
        "\u{feff}nside = 1\r\nalphas = [\"2/3\"]\r\nf_max = 40\r\n[simulation]\r\nnetwork = \"O1\"\r\n";
    sandbox.write("windows.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert!(sandbox.succeeds(&words("run windows.toml")).contains("α = 2/3"));
    sandbox.write("broken.toml", "nside = 4\nf_max = 40,5\n");
    sandbox.fails(&words("run broken.toml --out other"), 1, "broken.toml: line 2");
    sandbox.fails(&words("run #v1.AAAA --out other"), 2, "damaged");
}

#[test]
fn version_one_fits_searches_and_forecasts_keep_their_numbers() {
    let sandbox = Sandbox::new();
    for (job, pointer, expected) in [
        (include_str!("../samples/fit_v1.toml"), "/fit/models/0/parameters/0/median", 9.18475e-8),
        (include_str!("../samples/target_v1.toml"), "/target/targets/2/loudest/snr", 1.40071e1),
        (include_str!("../samples/forecast_v1.toml"), "/forecast/anisotropy/days", 1.79223e3),
    ] {
        sandbox.write("job.toml", job);
        sandbox.succeeds(&words("run job.toml --out out --force"));
        let found = sandbox.summary("out").pointer(pointer).unwrap().as_f64().unwrap();
        assert!((found / expected - 1.0).abs() < 1e-4, "{pointer}: {found}");
    }
}
