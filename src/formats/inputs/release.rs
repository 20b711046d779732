//! Observing runs, and the names of the public release's files.

use std::ops::RangeInclusive;
use std::path::Path;

use crate::data::published::ReleaseSet;
use crate::detector::Pair;

const RELEASE_PREFIX: &str = "IGWN-FOLDEDDATA-V1-";
/// Folding moves every segment to one sidereal day, which may begin before the run does.
const MARGIN_S: f64 = 2.0 * 86_400.0;

/// An observing run of LIGO, Virgo and KAGRA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum ObservingRun {
    /// September 2015 to January 2016.
    O1,
    /// November 2016 to August 2017.
    O2,
    /// April 2019 to March 2020.
    O3,
    /// May 2023 to November 2025.
    O4,
}

impl ObservingRun {
    const ALL: [Self; 4] = [Self::O1, Self::O2, Self::O3, Self::O4];

    /// The run that holds all of `gps_times`.
    pub(super) fn of_times(gps_times: &[f64]) -> Option<Self> {
        Self::ALL.into_iter().find(|run| gps_times.iter().all(|time| run.gps_span().contains(time)))
    }

    fn gps_span(self) -> RangeInclusive<f64> {
        let (start, end) = match self {
            Self::O1 => (1_126_051_217.0, 1_137_254_417.0),
            Self::O2 => (1_164_556_817.0, 1_187_733_618.0),
            Self::O3 => (1_238_166_018.0, 1_269_363_618.0),
            Self::O4 => (1_368_195_220.0, 1_447_516_818.0),
        };
        start - MARGIN_S..=end + MARGIN_S
    }
}

impl std::fmt::Display for ObservingRun {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Debug::fmt(self, formatter)
    }
}

/// The run and the pair in a name like `IGWN-FoldedData-v1-O3_H1L1_compressed.hdf5`.
pub(super) fn release_name(path: &Path) -> Option<(ObservingRun, Pair)> {
    let name = path.file_name()?.to_str()?.to_uppercase();
    run_and_pair(name.strip_prefix(RELEASE_PREFIX)?)
}

/// The published spectrum of a file that has the release's name, or whose data set has one such as `O3_H1L1`.
pub(super) fn published_for(path: &Path, name: &str, pair: Pair) -> Option<ReleaseSet> {
    let (run, _) = release_name(path)
        .or_else(|| run_and_pair(name).filter(|(run, pair)| name == format!("{run}_{pair}")))?;
    let sets: &[ReleaseSet] = match run {
        ObservingRun::O1 | ObservingRun::O2 => &[ReleaseSet::O1AndO2],
        ObservingRun::O3 => &[ReleaseSet::O3Hl, ReleaseSet::O3Hv, ReleaseSet::O3Lv],
        ObservingRun::O4 => &[],
    };
    let is_same =
        |set: &ReleaseSet| pair.detectors().iter().all(|detector| set.pair().detectors().contains(detector));
    sets.iter().copied().find(is_same)
}

fn run_and_pair(name: &str) -> Option<(ObservingRun, Pair)> {
    let (run, rest) = name.split_once('_')?;
    let run = ObservingRun::ALL.into_iter().find(|known| known.to_string() == run)?;
    Some((run, rest.get(..4)?.parse().ok()?))
}
