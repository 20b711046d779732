//! `skyhum reproduce`.

use crate::sandbox::{Sandbox, words};

fn report(sandbox: &Sandbox, line: &str) -> String {
    sandbox.succeeds(&words(&format!("reproduce --nside 2 --out paper {line}")));
    String::from_utf8(sandbox.read("paper/report.html")).unwrap()
}

#[test]
fn without_data_the_report_has_every_figure_says_what_is_simulated_and_gives_the_real_limits() {
    let html = report(&Sandbox::new(), "");
    for number in 1..=9 {
        assert!(html.contains(&format!("<b>Figure {number}.</b>")), "{number}");
    }
    for wanted in [
        "27.51%",
        "Table II, simulated data",
        "SIMULATED noise",
        "hold for nside 16 only",
        "isotropic limits of O1–O3 (real data)",
    ] {
        assert!(html.contains(wanted), "{wanted}");
    }
    for table in html.split("<table>").skip(1) {
        let rows = table.split("</table>").next().unwrap().lines();
        let widths: Vec<_> = rows.map(|row| row.matches("<t").count()).collect();
        assert!(widths.iter().all(|&width| width == widths[0]), "{widths:?}");
    }
    assert_eq!(html.matches("src=").count(), html.matches("src=\"data:image/png").count());
}

#[test]
fn data_that_are_given_take_the_place_of_the_noise_and_their_names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&words("simulate --network O3:HL --f-max 60 --segment 4096 --sky none --out data"));
    let ini = String::from_utf8(sandbox.read("data/framesets.ini")).unwrap();
    sandbox.write("data/framesets.ini", ini.replace("[O3_H1L1]", "[<script>]").replace("0.03125", "0.25"));
    let html = report(&sandbox, "data");
    assert!(html.contains("the data given are SIMULATED") && !html.contains("No folded data"));
    assert!(html.contains("&lt;script&gt;") && !html.contains("<script>"));
}
