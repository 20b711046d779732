//! From weights and weighted data to maps: the dirty map, the Fisher matrix, its eigenmodes and the clean map.
//!
//! Each of Re C and Im C has Gaussian noise of inverse variance W, so a sky P has the likelihood (eqs. 23 and 24 of
//! [the paper](https://arxiv.org/abs/2211.10010))
//!
//! ```text
//! ln L = −½ Σ_tf W·|C − ΔΩ·H·Σ_p γ_p·P_p|² = X·P − ½ P·Γ·P + a constant.
//! ```
//!
//! It is greatest where Γ·P = X. A [`Job`](crate::job::Job) takes all the steps to that sky. To take them yourself:
//!
//! | Step | With |
//! | --- | --- |
//! | Folded data from your own arrays | [`Digest::from_arrays`](crate::data::Digest::from_arrays) |
//! | The dirty map X and the Fisher matrix Γ | [`Likelihood`] |
//! | The eigenmodes of Γ, and the clean map | [`Eigenmodes`] |
//!
//! `examples/own_arrays.rs` goes through them all.

mod dirty;
mod eigen;
mod fisher;
mod fisher_sum;
mod likelihood;
mod lookup;
mod modes;
#[cfg(test)]
mod plain_sum;
mod power_law;
mod precision;
mod quarters;
mod random_sky;
mod tables;
#[cfg(test)]
mod tests;
mod threshold;
mod times;
mod tridiagonal;
mod vector;

pub(crate) use dirty::{USABLE_WEIGHTS, dirty_map, fisher_diagonal, isotropic_overlap, isotropic_projection};
pub(crate) use eigen::symmetric_eigenpairs;
pub use fisher::FisherMatrix;
pub(crate) use fisher::Parity;
pub use likelihood::Likelihood;
pub use modes::Eigenmodes;
pub(crate) use modes::{Amplitudes, KeptModes};
pub(crate) use power_law::PowerLaw;
pub(crate) use precision::Precision;
pub(crate) use random_sky::{RandomSky, least};
pub(crate) use tables::{AMPLITUDE_HARMONICS, common_nodes, phase_harmonics};
pub use threshold::{Threshold, ThresholdTrial};
pub(crate) use times::product;
