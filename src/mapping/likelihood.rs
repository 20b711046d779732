//! The two terms of the likelihood, as steps for a library user.

use super::dirty::USABLE_WEIGHTS;
use super::{FisherMatrix, PowerLaw, dirty_map};
use crate::data::{ALPHA_RANGE, Digest, NodeValues};
use crate::error::{ensure_data, ensure_setting};
use crate::sky::{Nside, SkyMap};
use crate::{Progress, Result};

/// The likelihood of a sky whose Ω is a power law, given some digests. They must not hold the same measurements.
///
/// Skies are in strain² Hz⁻¹ sr⁻¹ at the reference frequency.
pub struct Likelihood {
    /// W·C·H of each digest.
    data: Vec<NodeValues>,
    /// W·H² of each.
    weights: Vec<NodeValues>,
}

impl Likelihood {
    /// For the spectral index `alpha`, and the reference frequency `f_ref` in hertz.
    pub fn new<'a>(digests: impl IntoIterator<Item = &'a Digest>, alpha: f64, f_ref: f64) -> Result<Self> {
        ensure_setting!(ALPHA_RANGE.contains(&alpha), "α must be in {ALPHA_RANGE:?}, not {alpha}");
        ensure_setting!(f_ref > 0.0 && f_ref.is_finite(), "{f_ref} is not a reference frequency in hertz");
        let shape = |f| PowerLaw::new(alpha, f_ref).shape(f);
        let of_digest = |digest: &Digest| {
            let all = 0..digest.panels.len();
            (
                digest.data(all.clone()).weighted_by(shape),
                digest.weights(all).weighted_by(|f| shape(f).powi(2)),
            )
        };
        let (data, weights): (Vec<_>, Vec<_>) = digests.into_iter().map(of_digest).unzip();
        ensure_setting!(!data.is_empty(), "a likelihood needs at least one digest");
        ensure_data!(
            USABLE_WEIGHTS.contains(&weights.iter().map(|set| set.sum_against(|_| 1.0)).sum::<f64>()),
            "the weights overflow or vanish; choose a reference frequency nearer the data"
        );
        Ok(Self { data, weights })
    }

    /// X_p = ΔΩ Σ_tf W H Re(γ_p* C): the slope of ln L at an empty sky.
    pub fn dirty_map(&self, nside: Nside, progress: Progress) -> Result<SkyMap> {
        dirty_map(&self.data, nside, progress)
    }

    /// Γ: minus the curvature of ln L. It is summed in double precision, for an nside up to
    /// [`Job::MAX_FISHER_NSIDE`](crate::job::Job::MAX_FISHER_NSIDE).
    pub fn fisher_matrix(&self, nside: Nside, progress: Progress) -> Result<FisherMatrix> {
        let limit = FisherMatrix::MAX_NSIDE;
        ensure_setting!(
            nside.get() <= limit,
            "nside {nside} is past the limit of {limit} for a Fisher matrix"
        );
        FisherMatrix::new(&self.weights, nside, progress)
    }
}
