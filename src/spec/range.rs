//! The frequencies that a job asks for.

use super::Job;
use crate::Result;
use crate::data::DigestPlan;
use crate::error::ensure_data;

impl Job {
    /// The lowest and the highest frequency that may be used.
    pub(crate) fn range_hz(&self) -> [f64; 2] {
        match self.edges() {
            [first, .., last] => [*first, *last],
            _ => [self.f_min.unwrap_or(0.0), self.f_max.unwrap_or(f64::INFINITY)],
        }
    }

    /// The bands' edges, if they are given or settled.
    pub(crate) fn edges(&self) -> &[f64] {
        self.bands.as_ref().map_or(&[], |bands| &bands.edges)
    }

    /// The number of bands whose edges are still to be chosen.
    pub(crate) fn adaptive_bands(&self) -> Option<usize> {
        self.bands.as_ref().filter(|bands| bands.edges.is_empty()).map(|bands| bands.count)
    }

    /// The job's own edges, or else its range, with `inner` edges inside it. `data_hz` fills an open end.
    pub(crate) fn edges_with(&self, inner: &[f64], [first, last]: [f64; 2]) -> Result<Vec<f64>> {
        if !self.edges().is_empty() {
            return Ok(self.edges().to_vec());
        }
        let (low, high) = (self.f_min.unwrap_or(first), self.f_max.unwrap_or(last));
        ensure_data!(
            low <= last && high >= first,
            "the frequency range is empty: the data run from {first} to {last} Hz"
        );
        Ok([&[low], inner, &[high]].concat())
    }

    /// The part of `covered_hz` that is in the job's range.
    pub(crate) fn within(&self, [first, last]: [f64; 2]) -> [f64; 2] {
        let [low, high] = self.range_hz();
        [low.max(first), high.min(last)]
    }

    /// The job's frequencies and band edges, within an input's own range if it has one.
    pub(crate) fn plan(&self, within_hz: Option<[f64; 2]>) -> DigestPlan {
        let ([f_min, f_max], [low, high]) = (self.range_hz(), within_hz.unwrap_or([0.0, f64::INFINITY]));
        let starts = self.edges().split_last().map_or(&[][..], |(_, starts)| starts);
        DigestPlan {
            f_min: f_min.max(low),
            f_max: f_max.min(high),
            edges_hz: starts.to_vec(),
            ..DigestPlan::default()
        }
    }
}
