//! Real spherical harmonics.

use std::f64::consts::{PI, SQRT_2};
use std::ops::Range;

use super::Direction;

/// Where the harmonics of degree `l` stand in a list of all harmonics: m = −l to l.
pub(crate) fn harmonics_of_degree(l: usize) -> Range<usize> {
    l * l..(l + 1) * (l + 1)
}

/// The orthonormal real Y_lm toward `direction`, for l up to `l_max`: √2·sin(|m|φ) for negative m and
/// √2·cos(mφ) for positive m, without the Condon–Shortley sign.
pub(crate) fn real_harmonics(direction: Direction, l_max: usize) -> Vec<f64> {
    let (longitude, latitude) = direction.to_radians();
    let (z, across) = latitude.sin_cos();
    let mut values = vec![0.0; (l_max + 1).pow(2)];
    let mut diagonal = (0.25 / PI).sqrt();
    for m in 0..=l_max {
        let order = m as f64;
        if m > 0 {
            diagonal *= across * (1.0 + 0.5 / order).sqrt();
        }
        let (sin, cos) = (order * longitude).sin_cos();
        // The normalised Legendre functions obey z·P_l = a_(l+1)·P_(l+1) + a_l·P_(l−1).
        let coupling = |l: usize| (((l * l - m * m) as f64) / (4.0 * (l * l) as f64 - 1.0)).abs().sqrt();
        let (mut previous, mut legendre) = (0.0, diagonal);
        for l in m..=l_max {
            let centre = l * (l + 1);
            values[centre - m] = SQRT_2 * sin * legendre;
            values[centre + m] = if m == 0 { legendre } else { SQRT_2 * cos * legendre };
            (previous, legendre) = (legendre, (z * legendre - coupling(l) * previous) / coupling(l + 1));
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dipoles_are_y_z_and_x() {
        let direction = Direction::from_radians(1.1, -0.4);
        let (values, n) = (real_harmonics(direction, 1), direction.vector());
        for (found, part) in values[1..].iter().zip([n.y, n.z, n.x]) {
            assert!((found - (0.75 / PI).sqrt() * part).abs() < 1e-15);
        }
    }

    #[test]
    fn harmonics_obey_the_addition_theorem() {
        let (a, b) = (Direction::from_radians(1.1, -0.4), Direction::from_radians(4.0, 0.9));
        let (at_a, at_b, x) = (real_harmonics(a, 40), real_harmonics(b, 40), a.vector().dot(&b.vector()));
        let (mut previous, mut legendre) = (0.0, 1.0);
        for l in 0..=40 {
            let sum: f64 = harmonics_of_degree(l).map(|index| at_a[index] * at_b[index]).sum();
            let l = l as f64;
            assert!((sum - (2.0 * l + 1.0) / (4.0 * PI) * legendre).abs() < 1e-12, "l = {l}");
            (previous, legendre) = (legendre, ((2.0 * l + 1.0) * x * legendre - l * previous) / (l + 1.0));
        }
    }
}
