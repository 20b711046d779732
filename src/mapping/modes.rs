//! The eigenmodes of the Fisher matrix, and the maps that are sums over them.

use std::f64::consts::FRAC_1_SQRT_2;

use faer::{ColRef, Mat, MatRef};

use super::times::product;
use super::{FisherMatrix, Parity, Precision, symmetric_eigenpairs};
use crate::error::{ensure_data, ensure_setting};
use crate::sky::{Nside, SkyMap};
use crate::{Progress, Result, Stage, parallel};

/// Eigenvalues below this share of the largest are within the error of the Fisher matrix's sums.
const SMALLEST_EIGENVALUE: f64 = 1e-9;

/// v·x of a map x for every eigenmode v, from the best measured to the worst.
#[derive(Clone, Debug)]
pub(crate) struct Amplitudes(pub(crate) Vec<f64>);

impl std::ops::Deref for Amplitudes {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

/// The eigenpairs (λ, v) of a Fisher matrix Γ, from the best measured pattern on the sky to the worst.
pub struct Eigenmodes {
    parity: Parity,
    /// The even and the odd block's eigenvectors, by falling eigenvalue.
    vectors: Vec<Mat<f64>>,
    /// The eigenvalues of both blocks, falling.
    values: Vec<f64>,
    /// Which block each of `values` is from.
    blocks: Vec<usize>,
    pub(crate) precision: Precision,
}

impl Eigenmodes {
    /// Solves for them, which takes four times the matrix's memory.
    pub fn new(fisher: FisherMatrix, progress: Progress) -> Result<Self> {
        let steps = progress.start(Stage::Eigenmodes, fisher.blocks.len())?;
        let solved = parallel::try_map(fisher.blocks, |block| {
            let solved = symmetric_eigenpairs(block)?;
            steps.advance(1)?;
            Ok(solved)
        })?;
        let (block_values, vectors): (Vec<_>, Vec<_>) = solved.into_iter().unzip();
        let mut ranked: Vec<(f64, usize)> =
            (0..2).flat_map(|block| block_values[block].iter().map(move |&value| (value, block))).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ensure_data!(ranked[0].0 > 0.0, "the data have no weight in this frequency range");
        let (values, blocks) = ranked.into_iter().unzip();
        Ok(Self { parity: fisher.parity, vectors, values, blocks, precision: fisher.precision })
    }

    /// The resolution.
    pub fn nside(&self) -> Nside {
        self.parity.nside
    }

    /// The eigenvalues, falling. Rounding can make the last ones slightly negative.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The eigenvector of `values()[mode]`, of unit length and either sign.
    pub fn vector(&self, mode: usize) -> Result<SkyMap> {
        ensure_setting!(mode < self.values.len(), "there is no mode {mode}");
        Ok(self.map((0..=mode).map(|index| f64::from(index == mode))))
    }

    /// The maximum-likelihood sky for a `dirty` map and its standard deviation, over the modes whose eigenvalues are
    /// at least `threshold` times the largest.
    pub fn deconvolve(&self, dirty: &SkyMap, threshold: f64) -> Result<[SkyMap; 2]> {
        let (own, given) = (self.nside(), dirty.nside());
        ensure_setting!(own == given, "the dirty map has nside {given}, and the eigenmodes have nside {own}");
        ensure_setting!(
            0.0 < threshold && threshold <= 1.0,
            "the threshold must be above 0 and at most 1, not {threshold}"
        );
        let kept = self.above(threshold);
        Ok([kept.clean_map(&self.amplitudes(dirty)), kept.sigma_map()])
    }

    /// The threshold below which eigenvalues are mostly numerical error, judged by the most negative one.
    pub(crate) fn error_floor(&self) -> f64 {
        (-10.0 * self.values[self.values.len() - 1] / self.values[0]).max(0.0)
    }

    /// The smallest share of the largest eigenvalue that is exact enough to divide by.
    pub(crate) fn exact_floor(&self) -> f64 {
        SMALLEST_EIGENVALUE.max(self.error_floor())
    }

    /// The modes above [`Self::exact_floor`].
    pub(crate) fn exact(&self) -> KeptModes<'_> {
        self.above(self.exact_floor())
    }

