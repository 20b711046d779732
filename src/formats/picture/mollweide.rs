//! Mollweide's equal-area projection (Snyder 1987, chapter 31), as `healpy.mollview` draws it: right
//! ascension 0 at the centre and east to the left. The sky fills the unit disc; y points north.

use std::f64::consts::{FRAC_PI_2, PI};

/// Where a longitude in −π..=π and a latitude fall.
pub(super) fn project(longitude: f64, latitude: f64) -> [f64; 2] {
    // 2θ + sin 2θ = π sin(latitude). Bisection, since Newton's method stalls at the poles.
    let target = PI * latitude.sin();
    let (mut theta, mut step) = (0.0_f64, FRAC_PI_2);
    for _ in 0..32 {
        step /= 2.0;
        theta += step.copysign(target - 2.0 * theta - (2.0 * theta).sin());
    }
    [-longitude / PI * theta.cos(), theta.sin()]
}

/// The latitude of the row at height `y`, and half of the row's length.
pub(super) fn parallel_at(y: f64) -> (f64, f64) {
    let theta = y.asin();
    (((2.0 * theta + (2.0 * theta).sin()) / PI).asin(), theta.cos())
}
