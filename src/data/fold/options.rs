//! What a person may choose about a fold.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Dropped, Veto};
use crate::Result;
use crate::data::Notches;
use crate::detector::sensitivity::Segments;
use crate::detector::{Detector, GPS_RANGE, Pair};
use crate::error::ensure_setting;

/// As in GWpy and pygwb.
const DEFAULT_THRESHOLD: f64 = 50.0;
/// Gaussian noise itself passes a lower one many times a day.
const LOWEST_THRESHOLD: f64 = 5.0;
/// A wave crosses the Earth in 0.04 s, so a smaller shift would leave it in.
const TIME_SHIFTS_S: RangeInclusive<f64> = 0.1..=3600.0;

/// How to fold. What is left out is as in the folds to be added, or else has its default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct FoldOptions {
    /// The length of a segment, in whole seconds: 192.
    pub segment_s: Option<f64>,
    /// The lowest frequency, in hertz: 20.
    pub f_min: Option<f64>,
    /// The highest frequency, in hertz: 1726, or less in proportion for strain below 4096 Hz.
    pub f_max: Option<f64>,
    /// Only segments whose centres are at or after this GPS time are folded.
    pub start_gps: Option<f64>,
    /// Only segments whose centres are before this GPS time are folded.
    pub end_gps: Option<f64>,
    /// Fewer threads work if all of them would need more gigabytes than this: 2.
    pub memory_gb: Option<f64>,
    /// Which glitches to search for and gate: `Auto`, or `None` for a detector that `gates` has a list for.
    pub gating: Option<Gating>,
    /// Times at which to gate.
    #[cfg_attr(test, ts(as = "Option<_>"))]
    pub gates: Vec<TimeList>,
    /// The times to use. A detector keeps those that are in each list for it.
    #[cfg_attr(test, ts(as = "Option<_>"))]
    pub segments: Vec<TimeList>,
    /// Times to leave out.
    #[cfg_attr(test, ts(as = "Option<_>"))]
    pub vetoes: Vec<TimeList>,
    /// Frequencies that the Δσ cut and the segments' estimates leave out. The folded data keep them.
    #[cfg_attr(test, ts(as = "Option<_>"))]
    pub notches: Vec<NotchList>,
    /// For a null run, L1 is delayed by so many seconds, V1 by twice as many, and so on: 0.
    pub time_shift_s: Option<f64>,
    /// Whether this is one part of a larger fold, so that it is no error if no segment can be folded.
    #[cfg_attr(test, ts(as = "Option<_>"))]
    pub part: bool,
}

/// Which glitches to search for and gate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Gating {
    /// Those that reach 50 in whitened strain, in which noise has a spread of 1.
    Auto,
    /// None. Gates that are in the strain already are still allowed for.
    None,
    /// Those that reach this.
    Threshold(f64),
}

/// Stretches of time of one detector, or of all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct TimeList {
    /// Nothing for all detectors.
    pub detector: Option<Detector>,
    /// The start and end of each stretch, before any time shift.
    pub intervals_gps: Vec<[f64; 2]>,
}

impl TimeList {
    /// `segments` for one detector, or for all.
    pub fn new(detector: Option<Detector>, segments: &Segments) -> Self {
        Self { detector, intervals_gps: segments.intervals().to_vec() }
    }
}

/// The notches of one pair, or of all. A fold uses those of all its pairs together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct NotchList {
    /// Nothing for all pairs.
    pub pair: Option<Pair>,
    /// The frequencies.
    pub notches: Notches,
}

impl NotchList {
    /// `notches` for one pair, or for all.
    pub fn new(pair: Option<Pair>, notches: Notches) -> Self {
        Self { pair, notches }
    }
}

/// Each of `lists` that holds for `detector`.
fn lists_for(lists: &[TimeList], detector: Detector) -> impl Iterator<Item = &TimeList> {
    lists.iter().filter(move |list| list.detector.is_none_or(|own| own == detector))
}

impl FoldOptions {
    pub(super) fn check(&self) -> Result<()> {
        if let Some(Gating::Threshold(threshold)) = self.gating {
            ensure_setting!(
                threshold >= LOWEST_THRESHOLD && threshold.is_finite(),
                "the threshold for gates must be at least {LOWEST_THRESHOLD}, or it would gate plain noise; it is \
                 {threshold}, and {DEFAULT_THRESHOLD} is usual"
            );
        }
        let shift_s = self.time_shift_s.unwrap_or(0.0);
        ensure_setting!(
            shift_s == 0.0 || TIME_SHIFTS_S.contains(&shift_s.abs()),
            "a time shift must be from {} to {} s either way, not {shift_s} s; 1 s is usual",
            TIME_SHIFTS_S.start(),
            TIME_SHIFTS_S.end()
        );
        Ok(())
    }

    /// All the lists of times.
    pub(super) fn time_lists(&self) -> impl Iterator<Item = &TimeList> {
        self.gates.iter().chain(&self.segments).chain(&self.vetoes)
    }

    /// The height from which a peak of whitened strain is gated, if any is.
    pub(super) fn threshold_for(&self, detector: Detector) -> Option<f64> {
        match self.gating {
            None if lists_for(&self.gates, detector).next().is_some() => None,
            None | Some(Gating::Auto) => Some(DEFAULT_THRESHOLD),
            Some(Gating::Threshold(threshold)) => Some(threshold),
            Some(Gating::None) => None,
        }
    }

    pub(super) fn gates_for(&self, detector: Detector) -> Result<Segments> {
        Segments::new(lists_for(&self.gates, detector).flat_map(|list| list.intervals_gps.clone()).collect())
    }

    /// The times that the segments and the vetoes rule out.
    pub(super) fn vetoes_for(&self, detector: Detector) -> Result<Vec<Veto>> {
        let mut vetoes = Vec::new();
        for list in lists_for(&self.segments, detector) {
            let listed = Segments::new(list.intervals_gps.clone())?;
            let edges = [&[0.0], listed.intervals().as_flattened(), &[GPS_RANGE.end]].concat();
            let outside = edges.as_chunks().0.iter().map(|&[start, end]| start..end);
            vetoes.extend(outside.map(|gps| Veto { gps, reason: Dropped::NotListed }));
        }
        for list in lists_for(&self.vetoes, detector) {
            let listed = Segments::new(list.intervals_gps.clone())?;
            let inside = listed.intervals().iter().map(|&[start, end]| start..end);
            vetoes.extend(inside.map(|gps| Veto { gps, reason: Dropped::Vetoed }));
        }
        Ok(vetoes)
    }

    pub(super) fn notches_for(&self, detectors: &[Detector]) -> Notches {
        let is_folded = |pair: Pair| pair.detectors().iter().all(|detector| detectors.contains(detector));
        let lists = self.notches.iter().filter(|list| list.pair.is_none_or(is_folded));
        lists.fold(Notches::default(), |all, list| all.and(&list.notches))
    }
}
