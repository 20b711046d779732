//! Which of a file's channels are strain, and of which detector.

use std::collections::BTreeSet;
use std::path::Path;

use super::{FileStrain, Series};
use crate::detector::Detector;
use crate::error::ensure_data;
use crate::wording::listed;
use crate::{Error, Result};

const STRAIN_WORDS: [&str; 1] = ["strain"];
/// Virgo's strain has no "strain" in its name, but is called like `Hrec_hoft_16384Hz` or `h_16384Hz`.
const OTHER_STRAIN_WORDS: [&str; 4] = ["hrec", "hoft", ":h_16384", ":h_4096"];

fn has_word(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

/// Whether a channel is among those `asked` for or, if none is, named like strain.
pub(crate) fn is_candidate(name: &str, asked: &[String]) -> bool {
    if asked.is_empty() {
        has_word(name, &STRAIN_WORDS) || has_word(name, &OTHER_STRAIN_WORDS)
    } else {
        asked.iter().any(|channel| channel == name)
    }
}

/// Takes the channels that were `asked` for. If none was, it takes those of each detector that are named like
/// strain, or else all. `read` gives the stretches of a channel, and none if it cannot be strain.
pub(crate) fn choose(
    names: &[String],
    asked: &[String],
    mut read: impl FnMut(&str) -> Result<Vec<Series>>,
) -> Result<FileStrain> {
    let is_wanted =
        |name: &str| if asked.is_empty() { has_word(name, &STRAIN_WORDS) } else { is_candidate(name, asked) };
    let (wanted, others): (Vec<_>, Vec<_>) = names.iter().partition(|name| is_wanted(name));
    let mut taken = Vec::new();
    for name in wanted {
        taken.extend(read(name)?);
    }
    if asked.is_empty() {
        let served: BTreeSet<Detector> = taken.iter().map(|series| series.info.detector).collect();
        for name in others {
            if served.is_empty() {
                taken.extend(read(name)?);
            } else if has_word(name, &OTHER_STRAIN_WORDS) {
                let likely = read(name).into_iter().flatten();
                taken.extend(likely.filter(|series| !served.contains(&series.info.detector)));
            }
        }
    }
    Ok(FileStrain { taken, ..FileStrain::default() })
}

impl FileStrain {
    /// Records which of the file's channels were not taken.
    pub(crate) fn among(mut self, names: impl IntoIterator<Item = String>) -> Self {
        let taken: BTreeSet<&String> = self.taken.iter().map(|series| &series.info.channel).collect();
        self.left_out = names.into_iter().filter(|name| !taken.contains(name)).collect();
        self
    }

    /// Checks that something was taken, and that no detector has two channels at one time.
    pub(crate) fn check_choice(&self, asked: &[String]) -> Result<()> {
        if self.taken.is_empty() {
            ensure_data!(!self.left_out.is_empty(), "it has no channels");
            let there_are = listed(&self.left_out);
            ensure_data!(asked.is_empty(), "it has none of the channels {asked:?}, only {there_are}");
            return Err(Error::Data(format!(
                "none of its channels seems to be the strain of a known detector: {there_are}; choose with --channel"
            )));
        }
        let mut in_order: Vec<_> = self.taken.iter().map(|series| &series.info).collect();
        in_order.sort_by(|a, b| a.detector.cmp(&b.detector).then(a.start_gps.total_cmp(&b.start_gps)));
        for of_detector in in_order.chunk_by(|a, b| a.detector == b.detector) {
            let mut ends_last = of_detector[0];
            for &next in &of_detector[1..] {
                ensure_data!(
                    next.channel == ends_last.channel || next.start_gps >= ends_last.end_gps(),
                    "both {:?} and {:?} could be the strain of {}; choose with --channel",
                    ends_last.channel,
                    next.channel,
                    next.detector
                );
                if next.end_gps() > ends_last.end_gps() {
                    ends_last = next;
                }
            }
        }
        Ok(())
    }
}

/// Names the series that were not taken for strain.
pub(crate) fn left_out_note<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    format!(
        "not taken for a detector's strain, and left out: {}; --channel chooses the series",
        listed(names)
    )
}

/// The one detector that is a word of `label` or, failing that, of the file's name.
pub(crate) fn detector_named(label: &str, path: &Path) -> Option<Detector> {
    let named_in = |text: &str| {
        let words: Vec<String> = text.split(|c: char| !c.is_alphanumeric()).map(str::to_uppercase).collect();
        let mut named = Detector::ALL.iter().filter(|detector| words.contains(&detector.to_string()));
        named.next().copied().filter(|_| named.next().is_none())
    };
    named_in(label).or_else(|| named_in(&path.file_name()?.to_string_lossy()))
}
