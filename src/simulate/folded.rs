//! Simulated folded data at full resolution, made a tile at a time.

use std::ops::Range;

use faer::Mat;
use num_complex::Complex64;

use super::expected::expected_csd;
use super::{Pattern, SimulatedPair};
use crate::Result;
use crate::data::{FoldedData, FoldedSettings, Panel, PanelMatrices};
use crate::detector::{SIDEREAL_DAY_S, SiderealAngle};
use crate::mapping::product;
use crate::random::{Purpose, Random};

/// In 2008, when no run of the advanced detectors can be mistaken for it.
const START_GPS: f64 = 900_000_000.0;

pub(crate) struct SimulatedFolded<'a> {
    pair: &'a SimulatedPair,
    gps_times: Vec<f64>,
    /// Each segment's share of the observing time.
    shares: Vec<f64>,
    panels: Vec<Panel>,
    matrices: PanelMatrices,
    /// ⟨C⟩ for H = 1 at the panels' nodes.
    at_nodes: Mat<Complex64>,
    /// The sky's ∫P dΘ·H in each bin.
    powers: Vec<f64>,
    /// The seed, and a number that sets this pair's noise apart from the others'.
    noise: Option<(u64, usize)>,
}

impl<'a> SimulatedFolded<'a> {
    pub(crate) fn new(
        pair: &'a SimulatedPair,
        pattern: &Pattern,
        power: impl Fn(f64) -> f64,
        noise: Option<(u64, usize)>,
    ) -> Self {
        let FoldedSettings { grid, stride_s, .. } = pair.settings;
        let segments = (SIDEREAL_DAY_S / stride_s).ceil() as usize;
        let gps_times: Vec<f64> = (0..segments)
            .map(|segment| START_GPS + SIDEREAL_DAY_S * segment as f64 / segments as f64)
            .collect();
        let angles: Vec<_> = gps_times.iter().map(|&time| SiderealAngle::at_gps(time)).collect();
        let panels = pair.panels(0..grid.bins);
        let nodes_hz: Vec<f64> =
            panels.iter().flat_map(|panel| panel.nodes_hz(&grid, panel.data_nodes)).collect();
        Self {
            pair,
            shares: angles.iter().map(|&angle| pair.duty.at(angle) / segments as f64).collect(),
            matrices: PanelMatrices::new(&panels),
            at_nodes: expected_csd(pattern, pair.settings.pair, &angles, &nodes_hz),
            powers: (0..grid.bins).map(|bin| power(grid.frequency_hz(bin))).collect(),
            gps_times,
            panels,
            noise,
        }
    }

    fn weight(&self, segment: usize, bin: usize) -> f64 {
        self.shares[segment] * self.pair.weight_spectrum[bin]
    }

    /// C in every bin of a segment. It is made whole, so that the noise does not depend on the tiling.
    fn segment(&self, segment: usize) -> Vec<Complex64> {
        let mut csd = Vec::with_capacity(self.powers.len());
        let mut first_node = 0;
        for panel in &self.panels {
            let at_node = |node: usize| self.at_nodes[(segment, first_node + node)];
            let parts =
                Mat::from_fn(panel.data_nodes, 2, |node, part| [at_node(node).re, at_node(node).im][part]);
            let in_bins = product(self.matrices.get(panel, panel.data_nodes), parts.as_ref());
            let parts = in_bins.col_as_slice(0).iter().zip(in_bins.col_as_slice(1));
            csd.extend(
                parts
                    .zip(&self.powers[panel.bins.clone()])
                    .map(|((&re, &im), power)| Complex64::new(re, im) * power),
            );
            first_node += panel.data_nodes;
        }
        if let Some((seed, index)) = self.noise {
            let mut random = Random::new(seed, Purpose::DataNoise, (index as u64) << 32 | segment as u64);
            for (bin, value) in csd.iter_mut().enumerate() {
                let weight = self.weight(segment, bin);
                if weight > 0.0 {
                    *value += Complex64::new(random.normal(), random.normal()) / weight.sqrt();
                }
            }
        }
        csd
    }
}

impl FoldedData for SimulatedFolded<'_> {
    fn settings(&self) -> &FoldedSettings {
        &self.pair.settings
    }

    fn gps_times(&self) -> &[f64] {
        &self.gps_times
    }

    fn read_csd(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        values.clear();
        segments.for_each(|segment| values.extend_from_slice(&self.segment(segment)[bins.clone()]));
        Ok(())
    }

    fn read_sigma_sq_inv(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        let scale = self.pair.settings.weight_factor().recip();
        values.clear();
        segments.for_each(|segment| values.extend(bins.clone().map(|bin| scale * self.weight(segment, bin))));
        Ok(())
    }
}
