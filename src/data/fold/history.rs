//! What a fold remembers of each segment and gate, since its sums forget when things happened.

use num_complex::Complex64;

use super::cut::Verdict;
use super::gates::Gate;
use super::recipe::{INDEPENDENT_SHARE, Recipe};
use crate::detector::{Pair, isotropic_response};

/// The frequency at which a segment's power is quoted.
pub(crate) const REFERENCE_HZ: f64 = 25.0;

/// One segment's estimate of an isotropic background with α = 0, from the bins outside the notches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SegmentEstimate {
    pub(crate) centre_gps: f64,
    /// The strain power of the whole sky at [`REFERENCE_HZ`].
    pub(crate) power: f64,
    /// Its error, taken alone. Overlapping segments add as if it were larger.
    pub(crate) sigma: f64,
    pub(crate) verdict: Verdict,
}

/// The history of one pair.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Each segment that came as far as the Δσ cut.
    pub(crate) segments: Vec<SegmentEstimate>,
    /// For each detector, the gates in the segments that were tried.
    pub(crate) gates: [Vec<Gate>; 2],
}

impl History {
    pub(super) fn extend(&mut self, other: &Self) {
        self.segments.extend(&other.segments);
        self.gates.iter_mut().zip(&other.gates).for_each(|(gates, more)| gates.extend(more));
    }

    /// Puts all in order of time, with each gate once.
    pub(super) fn sorted(mut self) -> Self {
        self.segments.sort_by(|a, b| a.centre_gps.total_cmp(&b.centre_gps));
        Self { gates: self.gates.map(Gate::join), ..self }
    }
}

/// Turns a pair's segments into [`SegmentEstimate`]s.
pub(super) struct Estimator {
    /// ⟨C⟩ in each bin for unit power, and zero in a notch.
    responses: Vec<f64>,
    weight_factor: f64,
}

impl Estimator {
    pub(super) fn new(recipe: &Recipe, pair: Pair) -> Self {
        let response = |(bin, &is_notched): (usize, &bool)| {
            let hertz = recipe.grid.frequency_hz(bin);
            if is_notched { 0.0 } else { isotropic_response(pair, hertz) * (hertz / REFERENCE_HZ).powi(-3) }
        };
        Self {
            responses: recipe.notched.iter().enumerate().map(response).collect(),
            weight_factor: recipe.settings(pair).weight_factor() / INDEPENDENT_SHARE,
        }
    }

    /// The power and its σ. `weights` are 1/(P₁P₂).
    pub(super) fn estimate(&self, csd: &[Complex64], weights: &[f64]) -> (f64, f64) {
        let (mut data, mut information) = (0.0, 0.0);
        for ((csd, weight), response) in csd.iter().zip(weights).zip(&self.responses) {
            data += weight * response * csd.re;
            information += weight * response * response;
        }
        (data / information, (self.weight_factor * information).powf(-0.5))
    }
}
