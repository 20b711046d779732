//! The coherence of a pair over a whole fold, and the lines in it.

use std::ops::Range;

use super::noise::NoiseModel;
use crate::data::{BinSums, CoherentLine, DigestPlan, FoldedData, Reader, Tile};
use crate::{Progress, Result};

#[derive(Default)]
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the program plots it"))]
pub(crate) struct Coherence {
    /// |⟨C⟩|²/(P₁P₂) in each bin of the grid.
    pub(crate) values: Vec<f64>,
    /// Its mean in noise: 1 over the effective number of averages.
    pub(crate) of_noise: f64,
    pub(crate) lines: Vec<CoherentLine>,
}

impl Coherence {
    /// `segments` went into `folded`.
    pub(super) fn new(
        folded: &dyn FoldedData,
        segments: u64,
        noise: &NoiseModel,
        progress: Progress,
    ) -> Result<Self> {
        let (bins, factor) = (folded.settings().grid.bins, folded.settings().weight_factor());
        let reader = Reader::new(folded, &DigestPlan::default())?;
        let sum_rows = |rows: Range<usize>, tile: &mut Tile| {
            let mut sums = BinSums::new(bins);
            for row in rows {
                folded.read_tile(row..row + 1, 0..bins, tile)?;
                for (bin, (csd, stored)) in tile.csd.iter().zip(&tile.sigma_sq_inv).enumerate() {
                    let data = csd * (factor * stored);
                    sums.weight[bin] += factor * stored;
                    sums.data[0][bin] += data.re;
                    sums.data[1][bin] += data.im;
                    sums.squares[bin] += data.norm_sqr();
                }
            }
            Ok(sums)
        };
        let mut sums = BinSums::new(bins);
        reader.for_each_task(progress, sum_rows, |part| sums.add(part))?;
        let of_noise = noise.variance_of_a_bin() / segments as f64;
        let value = |bin: usize| match sums.weight[bin] {
            0.0 => 0.0,
            weight => weight / (factor * segments as f64) * sums.mean(bin).norm_sqr(),
        };
        Ok(Self { values: (0..bins).map(value).collect(), of_noise, lines: CoherentLine::find_all(&sums) })
    }
}
