//! How much time a fold used, and why it dropped the rest.

use serde::Serialize;

/// Why a segment was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Dropped {
    /// Only one detector's files cover its centre.
    OneDetector,
    /// It reaches past the end of the files, or across a change of sample rate.
    Edge,
    /// It holds a gap: NaN, a second without data-quality bit 0, or a second that never changes.
    Gap,
    /// It holds a second that fails a category 1 check, or in which a background was injected.
    DataQuality,
    /// Too few of its neighbours are whole to estimate the PSD.
    NoNeighbours,
    /// It failed the Δσ cut, or holds a glitch that was not gated.
    NonStationary,
    /// Gates take over half of its power.
    Gated,
    /// It reaches outside the list of segments to use.
    NotListed,
    /// It touches a time in a list of vetoes.
    Vetoed,
}

impl Dropped {
    /// In the order in which folded files store their counts. A new reason goes last.
    pub(crate) const ALL: [Self; 9] = [
        Self::OneDetector,
        Self::Edge,
        Self::Gap,
        Self::DataQuality,
        Self::NoNeighbours,
        Self::NonStationary,
        Self::Gated,
        Self::NotListed,
        Self::Vetoed,
    ];
}

impl std::fmt::Display for Dropped {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::OneDetector => "strain of one detector only",
            Self::Edge => "too near an end of the strain",
            Self::Gap => "in or beside a gap",
            Self::DataQuality => "flagged for data quality",
            Self::NoNeighbours => "too few neighbours for a PSD",
            Self::NonStationary => "not stationary (Δσ cut)",
            Self::Gated => "mostly gated",
            Self::NotListed => "outside the listed segments",
            Self::Vetoed => "vetoed",
        })
    }
}

/// What became of the time that the files of either detector cover. Each segment counts as one step.
#[derive(Clone, Debug, PartialEq)]
pub struct Usage {
    pub(super) step_s: f64,
    pub(super) used: u64,
    pub(super) dropped: [u64; Dropped::ALL.len()],
}

impl Usage {
    /// How many segments were folded.
    pub fn segments(&self) -> u64 {
        self.used
    }

    /// The time that was folded, in seconds.
    pub fn used_s(&self) -> f64 {
        self.used as f64 * self.step_s
    }

    /// Each reason that cost time, with the seconds that it cost.
    pub fn dropped_s(&self) -> impl Iterator<Item = (Dropped, f64)> {
        let counts = Dropped::ALL.into_iter().zip(self.dropped).filter(|&(_, count)| count > 0);
        counts.map(|(reason, count)| (reason, count as f64 * self.step_s))
    }

    /// The time used and dropped, in seconds.
    pub fn total_s(&self) -> f64 {
        self.used_s() + self.dropped_s().map(|(_, seconds)| seconds).sum::<f64>()
    }
}

impl std::fmt::Display for Usage {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:.0} s used", self.used_s())?;
        self.dropped_s().try_for_each(|(reason, seconds)| write!(formatter, ", {seconds:.0} s {reason}"))
    }
}
