//! The skies that some fixed modes span. A sky in it has the even modes' coordinates and then the odd ones'.

use faer::{Mat, MatRef};

use super::algebra::{Cholesky, column, dot};
use crate::mapping::{Amplitudes, FisherMatrix, KeptModes, Parity, product};
use crate::parallel;
use crate::sky::{Nside, SkyMap};

pub(super) struct Subspace {
    parity: Parity,
    /// Orthonormal columns, for the even and for the odd block.
    bases: [Mat<f64>; 2],
    pub(super) modes_kept: usize,
    /// The variance that the modes left out give to ∫P dΘ.
    pub(super) unseen_variance: f64,
}

/// A matrix that does not mix the even coordinates with the odd ones.
pub(super) struct Blocks<T>(Vec<T>);

impl Subspace {
    /// The `kept` modes, and what they lack of a uniform sky: without that the sky's total power would come out
    /// too low.
    pub(super) fn new(kept: KeptModes, dirty: &Amplitudes) -> Self {
        let (modes, parity) = (kept.modes, kept.parity().clone());
        let mut uniform = modes.amplitudes(&SkyMap::from_fn(modes.nside(), |_| 1.0));
        uniform.0[..kept.count].fill(0.0);
        let [lacking, _] = parity.split(modes.exact().filter(&uniform, |_| 1.0).values());
        let size = dot(&lacking, &lacking).sqrt();
        let [(even, _), (odd, _)] = kept.blocks();
        let element = |row: usize, mode: usize| {
            if mode < even.ncols() { even[(row, mode)] } else { lacking[row] / size }
        };
        let even = Mat::from_fn(even.nrows(), even.ncols() + usize::from(size > 1e-9), element);
        let unseen_variance = unseen_variance(kept, dirty, &uniform);
        Self { parity, bases: [even, odd.to_owned()], modes_kept: kept.count, unseen_variance }
    }

    pub(super) fn nside(&self) -> Nside {
        self.parity.nside
    }

    /// A column of coordinates for each map.
    pub(super) fn coordinates(&self, maps: &[SkyMap]) -> Mat<f64> {
        let parts: Vec<_> = maps.iter().map(|map| self.parity.split(map.values())).collect();
        stack([0, 1].map(|block| {
            let basis = &self.bases[block];
            product(
                basis.transpose(),
                Mat::from_fn(basis.nrows(), maps.len(), |row, map| parts[map][block][row]).as_ref(),
            )
        }))
    }

    pub(super) fn map(&self, coordinates: &[f64]) -> SkyMap {
        let parts: [_; 2] = coordinates.split_at(self.bases[0].ncols()).into();
        self.parity.join([0, 1].map(|block| {
            product(self.bases[block].as_ref(), column(parts[block]).as_ref()).col_as_slice(0).to_vec()
        }))
    }

    pub(super) fn project(&self, fisher: FisherMatrix) -> Blocks<Mat<f64>> {
        Blocks(parallel::map(fisher.into_blocks().into_iter().zip(&self.bases), |(block, basis)| {
            product(basis.transpose(), product(block.as_ref(), basis.as_ref()).as_ref())
        }))
    }

    /// The standard deviation in each pixel of `fisher`⁻¹·x, where x has this `covariance`.
    pub(super) fn sigma_map(&self, fisher: &Blocks<Cholesky>, covariance: &Blocks<Mat<f64>>) -> SkyMap {
        let variances = parallel::map(0..2, |block| {
            let rows = fisher.0[block].solve_all(self.bases[block].transpose().to_owned());
            let spread = product(covariance.0[block].as_ref(), rows.as_ref());
            (0..rows.ncols())
                .map(|pixel| dot(rows.col_as_slice(pixel), spread.col_as_slice(pixel)))
                .collect::<Vec<_>>()
        });
        self.parity.map(|pixel, _| (0.5 * (variances[0][pixel] + variances[1][pixel])).max(0.0).sqrt())
    }
}

impl Blocks<Mat<f64>> {
    /// Nothing unless both blocks are positive definite.
    pub(super) fn factor(self) -> Option<Blocks<Cholesky>> {
        let factors = parallel::map(self.0, Cholesky::new);
        Some(Blocks(factors.into_iter().collect::<Option<_>>()?))
    }

    pub(super) fn applied_to(&self, columns: MatRef<f64>) -> Mat<f64> {
        let (even, odd) = columns.split_at_row(self.0[0].nrows());
        stack([product(self.0[0].as_ref(), even), product(self.0[1].as_ref(), odd)])
    }
}

impl Blocks<Cholesky> {
    pub(super) fn solve(&self, columns: MatRef<f64>) -> Mat<f64> {
        self.each(columns, Cholesky::solve_all)
    }

    pub(super) fn colour(&self, columns: MatRef<f64>) -> Mat<f64> {
        self.each(columns, Cholesky::colour)
    }

    fn each(&self, columns: MatRef<f64>, apply: fn(&Cholesky, Mat<f64>) -> Mat<f64>) -> Mat<f64> {
        let (even, odd) = columns.split_at_row(self.0[0].size());
        stack([apply(&self.0[0], even.to_owned()), apply(&self.0[1], odd.to_owned())])
    }
}

/// One pattern stands for all the modes left out. It weighs each by its eigenvalue, where ∫P dΘ weighs them as the
/// uniform sky does, so their own power errs it. They are taken to hold as much as the last kept modes.
fn unseen_variance(kept: KeptModes, dirty: &[f64], lacking: &[f64]) -> f64 {
    let first = kept.count - kept.count.div_ceil(4);
    let last_kept = || kept.values()[first..].iter().zip(&dirty[first..]);
    let signal: f64 = last_kept().map(|(value, amplitude)| amplitude * amplitude / value - 1.0).sum();
    let power = if signal > 0.0 { signal / last_kept().map(|(value, _)| value).sum::<f64>() } else { 0.0 };
    let values = kept.modes.exact().values();
    let moment = |order: i32| {
        values.iter().zip(lacking).map(|(value, part)| value.powi(order) * part * part).sum::<f64>()
    };
    let scale = if moment(1) > 0.0 { moment(0) / moment(1) } else { 0.0 };
    let miss =
        |(mode, part): (usize, &f64)| (part * (1.0 - scale * values.get(mode).unwrap_or(&0.0))).powi(2);
    power * kept.modes.nside().pixel_area().powi(2) * lacking.iter().enumerate().map(miss).sum::<f64>()
}

fn stack([even, odd]: [Mat<f64>; 2]) -> Mat<f64> {
    let element = |row: usize, column: usize| match row.checked_sub(even.nrows()) {
        None => even[(row, column)],
        Some(row) => odd[(row, column)],
    };
    Mat::from_fn(even.nrows() + odd.nrows(), even.ncols(), element)
}
