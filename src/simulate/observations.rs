//! What maps are made from: digests, or a simulated network.

use std::ops::Range;
use std::sync::Arc;

use super::SimulatedPair;
use crate::data::{Band, Digest, FrequencyGrid, NodeValues, widest};
use crate::error::ensure_data;
use crate::{Result, parallel};

#[derive(Clone)]
pub(crate) enum Observations {
    Digests(Vec<Arc<Digest>>),
    Simulated(Arc<[SimulatedPair]>),
}

impl Observations {
    /// The bins of each data set, with the sum of its weights in each.
    pub(crate) fn weight_spectra(&self) -> Vec<(&FrequencyGrid, Vec<f64>)> {
        let weights: Vec<_> = match self {
            Self::Digests(digests) => digests.iter().map(|digest| digest.weight_spectrum.values()).collect(),
            Self::Simulated(pairs) => pairs.iter().map(|pair| pair.weight_spectrum.clone()).collect(),
        };
        self.grids().into_iter().zip(weights).collect()
    }

    /// The lowest and the highest frequency of any data set.
    pub(crate) fn covered_hz(&self) -> [f64; 2] {
        widest(self.parts(|grid| 0..grid.bins))
    }

    /// The bins of each data set.
    pub(crate) fn grids(&self) -> Vec<&FrequencyGrid> {
        match self {
            Self::Digests(digests) => digests.iter().map(|digest| &digest.settings.grid).collect(),
            Self::Simulated(pairs) => pairs.iter().map(|pair| &pair.settings.grid).collect(),
        }
    }

    /// The centres of the lowest and the highest bin that `band` takes from any data set.
    pub(crate) fn range_hz(&self, band: Band) -> Result<[f64; 2]> {
        let parts = self.parts(|grid| band.bins(grid));
        ensure_data!(
            !parts.is_empty(),
            "the frequency range is empty: there are no data from {} to {} Hz",
            band.low_hz,
            band.high_hz
        );
        Ok(widest(parts))
    }

    /// W·`factor` of each data set, for a smooth factor.
    pub(crate) fn weights(&self, band: Band, factor: impl Fn(f64) -> f64 + Sync) -> Vec<NodeValues> {
        match self {
            Self::Digests(digests) => parallel::map(panels_in(digests, band), |(digest, panels)| {
                digest.weights(panels).weighted_by(&factor)
            }),
            Self::Simulated(pairs) => parallel::map(pairs.iter(), |pair| {
                pair.weights(band.bins(&pair.settings.grid), |_| 1.0).weighted_by(&factor)
            }),
        }
    }

    /// W·C·`factor` of each data set. A simulated network has no data of its own.
    pub(crate) fn data(&self, band: Band, factor: impl Fn(f64) -> f64 + Sync) -> Option<Vec<NodeValues>> {
        let Self::Digests(digests) = self else { return None };
        Some(parallel::map(panels_in(digests, band), |(digest, panels)| {
            digest.data(panels).weighted_by(&factor)
        }))
    }

    /// For each data set that has any of the `wanted` bins, the frequencies of its first and last.
    fn parts(&self, wanted: impl Fn(&FrequencyGrid) -> Range<usize>) -> Vec<[f64; 2]> {
        let ends = |grid: &FrequencyGrid, bins: Range<usize>| {
            (!bins.is_empty()).then(|| [grid.frequency_hz(bins.start), grid.frequency_hz(bins.end - 1)])
        };
        let of_digest = |digest: &Arc<Digest>| {
            let grid = &digest.settings.grid;
            ends(grid, digest.bins_of(digest.panels_nearest(wanted(grid))))
        };
        match self {
            Self::Digests(digests) => digests.iter().filter_map(of_digest).collect(),
            Self::Simulated(_) => {
                self.grids().into_iter().filter_map(|grid| ends(grid, wanted(grid))).collect()
            }
        }
    }
}

fn panels_in(digests: &[Arc<Digest>], band: Band) -> impl Iterator<Item = (&Digest, Range<usize>)> {
    digests
        .iter()
        .map(move |digest| (digest.as_ref(), digest.panels_nearest(band.bins(&digest.settings.grid))))
}
