//! Job files and links.

use std::io::Write;

use base64::Engine;

use super::*;
use crate::job::Link;
use crate::random::{Purpose, Random};

const SIMULATION_V1: &str = "simulation_v1.toml";
const DATA_V1: &str = "data_v1.toml";
const LINK_V1: &str = "link_v1.txt";

pub(super) fn frozen(name: &str) -> String {
    String::from_utf8(crate::formats::inputs::samples::sample(name)).unwrap()
}

fn link_of(json: &[u8]) -> String {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(json).unwrap();
    format!("#v1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(encoder.finish().unwrap()))
}

#[test]
fn version_one_job_files_open_whole() {
    for text in &[SIMULATION_V1, DATA_V1].map(frozen) {
        let written = Job::from_toml(text).unwrap().to_toml().unwrap();
        assert_eq!(written.parse::<toml::Table>().unwrap(), text.parse::<toml::Table>().unwrap());
    }
}

#[test]
fn a_version_one_link_opens_whole_and_keeps_its_numbers() {
    let link = Link::parse(&frozen(LINK_V1)).unwrap();
    assert_eq!(link.job, Job::from_toml(&frozen(SIMULATION_V1)).unwrap());
    assert_eq!(link.view, Some(serde_json::json!({"view": "explore"})));
    // Frozen with the link: they pin the preset, the random sky and the noise of this seed.
    let summary = link.job.run(&[], Progress::NONE).unwrap().maps.remove(1).summary;
    let found = [summary.omega.estimate / summary.omega.sigma, summary.max_snr.unwrap()];
    assert!((found[0] - 14.550_33).abs() < 1e-4 && (found[1] - 4.134_81).abs() < 1e-4, "{found:?}");
}

#[test]
fn a_link_carries_all_of_a_job_but_its_paths_however_it_is_pasted() {
    let job = Job::from_toml(&frozen(DATA_V1)).unwrap();
    let fragment = Link::new(job.clone(), None).to_fragment().unwrap();
    let wrapped = format!("{}\r\n {}", &fragment[..50], &fragment[50..]);
    for text in [&fragment, &fragment[1..], &format!("https://example.org/hum/?embed{fragment}.\n"), &wrapped]
    {
        let mut read = Link::parse(text).unwrap().job;
        assert!(Link::is_link(text) && read.data[0].path.is_none());
        read.data[0].path.clone_from(&job.data[0].path);
        assert_eq!(read, job);
    }
}

#[test]
fn a_link_survives_mail() {
    let wrapped = |text: &str, width: usize, joint: &str| {
        Vec::from_iter(text.as_bytes().chunks(width).map(|line| str::from_utf8(line).unwrap())).join(joint)
    };
    let escaped = |text: &str| String::from_iter(text.bytes().map(|byte| format!("%{byte:02X}")));
    let mut job = Job::from_toml(&frozen(SIMULATION_V1)).unwrap();
    // These links have every length modulo four, on which the end of base64 depends.
    for seed in (0..12).map(|power| 7u64.pow(power)) {
        job.simulation.as_mut().unwrap().seed = seed;
        let link = Link::new(job.clone(), None);
        let fragment = link.to_fragment().unwrap();
        let address = format!("https://example.org/hum/{fragment}");
        for text in [
            format!("<{address}>"),
            format!("({}).", &fragment[1..]),
            format!("[the map]({address}), as I said. Thanks\n"),
            format!("“{address}”"),
            format!("{address}%3E"),
            format!("{address}&gt;"),
            format!("{address}x"),
            format!("see #3: {address}"),
            wrapped(&address, 26, "\r\n> > "),
            wrapped(&address, 75, "=\r\n"),
            wrapped(&address, 25, "%20"),
            wrapped(&address, 40, "%0D%0A%3E%20"),
            wrapped(&address, 9, "\u{200b}"),
            wrapped(&address, 30, "%C2%A0"),
            address.replace('#', "%23"),
            address.replace('_', "\\_"),
            format!("#{}", wrapped(&escaped(&fragment[1..]), 70, " ")),
            format!("https://filter.example/?url={}&data=05%7C01", escaped(&escaped(&address))),
        ] {
            assert!(Link::is_link(&text), "{text}");
            assert_eq!(Link::parse(&text).unwrap_or_else(|error| panic!("{error}: {text}")), link);
        }
    }
    assert!(!Link::is_link("job.toml") && !Link::is_link("runs/v1.2/job.toml"));
}

#[test]
fn a_bad_link_says_what_is_wrong() {
    let cases = [
        ("https://example.org/".into(), "not a skyhum link"),
        ("#v2.AAAA".into(), "newer skyhum"),
        (frozen(LINK_V1)[..frozen(LINK_V1).len() - 6].into(), "cut short"),
        (format!("#v1.{}", "A".repeat(70_000)), "limit of 64 kB"),
        (link_of(&vec![b' '; 5 << 20]), "limit of 4 MB"),
        (link_of(br#"{"job": {"version": 2, "novelty": 1}}"#), "version 2"),
        (link_of(br#"{"job": {"nside": 64}}"#), "limit of 32"),
    ];
    for (text, cause) in cases {
        let message = Link::parse(&text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_changed_letter_never_makes_a_link_mean_another_job() {
    let (mut random, original) = (Random::new(3, Purpose::Sky, 0), Link::parse(&frozen(LINK_V1)).unwrap());
    for _ in 0..2000 {
        let mut bytes = frozen(LINK_V1).into_bytes();
        let place = (random.uniform() * bytes.len() as f64) as usize;
        bytes[place] = (random.uniform() * 128.0) as u8;
        assert!(Link::parse(std::str::from_utf8(&bytes).unwrap()).ok().is_none_or(|link| link == original));
    }
}

#[test]
fn a_job_file_written_by_hand_takes_defaults_and_fractions() {
    let job =
        Job::from_toml("alphas = [0, '2/3']\nthreshold = 'paper'\n[simulation]\nnetwork = 'O4'\n").unwrap();
    assert_eq!((&job.alphas[..], job.nside, job.f_ref), (&[0.0, 2.0 / 3.0][..], nside(16), 25.0));
}

#[test]
fn every_kind_without_settings_comes_back_from_both_spellings() {
    for sky in [Sky::None, Sky::Monopole, Sky::Plane] {
        let job = simulated(sky, 0.0, 4)
            .with(|each| each.spectrum = Some(crate::simulate::Spectrum::CompactBinaries));
        assert_eq!(Job::from_toml(&job.to_toml().unwrap()).unwrap(), job);
        assert_eq!(Link::parse(&Link::new(job.clone(), None).to_fragment().unwrap()).unwrap().job, job);
    }
}

#[test]
fn an_impossible_job_is_refused_with_its_cause() {
    let cases = [
        ("\nn_side = 8", "line 2: unknown field `n_side`"),
        ("version = 7\nnovelty = 1", "version 7"),
        ("[simulation]\nsky = { kind = 'monopole', omega = 1e-8 }", "unknown field `omega`"),
        ("[simulation]\nspectrum = { kind = 'compact_binaries', omega = 1e-8 }", "unknown field `omega`"),
        ("[simulation]\nsky = 'plane'", "such as { kind"),
        ("nside = 12", "power of two"),
        ("alphas = [1, 1.00001]", "given twice"),
        ("alphas = [nan]", "from -8 to 8"),
        ("f_min = 90\nf_max = 80", "range is empty"),
        ("f_ref = 0", "reference frequency"),
        ("threshold = 0", "threshold"),
        ("example = 'gw150914'\n[simulation]", "only one of"),
        ("[bands]\ncount = 201", "limit of 200"),
        ("[bands]\nedges = [20, 50, 40]", "must rise"),
        ("[simulation]\nnetwork = 'O9'", "O9"),
        ("[simulation]\nomega = -1", "from 0 to"),
        ("[simulation.sky]\nkind = 'pixels'\nnside = 1\nvalues = [1]", "needs 12 values"),
    ];
    for (text, cause) in cases {
        let message = Job::from_toml(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
