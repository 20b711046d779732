//! Cutting the band into panels, each narrow enough for a few Chebyshev nodes to stand for all its bins.

use std::f64::consts::PI;
use std::ops::{Range, RangeInclusive};

use faer::{Mat, MatRef};

use super::{FrequencyGrid, chebyshev};
use crate::detector::Pair;

const MAX_WIDTH_HZ: f64 = 16.0;
/// Power laws bend more at low frequencies, so a panel is also no wider than this share of its lower edge.
const MAX_RELATIVE_WIDTH: f64 = 0.2;

/// The spectral indices for which a digest holds its tolerance.
pub(crate) const ALPHA_RANGE: RangeInclusive<f64> = -8.0..=8.0;

/// Neighbouring bins and the number of nodes that stand for them. As many nodes as bins means the bins themselves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Panel {
    pub(crate) bins: Range<usize>,
    /// Nodes for W·C, which is multiplied with one overlap function.
    pub(crate) data_nodes: usize,
    /// Nodes for W, which is multiplied with two.
    pub(crate) weight_nodes: usize,
}

impl Panel {
    fn new(bins: Range<usize>, grid: &FrequencyGrid, pair: Pair, tolerance: f64) -> Self {
        let (low, high) = (grid.frequency_hz(bins.start), grid.frequency_hz(bins.end - 1));
        let nodes = |overlaps: f64| {
            let phase = PI * (high - low) * pair.max_delay_s() * overlaps;
            let slope = (3.0 - ALPHA_RANGE.start()) * overlaps;
            // With n nodes the error is 2·max|g⁽ⁿ⁾|/(2ⁿ·n!), and each derivative of g = exp(2πifτ)·f^−slope
            // over the panel brings one more factor of this kind.
            let mut error = 2.0;
            let enough = |&count: &usize| {
                let bend = (slope + count as f64 - 1.0) * (high - low) / (high + low);
                error *= phase.hypot(bend) / (2.0 * count as f64);
                error <= tolerance
            };
            (1..bins.len()).find(enough).unwrap_or(bins.len())
        };
        Self { data_nodes: nodes(1.0), weight_nodes: nodes(2.0), bins }
    }

    /// The frequencies of `count` nodes.
    pub(crate) fn nodes_hz(&self, grid: &FrequencyGrid, count: usize) -> Vec<f64> {
        if count == self.bins.len() {
            return self.bins.clone().map(|bin| grid.frequency_hz(bin)).collect();
        }
        chebyshev::nodes(grid.frequency_hz(self.bins.start), grid.frequency_hz(self.bins.end - 1), count)
    }
}

/// Covers `bins` with panels. A new panel starts at each of the bins in `breaks`.
pub(crate) fn cut_panels(
    grid: &FrequencyGrid,
    bins: Range<usize>,
    breaks: &[usize],
    pair: Pair,
    tolerance: f64,
) -> Vec<Panel> {
    let mut panels = Vec::new();
    let mut start = bins.start;
    while start < bins.end {
        let width_hz = MAX_WIDTH_HZ.min(MAX_RELATIVE_WIDTH * grid.frequency_hz(start));
        let widest = ((width_hz / grid.step_hz) as usize).max(1);
        let next_break = breaks.iter().copied().filter(|&bin| bin > start).fold(bins.end, usize::min);
        // Equal shares of the way to the next break leave no sliver, which would cost nodes of its own.
        let left = next_break - start;
        let end = start + left.div_ceil(left.div_ceil(widest));
        panels.push(Panel::new(start..end, grid, pair, tolerance));
        start = end;
    }
    panels
}

/// The matrices that move values from a panel's bins (rows) to its nodes (columns). Panels of one size share them.
pub(crate) struct PanelMatrices(Vec<Mat<f64>>);

impl PanelMatrices {
    pub(crate) fn new(panels: &[Panel]) -> Self {
        let mut matrices = Self(Vec::new());
        for panel in panels {
            let bins = panel.bins.len();
            for nodes in [panel.data_nodes, panel.weight_nodes] {
                if matrices.find(bins, nodes).is_none() {
                    matrices.0.push(node_shares(bins, nodes));
                }
            }
        }
        matrices
    }

    pub(crate) fn get(&self, panel: &Panel, nodes: usize) -> MatRef<'_, f64> {
        self.find(panel.bins.len(), nodes).expect("each panel has its matrices").transpose()
    }

    fn find(&self, bins: usize, nodes: usize) -> Option<&Mat<f64>> {
        self.0.iter().find(|matrix| matrix.shape() == (nodes, bins))
    }
}

/// It has a row for each node, the way that digesting reads it, which then need not pack it for every tile.
fn node_shares(bins: usize, nodes: usize) -> Mat<f64> {
    if nodes == bins {
        return Mat::identity(bins, bins);
    }
    let points: Vec<f64> = (0..bins).map(|bin| bin as f64).collect();
    let nodes = chebyshev::nodes(0.0, bins as f64 - 1.0, nodes);
    chebyshev::lagrange_matrix(&points, &nodes).transpose().to_owned()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::data::FoldedSettings;
    use crate::testing::all_pairs;

    #[test]
    fn panels_tile_the_bins_and_start_at_each_break() {
        let settings = FoldedSettings::release("HL".parse().unwrap());
        let panels = cut_panels(&settings.grid, 5..54_000, &[1000, 1001, 60_000], settings.pair, 1e-7);
        let covered: Vec<usize> = panels.iter().flat_map(|panel| panel.bins.clone()).collect();
        assert_eq!(covered, (5..54_000).collect::<Vec<_>>());
        assert!(panels.iter().any(|panel| panel.bins == (1000..1001)));
    }

    #[test]
    fn every_bin_is_interpolated_within_the_tolerance_at_the_steepest_spectrum() {
        for pair in all_pairs() {
            let grid = FoldedSettings::release(pair).grid;
            let panels = cut_panels(&grid, 0..12_000, &[], pair, 1e-7);
            let matrices = PanelMatrices::new(&panels);
            for panel in &panels {
                for (overlaps, count) in [(1.0, panel.data_nodes), (2.0, panel.weight_nodes)] {
                    let low = grid.frequency_hz(panel.bins.start);
                    let g = |f: f64| {
                        (TAU * f * pair.max_delay_s() * overlaps).cos() * (f / low).powf(-11.0 * overlaps)
                    };
                    let nodes = panel.nodes_hz(&grid, count);
                    for (row, bin) in matrices.get(panel, count).row_iter().zip(panel.bins.clone()) {
                        let found: f64 = row.iter().zip(&nodes).map(|(share, &f)| share * g(f)).sum();
                        assert!((found - g(grid.frequency_hz(bin))).abs() < 1e-7, "{pair} bin {bin}");
                    }
                }
            }
        }
    }
}
