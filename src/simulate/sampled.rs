//! A simulated pair's weights and noise on one grid of times and frequencies.
//!
//! A map's own noise is drawn on its pixels and for its spectrum. Here it is drawn in the data, as a digest would
//! hold it, so it is right in every direction and between any two spectra.

use std::ops::Range;

use faer::Mat;

use super::SimulatedPair;
use super::observing::TOLERANCE;
use crate::Result;
use crate::data::{NodeValues, PanelMatrices, chebyshev};
use crate::mapping::{AMPLITUDE_HARMONICS, phase_harmonics, product, symmetric_eigenpairs};
use crate::random::Random;

impl SimulatedPair {
    /// W·`factor` in `bins`, at `nodes_hz` and at so many times that a plain sum against two overlap functions is
    /// exact. The times are the same for all `bins`.
    pub(crate) fn sampled_weights(
        &self,
        bins: Range<usize>,
        factor: impl Fn(f64) -> f64,
        nodes_hz: &[f64],
    ) -> NodeValues {
        let (frequencies_hz, weights) = self.at_nodes(bins, factor);
        let shares = chebyshev::lagrange_matrix(&frequencies_hz, nodes_hz);
        let moved = |node: usize| {
            shares.col_as_slice(node).iter().zip(&weights).map(|(share, weight)| share * weight).sum()
        };
        let weights: Vec<f64> = (0..nodes_hz.len()).map(moved).collect();
        let weights =
            self.over_the_day(nodes_hz.to_vec(), &weights, self.harmonics_of_two_overlaps().div_ceil(2));
        NodeValues { harmonics: Some(self.duty.degree()), ..weights }
    }

    /// W·`factor`·C for noise alone, on the grid of [`Self::sampled_weights`]. The factor must be smooth; the same
    /// `random` gives the same C whatever it is.
    pub(crate) fn sampled_noise(
        &self,
        bins: Range<usize>,
        factor: impl Fn(f64) -> f64,
        nodes_hz: &[f64],
        mut random: Random,
    ) -> Result<NodeValues> {
        let (grid, panels) = (&self.settings.grid, self.panels(bins));
        let matrices = PanelMatrices::new(&panels);
        // Row by row: what one unit of white noise adds at each of the nodes.
        let mut rows = Mat::zeros(panels.iter().map(|panel| panel.data_nodes).sum(), nodes_hz.len());
        let mut first_row = 0;
        for panel in &panels {
            let (count, own_hz) = (panel.data_nodes, panel.nodes_hz(grid, panel.data_nodes));
            // Re C and Im C have the variance 1/W, so Σ_f W·C·L_k has the covariance Σ_f W·L_k·L_l.
            let (lagrange, weights) = (matrices.get(panel, count), &self.weight_spectrum[panel.bins.clone()]);
            let weighted =
                Mat::from_fn(weights.len(), count, |bin, node| weights[bin] * lagrange[(bin, node)]);
            let (values, vectors) = symmetric_eigenpairs(product(lagrange.transpose(), weighted.as_ref()))?;
            // The symmetric root does not depend on the eigenvectors' signs.
            let scaled = Mat::from_fn(count, count, |mode, node| {
                values[mode].max(0.0).sqrt() * vectors[(node, mode)] * factor(own_hz[node])
            });
            let root = product(vectors.as_ref(), scaled.as_ref());
            let moved = product(root.as_ref(), chebyshev::lagrange_matrix(&own_hz, nodes_hz).as_ref());
            rows.subrows_mut(first_row, count).copy_from(moved);
            first_row += count;
        }
        let day = self.over_the_day(vec![0.0], &[1.0], self.harmonics_of_two_overlaps().div_ceil(2));
        let spreads: Vec<f64> = day.real.col_as_slice(0).iter().map(|share| share.sqrt()).collect();
        let [real, imaginary] = [(); 2].map(|()| {
            let white = Mat::from_fn(spreads.len(), rows.nrows(), |time, _| spreads[time] * random.normal());
            product(white.as_ref(), rows.as_ref())
        });
        Ok(NodeValues {
            harmonics: None,
            frequencies_hz: nodes_hz.to_vec(),
            real,
            imaginary: Some(imaginary),
            ..day
        })
    }

    /// The highest harmonic of the day in W·γ*·γ.
    fn harmonics_of_two_overlaps(&self) -> usize {
        let (top, delay_s) =
            ([(self.settings.grid.last_hz(), 1.0)], 2.0 * self.settings.pair.turning_delay_s());
        self.duty.degree() + 2 * AMPLITUDE_HARMONICS + phase_harmonics(&top, delay_s, TOLERANCE)
    }
}
