//! The Fisher matrix, held as its two parity blocks.

use std::f64::consts::FRAC_1_SQRT_2;

use faer::Mat;

use super::Precision;
use crate::sky::{Nside, SkyMap};

/// The basis of maps that are even, and maps that are odd, between opposite directions.
///
/// Opposite directions have the same amplitude and opposite delays, so Γ does not mix the two kinds.
#[derive(Clone, Debug)]
pub(crate) struct Parity {
    pub(crate) nside: Nside,
    /// The antipode of each pixel in the first half of the sky.
    pub(crate) antipodes: Vec<usize>,
}

impl Parity {
    pub(crate) fn new(nside: Nside) -> Self {
        Self { nside, antipodes: (0..nside.pixels() / 2).map(|pixel| nside.antipode(pixel)).collect() }
    }

    /// The even and the odd part of a map: (x_p ± x_−p)/√2.
    pub(crate) fn split(&self, map: &[f64]) -> [Vec<f64>; 2] {
        [1.0, -1.0].map(|sign| {
            let pairs = self.antipodes.iter().enumerate();
            pairs.map(|(pixel, &antipode)| FRAC_1_SQRT_2 * (map[pixel] + sign * map[antipode])).collect()
        })
    }

    /// The map with these even and odd parts.
    pub(crate) fn join(&self, [even, odd]: [Vec<f64>; 2]) -> SkyMap {
        self.map(|pixel, sign| FRAC_1_SQRT_2 * (even[pixel] + sign * odd[pixel]))
    }

    /// The map that has `value(p, 1)` in each pixel p of the first half and `value(p, −1)` opposite.
    pub(crate) fn map(&self, value: impl Fn(usize, f64) -> f64) -> SkyMap {
        SkyMap::from_fn(self.nside, |pixel| {
            let (index, sign) = self.place(pixel);
            value(index, sign)
        })
    }

    /// A pixel's row in the blocks, and its sign in the odd one.
    pub(crate) fn place(&self, pixel: usize) -> (usize, f64) {
        if pixel < self.antipodes.len() { (pixel, 1.0) } else { (self.nside.antipode(pixel), -1.0) }
    }
}

/// Γ_pq = ΔΩ² Σ_tf W H² Re(γ_p* γ_q): how a source in one pixel shows in the dirty map at another, and the
/// covariance of the dirty map's noise.
#[derive(Clone, Debug)]
pub struct FisherMatrix {
    pub(super) parity: Parity,
    /// The even block, then the odd one.
    pub(super) blocks: Vec<Mat<f64>>,
    pub(super) precision: Precision,
}

impl FisherMatrix {
    /// Its memory grows as nside⁴.
    pub(crate) const MAX_NSIDE: u32 = if cfg!(target_arch = "wasm32") { 16 } else { 32 };

    pub(crate) fn from_blocks(nside: Nside, blocks: Vec<Mat<f64>>) -> Self {
        Self { parity: Parity::new(nside), blocks, precision: Precision::Double }
    }

    /// The even block, then the odd one.
    pub(crate) fn into_blocks(self) -> Vec<Mat<f64>> {
        self.blocks
    }

    /// The resolution.
    pub fn nside(&self) -> Nside {
        self.parity.nside
    }

    /// The row of `pixel`, in RING order.
    ///
    /// # Panics
    /// If the grid has no such pixel.
    pub fn row(&self, pixel: usize) -> SkyMap {
        let (index, own_sign) = self.parity.place(pixel);
        let (even, odd) = (self.blocks[0].col_as_slice(index), self.blocks[1].col_as_slice(index));
        self.parity.map(|other, sign| 0.5 * (even[other] + own_sign * sign * odd[other]))
    }
}
