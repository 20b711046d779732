//! The built-in networks, made by `cargo run --example derive -- FOLDER`. `docs/presets.md` has their sources.
//!
//! Links name a preset with its revision. So a released file never changes: a better one is added beside it
//! under the next revision.

use super::{Network, PairSensitivity};
use crate::detector::Detector;
use crate::{Error, Result};

const O1_R1: &str = include_str!("files/O1.r1.json");
const O2_R1: &str = include_str!("files/O2.r1.json");
const O3_R1: &str = include_str!("files/O3.r1.json");

/// Each preset's name and revision, and the files of its runs. Later revisions come later.
const REVISIONS: [(&str, u32, &[&str]); 7] = [
    ("O1", 1, &[O1_R1]),
    ("O2", 1, &[O2_R1]),
    ("O3", 1, &[O3_R1]),
    ("O1-O3", 1, &[O1_R1, O2_R1, O3_R1]),
    ("O4a", 1, &[include_str!("files/O4a.r1.json")]),
    ("O4", 1, &[include_str!("files/O4.r1.json")]),
    ("O5", 1, &[include_str!("files/O5.r1.json")]),
];

impl Network {
    /// The names of the presets.
    pub const PRESETS: &[&str] = &["O1", "O2", "O3", "O1-O3", "O4a", "O4", "O5"];

    /// A preset: `O3` for its latest revision or `O3.r1` for that one, then perhaps some of its detectors,
    /// as in `O3:HL` or `O3:H1,L1`.
    pub fn preset(name: &str) -> Result<Self> {
        let (wanted, detectors) = name.split_once(':').map_or((name, None), |(run, rest)| (run, Some(rest)));
        let wanted = wanted.trim().replace('–', "-");
        let revisions =
            REVISIONS.iter().map(|(name, revision, files)| (name, format!("{name}.r{revision}"), files));
        let (_, full_name, files) = revisions
            .rev()
            .find(|(name, full_name, _)| {
                wanted.eq_ignore_ascii_case(name) || wanted.eq_ignore_ascii_case(full_name)
            })
            .ok_or_else(|| {
                let newer =
                    if wanted.contains(".r") { ", and a later revision needs a newer skyhum" } else { "" };
                Error::Setting(format!(
                    "there is no preset {wanted:?}; there are {}{newer}",
                    Self::PRESETS.join(", ")
                ))
            })?;
        // From bytes, as jobs are read: a second copy of the parser would add to the page's first download.
        let run = |file: &&str| {
            serde_json::from_slice::<Vec<PairSensitivity>>(file.as_bytes()).expect("the presets are valid")
        };
        let network = Self::new(&full_name, files.iter().flat_map(run).collect())?;
        match detectors {
            Some(list) => network.with_detectors(&parse_detectors(list)?),
            None => Ok(network),
        }
    }
}

/// Reads `HLV`, `H1L1V1` or `H1,L1,V1`.
fn parse_detectors(list: &str) -> Result<Vec<Detector>> {
    let spaced: String = list
        .chars()
        .flat_map(|letter| [letter.is_alphabetic().then_some(' '), Some(letter)])
        .flatten()
        .collect();
    let names = spaced.split([' ', ',', '+']).filter(|name| !name.is_empty());
    names.map(|name| name.parse().map_err(|cause: Error| Error::Setting(cause.to_string()))).collect()
}
