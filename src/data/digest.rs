//! The digest: all that mapping needs of a folded data set, at about a hundredth of its size.

use std::ops::Range;

use faer::Mat;

use super::{CoherentLine, ContentHash, FoldedSettings, NodeValues, Notches, Panel};
use crate::Result;
use crate::detector::SiderealAngle;
use crate::error::ensure_setting;

/// Where a digest came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The data set's name.
    pub name: String,
    /// The hash of the folded file.
    pub blake3: ContentHash,
    /// Whether the data are simulated.
    pub simulated: bool,
    /// Whether the detectors' strain was shifted in time, so that no wave is left in the data.
    pub null_run: bool,
}

/// What to say of a data set that is a null run.
pub(crate) const NULL_RUN_NOTE: &str = "this is a NULL RUN: the detectors' strain was shifted in time, so all that shows in it is noise, and not the sky";

/// Numbers in single precision, as shares of the largest: strain weights are far outside the range of f32.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scaled {
    pub(crate) scale: f64,
    pub(crate) shares: Vec<f32>,
}

impl Scaled {
    pub(crate) fn new(values: &[f64]) -> Self {
        let scale = values.iter().fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
        Self { scale, shares: values.iter().map(|value| (value / scale) as f32).collect() }
    }

    pub(crate) fn values(&self) -> Vec<f64> {
        (0..self.shares.len()).map(|index| self.get(index)).collect()
    }

    pub(crate) fn get(&self, index: usize) -> f64 {
        self.scale * f64::from(self.shares[index])
    }
}

/// One observed segment: its values at the nodes of one panel after another.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DigestSegment {
    pub(crate) gps_time: f64,
    pub(crate) weights: Scaled,
    /// The real and the imaginary part of W·C.
    pub(crate) data: [Scaled; 2],
}

/// A data set's weights W and weighted data W·C, moved to a few frequencies in each panel of the band.
///
/// It serves every spectral index, every resolution and every range that is made of whole panels.
#[derive(Clone, Debug, PartialEq)]
pub struct Digest {
    pub(crate) origin: Origin,
    pub(crate) settings: FoldedSettings,
    pub(crate) notches: Notches,
    pub(crate) tolerance: f64,
    /// At least one, each starting where the last one ends.
    pub(crate) panels: Vec<Panel>,
    /// At least one.
    pub(crate) segments: Vec<DigestSegment>,
    /// Σ_t W for each bin of the grid; zero in notches and outside the panels.
    pub(crate) weight_spectrum: Scaled,
    /// The share of Σ W·|C|² that is in narrow lines. Gaussian noise has none.
    pub(crate) line_share: f64,
    /// In order of frequency.
    pub(crate) lines: Vec<CoherentLine>,
    /// How it compares with the published spectrum, if it is named as a part of the public release.
    pub(crate) release_check: Option<String>,
    /// The stretches of time that it holds, if its folded file said.
    pub(crate) spans_gps: Vec<[f64; 2]>,
}

impl Digest {
    /// Where it came from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The settings of the folded data.
    pub fn settings(&self) -> &FoldedSettings {
        &self.settings
    }

    /// The notches that were applied.
    pub fn notches(&self) -> &Notches {
        &self.notches
    }

    /// How many segments hold data.
    pub fn segment_count(&self) -> usize {
        self.segments.len()
    }

    /// The centres of the lowest and the highest bin that it covers.
    pub fn range_hz(&self) -> [f64; 2] {
        let bins = self.bins();
        [bins.start, bins.end - 1].map(|bin| self.settings.grid.frequency_hz(bin))
    }

    /// A notch for each line that is coherent through the day, and that its own notches have left in.
    pub fn coherent_lines(&self) -> Notches {
        self.coherent_lines_within([0.0, f64::INFINITY])
    }

    pub(crate) fn coherent_lines_within(&self, range_hz: [f64; 2]) -> Notches {
        CoherentLine::notches(self.lines_within(range_hz), &self.settings.grid)
    }

