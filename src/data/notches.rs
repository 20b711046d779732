//! Frequencies to leave out, because instrumental lines spoil them.

use serde::{Deserialize, Serialize};

use super::FrequencyGrid;
use crate::error::ensure_data;
use crate::wording::{listed, with_short_numbers};
use crate::{Error, Result};

/// Sorted, disjoint intervals in hertz. A bin is removed if its centre is inside one, ends included.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<[f64; 2]>")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Notches(Vec<[f64; 2]>);

impl Notches {
    /// Sorts `[low, high]` intervals and joins those that overlap.
    pub fn new(mut intervals: Vec<[f64; 2]>) -> Result<Self> {
        for &[low, high] in &intervals {
            ensure_data!(
                low.is_finite() && high.is_finite() && low <= high,
                "the notch from {low} to {high} Hz is not a range of frequencies"
            );
        }
        intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
        intervals.dedup_by(|next, kept| {
            let overlaps = next[0] <= kept[1];
            if overlaps {
                kept[1] = kept[1].max(next[1]);
            }
            overlaps
        });
        Ok(Self(intervals))
    }

    /// The `[low, high]` intervals.
    pub fn intervals(&self) -> &[[f64; 2]] {
        &self.0
    }

    /// These and `others`.
    #[must_use]
    pub fn and(&self, others: &Self) -> Self {
        Self::new([self.intervals(), others.intervals()].concat()).expect("both are valid")
    }

    /// A notch list that the program reads.
    #[doc(hidden)]
    pub fn to_list(&self) -> String {
        let rows = self.0.iter().map(|[low, high]| format!("{low},{high}\n"));
        std::iter::once("# Frequencies to leave out, in hertz.\nf_min,f_max\n".to_owned())
            .chain(rows)
            .collect()
    }

    /// For each bin of `grid`, whether it is removed.
    pub fn removed_bins(&self, grid: &FrequencyGrid) -> Vec<bool> {
        let mut removed = vec![false; grid.bins];
        for &[low, high] in &self.0 {
            removed[grid.bins_within(low, high)].fill(true);
        }
        removed
    }

    /// Notes on the notches that remove nothing: those outside the range in use, and those that `miss` its bins.
    pub(crate) fn idle_notes(
        &self,
        [low_hz, high_hz]: [f64; 2],
        miss: impl Fn([f64; 2]) -> bool,
    ) -> Vec<String> {
        let (inside, outside): (Vec<[f64; 2]>, Vec<_>) =
            self.0.iter().partition(|[low, high]| *high >= low_hz && *low <= high_hz);
        let between: Vec<_> = inside.into_iter().filter(|&notch| miss(notch)).collect();
        let note = |notches: &[[f64; 2]], place: &str| {
            // Centres and widths leave rounding in the last digits.
            let spelled = notches.iter().map(|ends| ends.map(|hertz| (hertz * 1e6).round() / 1e6));
            let ranges = listed(spelled.map(|[low, high]| format!("{low}–{high} Hz")));
            match notches.len() {
                0 => None,
                1 => Some(format!("the notch {ranges} removes nothing: it lies {place}")),
                count => Some(format!("{count} notches remove nothing ({ranges}): they lie {place}")),
            }
        };
        let notes = [
            note(
                &between,
                "between the centres of two bins, and a bin goes only if its centre is in a notch",
            ),
            note(&outside, &format!("outside the {low_hz}–{high_hz} Hz that are used")),
        ];
        notes.into_iter().flatten().map(|note| with_short_numbers(&note)).collect()
    }
}

impl TryFrom<Vec<[f64; 2]>> for Notches {
    type Error = Error;

    fn try_from(intervals: Vec<[f64; 2]>) -> Result<Self> {
        Self::new(intervals)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_notches_join_and_remove_their_ends() {
        let notches = Notches::new(vec![[25.0, 25.0], [21.5, 23.0], [21.0, 22.0]]).unwrap();
        assert_eq!(notches.intervals(), [[21.0, 23.0], [25.0, 25.0]]);
        let removed = notches.removed_bins(&FrequencyGrid::new(20.0, 1.0, 7).unwrap());
        assert_eq!(removed, [false, true, true, true, false, true, false]);
    }
}