    /// The modes with λ ≥ `threshold`·λ_max.
    pub(crate) fn above(&self, threshold: f64) -> KeptModes<'_> {
        KeptModes {
            modes: self,
            count: self.values.partition_point(|&value| value >= threshold * self.values[0]),
        }
    }

    /// Every mode with a positive eigenvalue.
    pub(crate) fn all(&self) -> KeptModes<'_> {
        KeptModes { modes: self, count: self.values.partition_point(|&value| value > 0.0) }
    }

    pub(crate) fn amplitudes(&self, map: &SkyMap) -> Amplitudes {
        let parts = self.parity.split(map.values());
        let mut by_block =
            [0, 1].map(|block| times_vector(self.vectors[block].transpose(), &parts[block]).into_iter());
        Amplitudes(self.blocks.iter().filter_map(|&block| by_block[block].next()).collect())
    }

    /// Σ v·amplitude over the first modes.
    pub(crate) fn map(&self, amplitudes: impl IntoIterator<Item = f64>) -> SkyMap {
        let by_block = self.by_block(amplitudes);
        self.parity.join([0, 1].map(|block| {
            times_vector(self.vectors[block].subcols(0, by_block[block].len()), &by_block[block])
        }))
    }

    fn by_block(&self, values: impl IntoIterator<Item = f64>) -> [Vec<f64>; 2] {
        let mut by_block = [Vec::new(), Vec::new()];
        values.into_iter().zip(&self.blocks).for_each(|(value, &block)| by_block[block].push(value));
        by_block
    }
}

/// The best measured modes, on which Γ is inverted. Data come as the `amplitudes` of the dirty map.
#[derive(Clone, Copy)]
pub(crate) struct KeptModes<'a> {
    pub(crate) modes: &'a Eigenmodes,
    pub(crate) count: usize,
}

impl<'a> KeptModes<'a> {
    /// The maximum-likelihood sky, P̂ = Γ⁺X = Σ v (v·X)/λ (eq. 25 of the paper).
    pub(crate) fn clean_map(self, dirty: &Amplitudes) -> SkyMap {
        self.filter(dirty, |value| 1.0 / value)
    }

    /// The clean map's standard deviation, σ = √(Σ v²/λ) (eq. 32).
    pub(crate) fn sigma_map(self) -> SkyMap {
        let mut variances = vec![0.0; self.modes.parity.antipodes.len()];
        for (vectors, values) in self.blocks() {
            for (vector, value) in vectors.col_iter().zip(values) {
                let inverse = 0.5 / value;
                variances.iter_mut().zip(vector.iter()).for_each(|(sum, part)| *sum += part * part * inverse);
            }
        }
        self.modes.parity.map(|pixel, _| variances[pixel].sqrt())
    }

    /// The whitened map, Γ^(−1/2)·X = Σ v (v·X)/√λ. Eq. 31 has P̂ in place of X, which leaves it a unit.
    pub(crate) fn snr_map(self, dirty: &Amplitudes) -> SkyMap {
        self.filter(dirty, |value| 1.0 / value.sqrt())
    }

    /// Σ v·amplitude·gain(λ).
    pub(crate) fn filter(self, amplitudes: &Amplitudes, gain: impl Fn(f64) -> f64) -> SkyMap {
        self.modes.map(
            self.values().iter().zip(amplitudes.iter()).map(|(&value, amplitude)| amplitude * gain(value)),
        )
    }

    /// v·x for each kept mode (rows) and each of `count` maps, whose values are `value(pixel, map)`.
    pub(crate) fn amplitudes_of_all(
        self,
        count: usize,
        value: impl Fn(usize, usize) -> f64 + Sync,
    ) -> Mat<f64> {
        let antipodes = &self.parity().antipodes;
        let by_block = parallel::map(self.blocks().into_iter().zip([1.0, -1.0]), |((vectors, _), sign)| {
            let part =
                |pixel: usize, map| FRAC_1_SQRT_2 * (value(pixel, map) + sign * value(antipodes[pixel], map));
            product(vectors.transpose(), Mat::from_fn(antipodes.len(), count, part).as_ref())
        });
        let mut rows = [by_block[0].row_iter(), by_block[1].row_iter()];
        let rows: Vec<_> =
            self.modes.blocks[..self.count].iter().filter_map(|&block| rows[block].next()).collect();
        Mat::from_fn(self.count, count, |mode, map| rows[mode][map])
    }

    pub(crate) fn values(self) -> &'a [f64] {
        &self.modes.values[..self.count]
    }

    pub(crate) fn parity(self) -> &'a Parity {
        &self.modes.parity
    }

    /// The eigenvectors and eigenvalues of the even and of the odd block.
    pub(crate) fn blocks(self) -> [(MatRef<'a, f64>, Vec<f64>); 2] {
        let [even, odd] = self.modes.by_block(self.values().iter().copied());
        [(0, even), (1, odd)]
            .map(|(block, values)| (self.modes.vectors[block].subcols(0, values.len()), values))
    }
}

fn times_vector(matrix: MatRef<f64>, vector: &[f64]) -> Vec<f64> {
    product(matrix, ColRef::from_slice(vector).as_mat()).col_as_slice(0).to_vec()
}
