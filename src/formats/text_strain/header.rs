//! The lines before the samples.
//!
//! ```text
//! # Gravitational wave strain for GW150914_R1 for H1 (see http://losc.ligo.org)
//! # This file has 4096 samples per second
//! # starting GPS 1126257415 duration 4096
//! ```

use std::path::Path;

use crate::data::fold::StrainInfo;
use crate::error::ensure_data;
use crate::formats::strain::detector_named;
use crate::{Error, Result};

/// The header is looked for in so many lines.
pub(super) const HEADER_LINES: usize = 32;
const AFTER_RATE: &str = "samples per second";
const BEFORE_START: &str = "starting gps";
const BEFORE_DURATION: &str = "duration";
/// The file gives its one series no name.
const CHANNEL: &str = "strain";

/// Whether a text that starts so is GWOSC's strain.
pub(crate) fn has_header(text: &str) -> bool {
    let header = words(text.lines().take(HEADER_LINES));
    header.contains(AFTER_RATE) && header.contains(BEFORE_START)
}

/// The words of the comments among `lines`, in lower case and with one space between them.
fn words<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let comments = lines.filter_map(|line| line.trim_start().trim_start_matches('"').strip_prefix('#'));
    let words = comments.flat_map(str::split_whitespace).map(|word| word.trim_matches(['"', ',', ';']));
    words.collect::<Vec<_>>().join(" ").to_lowercase()
}

/// What the header says. `path` tells the detector if it does not.
pub(super) fn read_header(lines: &[String], path: &Path) -> Result<StrainInfo> {
    let header = words(lines.iter().map(String::as_str));
    let number = |word: Option<&str>, wanted: &str| {
        let found = word.and_then(|word| word.parse::<f64>().ok());
        found.ok_or_else(|| Error::Data(format!("its header lacks a line like \"# {wanted}\"")))
    };
    let before_rate = header.split_once(AFTER_RATE).map(|(before, _)| before);
    let rate_hz = number(
        before_rate.and_then(|text| text.split_whitespace().next_back()),
        "This file has 4096 samples per second",
    )?;
    let times = header.split_once(BEFORE_START).map_or("", |(_, after)| after);
    let after_duration = times.split_once(BEFORE_DURATION).map_or("", |(_, after)| after);
    let [start_gps, duration_s] = [times, after_duration]
        .map(|text| number(text.split_whitespace().next(), "starting GPS 1126257415 duration 4096"));
    let (start_gps, duration_s) = (start_gps?, duration_s?);
    let samples = rate_hz * duration_s;
    ensure_data!(
        samples >= 0.0 && samples.fract() == 0.0,
        "its header says {duration_s} s at {rate_hz} Hz, which is not a whole number of samples"
    );
    // Before the detector comes the name of a release, which may hold "V1".
    let last_named = header.rsplit(" for ").next().and_then(|text| text.split_whitespace().next());
    let detector = detector_named(last_named.unwrap_or_default(), path).ok_or_else(|| {
        Error::Data("its header names no detector that skyhum knows; name the file like H1.txt".into())
    })?;
    StrainInfo::new(CHANNEL, detector, start_gps, rate_hz.recip(), samples as u64)
}
