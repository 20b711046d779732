//! The standard normal distribution.

use std::f64::consts::SQRT_2;

/// The share of it above `x`.
pub(super) fn upper_tail(x: f64) -> f64 {
    0.5 * libm::erfc(x / SQRT_2)
}

/// The point with `share` of it above.
pub(super) fn normal_above(share: f64) -> f64 {
    SQRT_2 * statrs::function::erf::erfc_inv(2.0 * share)
}
