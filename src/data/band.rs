//! Frequency ranges, and where they fall in the data.

use std::ops::Range;
use std::sync::Arc;

use super::{Digest, FrequencyGrid};
use crate::Result;
use crate::error::ensure_data;

/// The bins from `low_hz` up to `high_hz`, which only the highest band includes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Band {
    pub(crate) low_hz: f64,
    pub(crate) high_hz: f64,
    is_highest: bool,
}

impl Band {
    /// The bands between `edges`.
    pub(crate) fn between(edges: &[f64]) -> impl Iterator<Item = Self> {
        let band = |(index, &[low_hz, high_hz]): (usize, &[f64; 2])| Self {
            low_hz,
            high_hz,
            is_highest: index + 2 == edges.len(),
        };
        edges.array_windows().enumerate().map(band)
    }

    pub(crate) fn bins(self, grid: &FrequencyGrid) -> Range<usize> {
        let inclusive = grid.bins_within(self.low_hz, self.high_hz);
        if self.is_highest { inclusive } else { inclusive.start..grid.bins_below(self.high_hz) }
    }
}

/// Moves each of `edges` that falls inside a panel to the nearest end of one, where all digests agree on that
/// end. Returns a note if any digest cannot honour an edge exactly.
pub(crate) fn snap_to_panels(edges: &mut [f64], digests: &[Arc<Digest>]) -> Result<Option<String>> {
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

/// The lowest start and the highest end of `ranges`.
pub(crate) fn widest(ranges: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    ranges.into_iter().fold([f64::INFINITY, 0.0], |[low, high], [from, to]| [low.min(from), high.max(to)])
}

/// Whether no band between `edges` is empty. The highest includes its end, so it may be a single frequency.
pub(crate) fn rise(edges: &[f64]) -> bool {
    edges.is_sorted() && edges.split_last().is_none_or(|(_, starts)| starts.is_sorted_by(|a, b| a < b))
}
