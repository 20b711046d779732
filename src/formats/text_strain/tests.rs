//! Strain as text, however it was saved, and whatever befell it.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;

use super::{describe_strain, has_header};
use crate::Result;
use crate::detector::Detector;
use crate::formats::inputs::samples::corruptions;
use crate::formats::strain::Series;
use crate::formats::strain::testing::{assert_ranges_are, bits, read, read_all};
use crate::testing::seeded_cases;

/// At 16 Hz, in the words of GWOSC's files.
fn text_of(values: &[f64]) -> String {
    let header = format!(
        "# Gravitational wave strain for SIMULATED_V1 for L1 (see http://losc.ligo.org)\n\
         # This file has 16 samples per second\n# starting GPS 1240000000 duration {}\n",
        values.len() / 16
    );
    values.iter().fold(header, |text, value| text + &format!("{value:.16e}\n").to_lowercase())
}

fn made_up(seconds: u32) -> Vec<f64> {
    (0..16 * seconds)
        .map(|index| if index % 50 == 7 { f64::NAN } else { 1e-19 * f64::from(index).sin() })
        .collect()
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packed =
        flate2::GzBuilder::new().filename("strain.txt").write(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn series(file: &[u8]) -> Result<Series> {
    Ok(describe_strain(Arc::new(file.to_vec()), Path::new("V1.txt"))?.taken.remove(0))
}

/// What comes of asking for the first sample alone.
fn fault(file: impl AsRef<[u8]>) -> String {
    let file = file.as_ref();
    series(file).and_then(|series| read(&series, file, 0..1)).unwrap_err().to_string()
}

#[test]
fn the_header_gives_the_detector_the_rate_and_the_time() {
    let text = text_of(&made_up(2));
    let info = series(text.as_bytes()).unwrap().info;
    assert_eq!((info.detector, info.rate_hz, info.start_gps, info.samples), (Detector::L1, 16, 1.24e9, 32));
    let unnamed = text.split_once('\n').unwrap().1;
    assert_eq!(series(unnamed.as_bytes()).unwrap().info.detector, Detector::V1);
    assert!(has_header(&text) && has_header(unnamed));
    assert!(!has_header("# Gravitational wave strain for (l,m) = (2,2)\n0 1e-21\n"));
}

proptest! {
    #![proptest_config(seeded_cases(60))]

    #[test]
    fn any_range_is_right_for_each_encoding_line_end_and_compression(
        seconds in 1..200_u32,
        line_end in prop::sample::select(&["\n", "\r\n", "\r", "\r\r\n", " \n", ",\n"][..]),
        (encoding, is_marked, is_open_ended) in (0..3, any::<bool>(), any::<bool>()),
        members in 0..4_usize,
        shares in prop::collection::vec([0.0..=1.0, 0.0..=1.0], 6),
    ) {
        let values = made_up(seconds);
        let text = format!("{}{}", if is_marked { "\u{feff}" } else { "" }, text_of(&values).replace('\n', line_end));
        let text = if is_open_ended { text.trim_end() } else { &text };
        let mut file: Vec<u8> = match encoding {
            0 => text.into(),
            1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        if members > 0 {
            file = file.chunks(file.len().div_ceil(members)).flat_map(gzipped).collect();
        }
        assert_ranges_are(&values, &series(&file).unwrap(), &file, &shares);
    }
}

#[test]
fn a_fault_anywhere_is_named_before_the_first_sample_is_given_out() {
    let text = text_of(&made_up(100));
    let packed = gzipped(text.as_bytes());
    let mut wrong_checksum = packed.clone();
    wrong_checksum[packed.len() - 8] ^= 1;
    for (message, cause) in [
        (fault(text.replacen("nan\n", "", 1)), "it has 1599 samples, but its header calls for 1600"),
        (fault(text.repeat(2)), "more than the 1600 samples"),
        (fault(text.replace('\n', "\r\n").replacen("nan", "0.5 1e-19", 1)), "line 11 is \"0.5 1e-19\""),
        (fault(text.replacen("nan", &"1".repeat(40_000), 1)), "line 11 is longer than"),
        (fault(text.replace("duration", "length")), "lacks a line like \"# starting GPS"),
        (fault(text.replace("duration 100", "duration 1e300")), "not GPS times"),
        (fault(text.replace("has 16", "has 0")), "its rate must be"),
        (fault(&text[..text.len() - 2]), "its last line breaks off"),
        (fault(&packed[..packed.len() / 2]), "truncated"),
        (fault(&packed[..packed.len() - 1]), "truncated"),
        (fault(wrong_checksum), "does not match its checksum"),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_corrupted_gzip_file_gives_its_strain_or_an_error() {
    let values = made_up(4);
    let read = |file: Vec<u8>| series(&file).and_then(|series| read_all(&series, &file)).ok();
    let whole = gzipped(text_of(&values).as_bytes());
    assert!(corruptions(&whole, 1000).filter_map(read).all(|found| bits(&found) == bits(&values)));
}
