//! The JSON header of a digest. Its fields are spelled out here, so that no change to another type can
//! change the format.

use serde::{Deserialize, Serialize};

use super::{CHECKSUM_BYTES, PREFIX_BYTES};
use crate::Result;
use crate::data::{CoherentLine, ContentHash, Digest, FoldedSettings, FrequencyGrid, MAX_SEGMENTS, Panel};
use crate::detector::Pair;
use crate::error::ensure_data;

/// More would take the header past its limit.
const MAX_SPANS: usize = 1_000_000;

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub(super) name: String,
    pub(super) blake3: ContentHash,
    pub(super) simulated: bool,
    pair: Pair,
    first_hz: f64,
    step_hz: f64,
    pub(super) bins: usize,
    stride_s: f64,
    window_factor: f64,
    bias: f64,
    pub(super) tolerance: f64,
    pub(super) line_share: f64,
    pub(super) segments: usize,
    pub(super) notches: Vec<[f64; 2]>,
    /// The first bin, the bin after the last, the nodes for W and the nodes for W·C.
    panels: Vec<[usize; 4]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) spans_gps: Vec<[f64; 2]>,
    /// The frequency of each coherent line, and its size in σ.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lines: Vec<[f64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) release_check: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) null_run: bool,
}

impl Header {
    pub(super) fn of(digest: &Digest) -> Self {
        let FoldedSettings { pair, grid, stride_s, window_factor, bias } = digest.settings;
        let row = |panel: &Panel| [panel.bins.start, panel.bins.end, panel.weight_nodes, panel.data_nodes];
        Self {
            name: digest.origin.name.clone(),
            blake3: digest.origin.blake3,
            simulated: digest.origin.simulated,
            null_run: digest.origin.null_run,
            pair,
            first_hz: grid.first_hz,
            step_hz: grid.step_hz,
            bins: grid.bins,
            stride_s,
            window_factor,
            bias,
            tolerance: digest.tolerance,
            line_share: digest.line_share,
            lines: digest.lines.iter().map(|line| [grid.frequency_hz(line.bin), line.sigmas]).collect(),
            release_check: digest.release_check.clone(),
            segments: digest.segments.len(),
            notches: digest.notches.intervals().to_vec(),
            panels: digest.panels.iter().map(row).collect(),
            spans_gps: if digest.spans_gps.len() <= MAX_SPANS {
                digest.spans_gps.clone()
            } else {
                Vec::new()
            },
        }
    }

    /// Checks all that later code relies on, and that bounds the sizes.
    pub(super) fn check(&self) -> Result<()> {
        let settings = self.settings();
        settings.check()?;
        let Self { segments, tolerance, line_share, .. } = *self;
        ensure_data!(
            (1..=MAX_SEGMENTS).contains(&segments),
            "{segments} segments are not from 1 to {MAX_SEGMENTS}"
        );
        ensure_data!(tolerance > 0.0 && tolerance < 1.0, "the tolerance is {tolerance:e}");
        ensure_data!(line_share >= 0.0, "the share of lines is {line_share:e}");
        let mut edge = self.panels.first().map_or(self.bins, |[start, ..]| *start);
        ensure_data!(
            edge < self.bins && settings.grid.frequency_hz(edge) > 0.0,
            "the panels have no proper start"
        );
        for (index, &[start, end, weight_nodes, data_nodes]) in self.panels.iter().enumerate() {
            ensure_data!(
                start == edge
                    && (start..=self.bins).contains(&end)
                    && [weight_nodes, data_nodes].iter().all(|nodes| (1..=end - start).contains(nodes)),
                "panel {index} is impossible"
            );
            edge = end;
        }
        let lines = self.lines();
        ensure_data!(
            lines.iter().all(|line| line.bin < self.bins)
                && lines.is_sorted_by(|low, high| low.bin < high.bin),
            "its lines are impossible"
        );
        Ok(())
    }

    pub(super) fn lines(&self) -> Vec<CoherentLine> {
        let bin = |hertz: f64| ((hertz - self.first_hz) / self.step_hz).round() as usize;
        self.lines.iter().map(|&[hertz, sigmas]| CoherentLine { bin: bin(hertz), sigmas }).collect()
    }

    pub(super) fn settings(&self) -> FoldedSettings {
        let Self { pair, first_hz, step_hz, bins, stride_s, window_factor, bias, .. } = *self;
        FoldedSettings {
            pair,
            grid: FrequencyGrid { first_hz, step_hz, bins },
            stride_s,
            window_factor,
            bias,
        }
    }

    pub(super) fn panels(&self) -> Vec<Panel> {
        let panel = |&[start, end, weight_nodes, data_nodes]: &[usize; 4]| Panel {
            bins: start..end,
            weight_nodes,
            data_nodes,
        };
        self.panels.iter().map(panel).collect()
    }

    /// The nodes of all panels, for W and for W·C.
    pub(super) fn nodes(&self) -> [usize; 2] {
        [2, 3].map(|column| self.panels.iter().map(|panel| panel[column]).sum())
    }

    /// The length of the whole file, given that of this header as JSON.
    pub(super) fn file_bytes(&self, json_bytes: usize) -> u64 {
        let scaled = |values: usize| 8 + 4 * values as u64;
        let [weight_nodes, data_nodes] = self.nodes();
        let segment = 8 + scaled(weight_nodes) + 2 * scaled(data_nodes);
        (PREFIX_BYTES + json_bytes + CHECKSUM_BYTES) as u64
            + scaled(self.bins)
            + self.segments as u64 * segment
    }
}
