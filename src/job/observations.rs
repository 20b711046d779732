//! What a job's maps are made from: digests, or a simulated network.

use std::ops::Range;
use std::sync::Arc;

use super::Job;
use super::edges::{Band, adaptive_edges, snap_to_panels, widest};
use crate::data::{Digest, FrequencyGrid, Moments};
use crate::error::ensure_data;
use crate::simulate::SimulatedPair;
use crate::{Result, parallel};

#[derive(Clone)]
pub(super) enum Observations {
    Digests(Vec<Arc<Digest>>),
    Simulated(Arc<[SimulatedPair]>),
}

impl Observations {
    /// Where the job's range and bands begin and end in these data, and a note if an edge had to move.
    pub(super) fn edges(&self, job: &Job) -> Result<(Vec<f64>, Option<String>)> {
        let inner = match (job.adaptive_bands(), self) {
            (None, _) => Vec::new(),
            (Some(count), Self::Simulated(pairs)) => {
                let spectra = pairs.iter().map(|pair| (&pair.settings.grid, pair.weight_spectrum.clone()));
                adaptive_edges(spectra, job.range_hz(), count)?
            }
            (Some(count), Self::Digests(digests)) => {
                let spectra =
                    digests.iter().map(|digest| (&digest.settings.grid, digest.weight_spectrum.values()));
                adaptive_edges(spectra, job.range_hz(), count)?
            }
        };
        let mut edges = job.edges_with(&inner, self.covered_hz())?;
        let note = match self {
            Self::Digests(digests) => snap_to_panels(&mut edges, digests)?,
            Self::Simulated(_) => None,
        };
        Ok((edges, note))
    }

    /// The lowest and the highest frequency of any data set.
    pub(super) fn covered_hz(&self) -> [f64; 2] {
        widest(self.parts(|grid| 0..grid.bins))
    }

    /// The bins of each data set.
    pub(super) fn grids(&self) -> Vec<&FrequencyGrid> {
        match self {
            Self::Digests(digests) => digests.iter().map(|digest| &digest.settings.grid).collect(),
            Self::Simulated(pairs) => pairs.iter().map(|pair| &pair.settings.grid).collect(),
        }
    }

    /// The centres of the lowest and the highest bin that `band` takes from any data set.
    pub(super) fn range_hz(&self, band: Band) -> Result<[f64; 2]> {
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
    pub(super) fn weights(&self, band: Band, factor: impl Fn(f64) -> f64 + Sync) -> Vec<Moments> {
        match self {
            Self::Digests(digests) => parallel::map(panels_in(digests, band), |(digest, panels)| {
                digest.weights(panels).times(&factor)
            }),
            Self::Simulated(pairs) => parallel::map(pairs.iter(), |pair| {
                pair.weights(band.bins(&pair.settings.grid), |_| 1.0).times(&factor)
            }),
        }
    }

    /// W·C·`factor` of each data set. A simulated network has no data of its own.
    pub(super) fn data(&self, band: Band, factor: impl Fn(f64) -> f64 + Sync) -> Option<Vec<Moments>> {
        let Self::Digests(digests) = self else { return None };
        Some(parallel::map(panels_in(digests, band), |(digest, panels)| digest.data(panels).times(&factor)))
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
            Self::Simulated(pairs) => pairs
                .iter()
                .filter_map(|pair| ends(&pair.settings.grid, wanted(&pair.settings.grid)))
                .collect(),
        }
    }
}

fn panels_in(digests: &[Arc<Digest>], band: Band) -> impl Iterator<Item = (&Digest, Range<usize>)> {
    digests
        .iter()
        .map(move |digest| (digest.as_ref(), digest.panels_nearest(band.bins(&digest.settings.grid))))
}
