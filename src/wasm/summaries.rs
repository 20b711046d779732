//! What both modules work out for the page.

use super::shapes::{self, DigestFacts, Layers, Values};
use crate::data::Digest;
use crate::estimate::log_steps;
use crate::job::{Input, MapReport};

const CURVE_STEPS: usize = 80;

pub(super) fn digest_facts(digest: &Digest, notes: Vec<String>) -> DigestFacts {
    let removed = digest.notches().removed_bins(&digest.settings().grid);
    DigestFacts {
        input: Input::of_digest(digest),
        segments: digest.segment_count(),
        range_hz: digest.range_hz(),
        notched_bins: removed.into_iter().filter(|&removed| removed).count(),
        lines: digest.coherent_lines().intervals().to_vec(),
        notes,
    }
}

pub(super) fn shown_map(MapReport { summary, layers, eigenvalues, .. }: MapReport) -> shapes::MapReport {
    shapes::MapReport { summary, layers: Layers(layers), eigenvalues: Values(eigenvalues) }
}

/// A function at frequencies that are evenly spaced in their logarithm.
pub(super) fn curve(range_hz: [f64; 2], omega: impl Fn(f64) -> f64) -> Vec<[f64; 2]> {
    log_steps(range_hz, CURVE_STEPS).map(|f| [f, omega(f)]).collect()
}
