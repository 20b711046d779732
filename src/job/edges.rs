//! Frequency ranges, and where they fall in the data.

use std::ops::Range;
use std::sync::Arc;

use super::Job;
use super::spec::rise;
use crate::Result;
use crate::data::{Digest, FrequencyGrid};
use crate::error::ensure_data;
use crate::estimate::equal_weight_edges;

/// The bins from `low_hz` up to `high_hz`, which only the highest band includes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Band {
    pub(super) low_hz: f64,
    pub(super) high_hz: f64,
    is_highest: bool,
}

impl Band {
    /// The bands between `edges`.
    pub(super) fn between(edges: &[f64]) -> impl Iterator<Item = Self> {
        let band = |(index, &[low_hz, high_hz]): (usize, &[f64; 2])| Self {
            low_hz,
            high_hz,
            is_highest: index + 2 == edges.len(),
        };
        edges.array_windows().enumerate().map(band)
    }

    pub(super) fn bins(self, grid: &FrequencyGrid) -> Range<usize> {
        let inclusive = grid.bins_within(self.low_hz, self.high_hz);
        if self.is_highest { inclusive } else { inclusive.start..grid.bins_below(self.high_hz) }
    }
}

/// The start of each band but the lowest, for `count` bands of equal weight in the heaviest of `spectra`.
pub(super) fn adaptive_edges<'a>(
    spectra: impl Iterator<Item = (&'a FrequencyGrid, Vec<f64>)>,
    [low_hz, high_hz]: [f64; 2],
    count: usize,
) -> Result<Vec<f64>> {
    let weighed = spectra.map(|(grid, weights)| {
        let bins = grid.bins_within(low_hz, high_hz);
        (weights[bins.clone()].iter().sum::<f64>(), grid, weights, bins)
    });
    let Some((_, grid, weights, bins)) = weighed.max_by(|a, b| a.0.total_cmp(&b.0)) else {
        return Ok(Vec::new());
    };
    Ok(equal_weight_edges(&weights, bins, count)?.into_iter().map(|bin| grid.frequency_hz(bin)).collect())
}

/// Moves each of `edges` that falls inside a panel to the nearest end of one, where all digests agree on that
/// end. Returns a note if any digest cannot honour an edge exactly.
pub(super) fn snap_to_panels(edges: &mut [f64], digests: &[Arc<Digest>]) -> Result<Option<String>> {
    let mut moves = Vec::new();
    let highest = edges.len() - 1;
    for (index, edge) in edges.iter_mut().enumerate() {
        let targets: Vec<_> =
            digests.iter().map(|digest| nearest_panel_edge(digest, *edge, index == highest)).collect();
        if let Some(&target) = targets.iter().flatten().next() {
            moves.push((*edge, target));
            if targets.iter().all(|&other| other == Some(target)) {
                *edge = target;
            }
        }
    }
    ensure_data!(
        rise(edges),
        "the frequency range or a band is narrower than a digest's panels; ask for a wider range or fewer bands, or use the folded file"
    );
    let furthest = moves.iter().max_by(|a, b| (a.0 - a.1).abs().total_cmp(&(b.0 - b.1).abs()));
    let note = |(from, to): &(f64, f64)| match moves.len() {
        1 => format!("a digest holds whole panels, so the edge at {from} Hz moved to {to} Hz"),
        count => format!(
            "a digest holds whole panels, so {count} edges moved; the furthest from {from} to {to} Hz"
        ),
    };
    Ok(furthest.map(note))
}

/// Nothing if the edge is on a panel's end already, or outside the digest.
fn nearest_panel_edge(digest: &Digest, edge_hz: f64, is_inclusive_end: bool) -> Option<f64> {
    let (grid, covered) = (&digest.settings.grid, digest.bins());
    let bin = if is_inclusive_end { grid.bins_within(0.0, edge_hz).end } else { grid.bins_below(edge_hz) };
    let nearest = digest.bins_of(digest.panels_nearest(bin..bin)).start;
    let frequency_hz = grid.frequency_hz(nearest) - if is_inclusive_end { grid.step_hz } else { 0.0 };
    (covered.contains(&bin) && nearest != bin).then_some(frequency_hz)
}

impl Job {
    /// Records where the range and the bands begin and end.
    pub(super) fn set_edges(&mut self, edges: &[f64]) {
        (self.f_min, self.f_max) = (edges.first().copied(), edges.last().copied());
        if let Some(bands) = &mut self.bands {
            (bands.count, bands.edges) = (edges.len() - 1, edges.to_vec());
        }
    }

    /// The number of bands whose edges are still to be chosen.
    pub(super) fn adaptive_bands(&self) -> Option<usize> {
        self.bands.as_ref().filter(|bands| bands.edges.is_empty()).map(|bands| bands.count)
    }

    /// The job's own edges, or else its range, with `inner` edges inside it. `data_hz` fills an open end.
    pub(super) fn edges_with(&self, inner: &[f64], [first, last]: [f64; 2]) -> Result<Vec<f64>> {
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
}

/// The lowest start and the highest end of `ranges`.
pub(super) fn widest(ranges: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    ranges.into_iter().fold([f64::INFINITY, 0.0], |[low, high], [from, to]| [low.min(from), high.max(to)])
}
