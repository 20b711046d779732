//! `report.html`, and what the table says of faint and uneven skies.

use crate::sandbox::{Sandbox, words};

fn report(sandbox: &Sandbox) -> String {
    String::from_utf8(sandbox.read("skyhum-out/report.html")).unwrap()
}

/// The cells of the first row under a table's title.
fn first_row<'a>(printed: &'a str, title: &str) -> Vec<&'a str> {
    let row = printed.lines().skip_while(|line| !line.starts_with(title)).nth(2).unwrap();
    row.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

#[test]
fn every_analysis_writes_a_report_that_needs_no_other_file() {
    for line in [
        "map --simulate O3:HL --f-max 50 --nside 2 --alpha 0 --sources 1",
        "map --example gw150914 --nside 2 --alpha 0 --radiometer",
        "bands --simulate O3:HL --f-max 50 --nside 1 --bands 2 --joint --band-alpha 2/3",
        "fit --model cbc",
        "target --simulate O3:HL --line 150,3e-25,sco-x1 --f-min 149 --f-max 151",
        "forecast --network O5:HL --f-max 100 --nside 1",
        "isotropic",
    ] {
        let sandbox = Sandbox::new();
        let (printed, html) = (sandbox.succeeds(&words(line)), report(&sandbox));
        let (sentence, summary) = (printed.lines().nth(1).unwrap(), sandbox.summary("skyhum-out"));
        let job = String::from_utf8(sandbox.read("skyhum-out/job.toml")).unwrap().replace('"', "&quot;");
        for part in [sentence, "<table>", &job, summary["link"].as_str().unwrap(), "arXiv:2211.10010"] {
            assert!(html.contains(part), "{line}: {part}");
        }
        for note in summary["notes"].as_array().unwrap() {
            assert!(html.contains(note.as_str().unwrap()), "{line}: {note}");
        }
        let pictures = html.matches("src=\"data:image/png;base64,").count();
        assert!(
            pictures > 0 && pictures == html.matches("src=").count() && !html.contains("href="),
            "{line}"
        );
        assert_eq!(html.matches(".png</code></figcaption>").count(), pictures, "{line}");
        assert_eq!(html.contains("SIMULATED DATA"), line.contains("--simulate"), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn a_name_from_a_file_stays_text_and_no_path_is_passed_on() {
    let (sandbox, name) = (Sandbox::new(), "<script>&\"x\"<img src=y>.txt");
    sandbox.write(name, "20 3e-7 1e-7\n21 2e-7 1e-7\n22 4e-7 2e-7\n");
    sandbox.succeeds(&["isotropic", name]);
    let html = report(&sandbox);
    assert!(html.contains("&lt;script&gt;&amp;&quot;x&quot;&lt;img src=y&gt;.txt"));
    assert!(
        !html.contains("<script")
            && !html.contains("<img src")
            && !html.contains(sandbox.path("").to_str().unwrap())
    );
}

#[test]
fn the_table_has_the_omega_that_applies_beside_the_truth() {
    let row = |sky: &str| {
        let line =
            format!("map --simulate O3:HL --f-max 100 --nside 4 --alpha 0 --threshold data --sky {sky}");
        let printed = Sandbox::new().succeeds(&words(&line));
        (
            first_row(&printed, "Energy density").join("|"),
            printed.contains("the isotropic fit does not apply"),
        )
    };
    let (plane, has_note) = row("plane --omega 5e-6");
    assert!(
        plane.starts_with("α = 0|does not apply|(")
            && plane.ends_with(")e-6|5.00e-6|found (<0.0005)")
            && has_note,
        "{plane}"
    );
    let (even, has_note) = row("monopole --omega 5e-6 --no-noise");
    assert!(
        even.starts_with("α = 0|(5.0000 ± 0.0083)e-6|(5.0000 ± 0.0083)e-6|5.00e-6|not found") && !has_note,
        "{even}"
    );
    let (noise, has_note) = row("none");
    assert!(noise.starts_with("α = 0|< ") && noise.contains("|0|not found") && !has_note, "{noise}");
}

#[test]
fn the_sum_of_a_non_negative_map_of_noise_is_not_given_as_omega() {
    let line = "map --simulate O3:HL --f-max 100 --nside 4 --alpha 0 --sky none --solver nonnegative";
    let printed = Sandbox::new().succeeds(&words(line));
    assert!(
        printed.contains("No background is detected")
            && first_row(&printed, "Energy density")[1].starts_with('<')
    );
    let table = printed.split("Non-negative maps").nth(1).unwrap().split("\n\n").next().unwrap();
    assert!(table.contains("pixels above zero") && !table.contains('Ω'), "{table}");
}

#[test]
fn a_slope_and_a_threshold_from_the_data_are_kept_by_the_job_and_bad_ones_are_refused() {
    let sandbox = Sandbox::new();
    let bands = "bands --simulate O3:HL --f-max 60 --nside 1 --bands 2 --sky monopole --sky-alpha 2";
    for (slope, found) in [("fit", 2.0), ("2/3", 2.0 / 3.0), ("-1", -1.0)] {
        sandbox
            .succeeds(&words(&format!("{bands} --band-alpha {slope} --threshold data --force --out first")));
        assert!(
            (sandbox.summary("first")["maps"][0]["alpha"].as_f64().unwrap() - found).abs() < 0.05,
            "{slope}"
        );
        sandbox.succeeds(&words("run first --force --out again"));
        assert_eq!(sandbox.read("first/report.html"), sandbox.read("again/report.html"));
    }
    for slope in ["steep", "9", "nan"] {
        sandbox.fails(&words(&format!("{bands} --band-alpha {slope}")), 2, "fit, or a spectral index");
    }
    sandbox.write("fit.toml", "[bands]\ncount = 2\nalpha = 1\n[fit]\n[simulation]\n");
    sandbox.fails(&words("run fit.toml"), 1, "no use for `bands.alpha`");
}

#[test]
fn the_sentence_and_the_notes_agree_with_the_sources() {
    let run = |sky: &str| {
        Sandbox::new().succeeds(&words(&format!(
            "map --simulate O3:HL --f-max 150 --nside 4 --threshold data --sources 1 --sky {sky}"
        )))
    };
    // It is too faint for the test of anisotropy, which asks for no particular shape.
    let faint = run("point:120,0 --alpha 0 --omega 1.2e-8 --seed 3");
    assert!(
        faint.contains("not found")
            && faint.contains("clear of the noise")
            && faint.contains("finds a point source"),
        "{faint}"
    );
    let other_spectrum = run("monopole --sky-alpha 2/3 --alpha 3 --omega 1e-6");
    assert!(
        other_spectrum.contains("may only stand in for an isotropic sky")
            && other_spectrum.contains("averaged over frequency"),
        "{other_spectrum}"
    );
}
