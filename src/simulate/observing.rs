//! A pair of a simulated network: weights that are a spectrum times a duty cycle.

use std::f64::consts::TAU;
use std::ops::Range;

use faer::{ColRef, Mat};

use super::Pattern;
use super::expected::expected_csd;
use crate::data::{
    FoldedSettings, FrequencyGrid, NodeValues, Notches, Panel, PanelMatrices, chebyshev, cut_panels,
};
use crate::detector::SiderealAngle;
use crate::detector::sensitivity::{DutyCycle, PairSensitivity};
use crate::mapping::{AMPLITUDE_HARMONICS, common_nodes, phase_harmonics, product};

/// Tighter than a digest's, because a simulated sky can be a million times louder than the noise.
pub(super) const TOLERANCE: f64 = 1e-10;

pub(crate) struct SimulatedPair {
    /// Such as `O3_H1L1`.
    #[cfg(feature = "hdf5")]
    pub(crate) name: String,
    pub(crate) settings: FoldedSettings,
    /// Σ_t W for each bin; zero in notches.
    pub(crate) weight_spectrum: Vec<f64>,
    pub(super) duty: DutyCycle,
}

impl SimulatedPair {
    pub(crate) fn new(sensitivity: &PairSensitivity, grid: FrequencyGrid, notches: &Notches) -> Self {
        let weight = |(bin, removed): (usize, bool)| {
            if removed { 0.0 } else { grid.step_hz * sensitivity.weight_density.at(grid.frequency_hz(bin)) }
        };
        Self {
            #[cfg(feature = "hdf5")]
            name: format!("{}_{}", sensitivity.run, sensitivity.pair),
            settings: FoldedSettings { grid, ..FoldedSettings::release(sensitivity.pair) },
            weight_spectrum: notches.removed_bins(&grid).into_iter().enumerate().map(weight).collect(),
            duty: sensitivity.duty.clone(),
        }
    }

    /// W·`factor` in `bins`. The factor is taken at every bin, so it need not be smooth.
    pub(crate) fn weights(&self, bins: Range<usize>, factor: impl Fn(f64) -> f64) -> NodeValues {
        let (frequencies_hz, weights) = self.at_nodes(bins, factor);
        self.over_the_day(frequencies_hz, &weights, self.duty.degree())
    }

    /// W·`factor`·⟨C⟩ in `bins`, for a sky of this pattern with H = 1.
    pub(crate) fn observe(
        &self,
        bins: Range<usize>,
        factor: impl Fn(f64) -> f64,
        pattern: &Pattern,
    ) -> NodeValues {
        let pair = self.settings.pair;
        let (frequencies_hz, weights) = self.at_nodes(bins, factor);
        let sizes: Vec<(f64, f64)> =
            frequencies_hz.iter().copied().zip(weights.iter().map(|weight| weight.abs())).collect();
        let budget = TOLERANCE * sizes.iter().map(|&(_, size)| size).sum::<f64>();
        let of_sky = match pattern {
            Pattern::Isotropic => 0,
            _ => AMPLITUDE_HARMONICS + phase_harmonics(&sizes, pair.turning_delay_s(), budget),
        };
        // ⟨C⟩ is slow to compute, so it is taken at the fewest frequencies that serve for two overlap functions.
        let nodes_hz = common_nodes(&sizes, 2.0 * pair.max_delay_s());
        let shares = chebyshev::lagrange_matrix(&frequencies_hz, &nodes_hz);
        let weights = product(shares.transpose(), ColRef::from_slice(&weights).as_mat());
        let weights = self.over_the_day(nodes_hz, weights.col_as_slice(0), self.duty.degree() + of_sky);
        let csd = expected_csd(pattern, pair, &weights.angles, &weights.frequencies_hz);
        weights.observing(|row, column| csd[(row, column)])
    }

    pub(super) fn panels(&self, bins: Range<usize>) -> Vec<Panel> {
        cut_panels(&self.settings.grid, bins, &[], self.settings.pair, TOLERANCE)
    }

    pub(super) fn at_nodes(&self, bins: Range<usize>, factor: impl Fn(f64) -> f64) -> (Vec<f64>, Vec<f64>) {
        let (grid, panels) = (&self.settings.grid, self.panels(bins));
        let matrices = PanelMatrices::new(&panels);
        let (mut frequencies_hz, mut weights) = (Vec::new(), Vec::new());
        for panel in &panels {
            let weight = |bin: usize| self.weight_spectrum[bin] * factor(grid.frequency_hz(bin));
            let in_bins = Mat::from_fn(panel.bins.len(), 1, |row, _| weight(panel.bins.start + row));
            weights.extend(
                product(matrices.get(panel, panel.weight_nodes).transpose(), in_bins.as_ref())
                    .col_as_slice(0),
            );
            frequencies_hz.extend(panel.nodes_hz(grid, panel.weight_nodes));
        }
        (frequencies_hz, weights)
    }

    /// Spreads a spectrum over just enough times to carry this many harmonics of the day.
    pub(super) fn over_the_day(
        &self,
        frequencies_hz: Vec<f64>,
        weights: &[f64],
        harmonics: usize,
    ) -> NodeValues {
        let times = 2 * harmonics + 1;
        let angles: Vec<_> = (0..times).map(|time| SiderealAngle(TAU * time as f64 / times as f64)).collect();
        let shares: Vec<f64> = angles.iter().map(|&angle| self.duty.at(angle) / times as f64).collect();
        NodeValues {
            pair: self.settings.pair,
            angles,
            harmonics: Some(harmonics),
            frequencies_hz,
            real: Mat::from_fn(times, weights.len(), |time, node| shares[time] * weights[node]),
            imaginary: None,
        }
    }
}
