//! The times at which a detector observed.

use super::DAY_S;
use crate::Result;
use crate::error::ensure_data;

/// Sorted, disjoint `[start, end]` intervals in GPS seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Segments(Vec<[f64; 2]>);

impl Segments {
    /// Sorts the intervals and joins those that overlap.
    pub fn new(mut intervals: Vec<[f64; 2]>) -> Result<Self> {
        for &[start, end] in &intervals {
            ensure_data!(
                0.0 <= start && start <= end && end < 1e11,
                "a segment cannot run from {start} to {end}"
            );
        }
        intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut joined: Vec<[f64; 2]> = Vec::new();
        for [start, end] in intervals {
            match joined.last_mut() {
                Some(last) if start <= last[1] => last[1] = last[1].max(end),
                _ => joined.push([start, end]),
            }
        }
        Ok(Self(joined))
    }

    /// The `[start, end]` intervals.
    pub fn intervals(&self) -> &[[f64; 2]] {
        &self.0
    }

    /// Their total length.
    pub fn days(&self) -> f64 {
        self.0.iter().fold(0.0, |sum, [start, end]| sum + (end - start)) / DAY_S
    }

    /// The times that are in both lists.
    #[must_use]
    pub fn coincident(&self, other: &Self) -> Self {
        let overlaps = |&[start, end]: &[f64; 2]| {
            let later = &other.0[other.0.partition_point(|theirs| theirs[1] <= start)..];
            later
                .iter()
                .take_while(move |theirs| theirs[0] < end)
                .map(move |theirs| [start.max(theirs[0]), end.min(theirs[1])])
        };
        Self(self.0.iter().flat_map(overlaps).collect())
    }
}