    /// All that a person should know of it: an odd scale, lines, and how it compares with the published spectrum.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings_within([0.0, f64::INFINITY])
    }

    pub(crate) fn warnings_within(&self, range_hz: [f64; 2]) -> Vec<String> {
        let named = |warning: &String| format!("{}: {warning}", self.origin.name);
        let lines = CoherentLine::warning(self.lines_within(range_hz), &self.settings.grid);
        let [release, lines] = [&self.release_check, &lines].map(|warning| warning.as_ref().map(named));
        let null_run = self.origin.null_run.then(|| named(&NULL_RUN_NOTE.to_owned()));
        [null_run, self.scale_warning(), release, self.line_warning(), lines].into_iter().flatten().collect()
    }

    fn lines_within(&self, [low_hz, high_hz]: [f64; 2]) -> &[CoherentLine] {
        let bins = self.settings.grid.bins_within(low_hz, high_hz);
        let [first, end] =
            [bins.start, bins.end].map(|bin| self.lines.partition_point(|line| line.bin < bin));
        &self.lines[first..end.max(first)]
    }

    /// A warning, if narrow lines hold so much of the power that they decide the map.
    pub fn line_warning(&self) -> Option<String> {
        let (name, percent) = (&self.origin.name, 100.0 * self.line_share);
        let advice = "they are probably instrumental, and want a notch list";
        (percent > 10.0).then(|| format!("{name}: narrow lines hold {percent:.0}% of the power; {advice}"))
    }

    /// A warning, if the weights are not those of calibrated strain.
    pub fn scale_warning(&self) -> Option<String> {
        let largest = self.weight_spectrum.scale / self.settings.weight_factor() / self.segments.len() as f64;
        FoldedSettings::scale_warning(largest).map(|warning| format!("{}: {warning}", self.origin.name))
    }

    /// Checks that `wanted` removes the same bins as the digest's own notches, from `low_hz` to `high_hz`.
    pub(crate) fn check_notches(&self, wanted: &Notches, [low_hz, high_hz]: [f64; 2]) -> Result<()> {
        let grid = &self.settings.grid;
        let (applied, wanted) = (self.notches.removed_bins(grid), wanted.removed_bins(grid));
        let covered = self.bins();
        ensure_setting!(
            grid.bins_within(low_hz, high_hz)
                .all(|bin| applied[bin] == wanted[bin] || !covered.contains(&bin)),
            "this digest was made with other notches, which cannot be changed now; keep them, or use the folded file"
        );
        Ok(())
    }

    /// The bins that it covers.
    pub(crate) fn bins(&self) -> Range<usize> {
        self.bins_of(0..self.panels.len())
    }

    /// The bins of a run of panels.
    pub(crate) fn bins_of(&self, panels: Range<usize>) -> Range<usize> {
        self.edge(panels.start)..self.edge(panels.end)
    }

    /// The run of panels whose ends are nearest to those of `bins`.
    pub(crate) fn panels_nearest(&self, bins: Range<usize>) -> Range<usize> {
        let nearest = |bin: usize| {
            (0..=self.panels.len()).min_by_key(|&index| self.edge(index).abs_diff(bin)).unwrap_or(0)
        };
        nearest(bins.start)..nearest(bins.end)
    }

    /// W in a run of panels.
    pub(crate) fn weights(&self, panels: Range<usize>) -> NodeValues {
        self.node_values(panels, |panel| panel.weight_nodes, |segment| (&segment.weights, None))
    }

    /// W·C in a run of panels.
    pub(crate) fn data(&self, panels: Range<usize>) -> NodeValues {
        self.node_values(
            panels,
            |panel| panel.data_nodes,
            |segment| (&segment.data[0], Some(&segment.data[1])),
        )
    }

    fn edge(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.panels[0].bins.start, |before| self.panels[before].bins.end)
    }

    fn node_values(
        &self,
        panels: Range<usize>,
        nodes: fn(&Panel) -> usize,
        parts: fn(&DigestSegment) -> (&Scaled, Option<&Scaled>),
    ) -> NodeValues {
        let first: usize = self.panels[..panels.start].iter().map(nodes).sum();
        let frequencies_hz: Vec<f64> = self.panels[panels]
            .iter()
            .flat_map(|panel| panel.nodes_hz(&self.settings.grid, nodes(panel)))
            .collect();
        let matrix = |rows: Vec<&Scaled>| {
            let mut matrix = Mat::zeros(rows.len(), frequencies_hz.len());
            // A few rows at a time, so that both what is read and what is written stay in the cache.
            for block in crate::parallel::blocks(rows.len(), 32) {
                for column in 0..frequencies_hz.len() {
                    let values = &mut matrix.col_as_slice_mut(column)[block.clone()];
                    values
                        .iter_mut()
                        .zip(&rows[block.clone()])
                        .for_each(|(value, row)| *value = row.get(first + column));
                }
            }
            matrix
        };
        NodeValues {
            pair: self.settings.pair,
            angles: self.segments.iter().map(|segment| SiderealAngle::at_gps(segment.gps_time)).collect(),
            harmonics: None,
            real: matrix(self.segments.iter().map(|segment| parts(segment).0).collect()),
            imaginary: self
                .segments
                .iter()
                .map(|segment| parts(segment).1)
                .collect::<Option<_>>()
                .map(matrix),
            frequencies_hz,
        }
    }
}
