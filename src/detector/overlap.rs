//! The overlap function: what the cross-correlation of two detectors gains from each direction.

use std::f64::consts::TAU;
use std::str::FromStr;

use nalgebra::{Matrix3, Rotation3, Vector3};
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::{Detector, SiderealAngle};
use crate::error::ensure_data;
use crate::sky::Direction;
use crate::{Error, Result};

const SPEED_OF_LIGHT_M_PER_S: f64 = 299_792_458.0;

/// Two different detectors, in the order of their cross-correlation conj(s̃₁)·s̃₂. Written `H1L1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[cfg_attr(test, derive(ts_rs::TS), ts(as = "String"))]
pub struct Pair {
    first: Detector,
    second: Detector,
}

impl Pair {
    #[cfg(any(test, feature = "wasm-story"))]
    pub(crate) const LIGO: Self = Self { first: Detector::H1, second: Detector::L1 };

    /// Checks that the detectors differ.
    pub fn new(first: Detector, second: Detector) -> Result<Self> {
        ensure_data!(first != second, "a pair needs two different detectors, not {first} twice");
        Ok(Self { first, second })
    }

    /// The first and the second detector.
    pub fn detectors(self) -> [Detector; 2] {
        [self.first, self.second]
    }

    /// The light travel time between the detectors, in seconds.
    pub fn max_delay_s(self) -> f64 {
        self.separation_s().norm()
    }

    /// The overlap with an isotropic sky, γ_iso = (5/4π)∫γ dΘ, in closed form (Flanagan 1993).
    pub fn isotropic_overlap(self, frequency_hz: f64) -> f64 {
        let along = self.separation_s().normalize();
        let (first, second) = (self.first.tensor(), self.second.tensor());
        let x = TAU * frequency_hz * self.max_delay_s();
        let [a, b, e] = [0, 1, 2].map(|order| spherical_bessel_over_power(order, x));
        (5.0 * a - 10.0 * b + 5.0 * e) * first.dot(&second)
            + (-10.0 * a + 40.0 * b - 50.0 * e) * (first * along).dot(&(second * along))
            + (2.5 * a - 25.0 * b + 87.5 * e) * along.dot(&(first * along)) * along.dot(&(second * along))
    }

    /// The pair as the sky sees it at one sidereal time.
    pub(crate) fn at(self, angle: SiderealAngle) -> Baseline {
        let turn = Rotation3::from_axis_angle(&Vector3::z_axis(), angle.0);
        Baseline {
            tensors: self.detectors().map(|detector| turn * detector.tensor() * turn.inverse()),
            separation_s: turn * self.separation_s(),
        }
    }

    /// The largest part of the delay that changes as the Earth turns, in seconds.
    pub(crate) fn turning_delay_s(self) -> f64 {
        self.separation_s().xy().norm()
    }

    fn separation_s(self) -> Vector3<f64> {
        (self.second.position() - self.first.position()) / SPEED_OF_LIGHT_M_PER_S
    }
}

/// jₙ(x)/xⁿ for n up to 2.
fn spherical_bessel_over_power(order: usize, x: f64) -> f64 {
    if x < 1.0 {
        // The closed forms cancel badly near zero, where the power series is quick.
        let first = [1.0, 1.0 / 3.0, 1.0 / 15.0][order];
        let ratio = |k: usize| -x * x / (2 * k * (2 * (order + k) + 1)) as f64;
        return first * (1..=10).rev().fold(1.0, |tail, k| 1.0 + ratio(k) * tail);
    }
    let (sin, cos) = x.sin_cos();
    match order {
        0 => sin / x,
        1 => (sin - x * cos) / x.powi(3),
        _ => ((3.0 - x * x) * sin - 3.0 * x * cos) / x.powi(5),
    }
}

/// A pair's tensors and separation on equatorial axes.
pub(crate) struct Baseline {
    tensors: [Matrix3<f64>; 2],
    separation_s: Vector3<f64>,
}

impl Baseline {
    /// From the first detector to the second, in light seconds.
    #[cfg(any(test, feature = "wasm-story"))]
    pub(crate) fn separation_s(&self) -> Vector3<f64> {
        self.separation_s
    }

    /// The amplitude A = ½(F₁₊F₂₊ + F₁×F₂×) and the delay τ = n·(x₂ − x₁)/c toward n.
    ///
    /// The sum over polarisations is the product of the tensors' transverse, traceless parts, so it
    /// needs no choice of polarisation axes.
    #[inline]
    pub(crate) fn response(&self, direction: Direction) -> Response {
        let n = direction.vector();
        let [first, second] = &self.tensors;
        let (first_n, second_n) = (first * n, second * n);
        Response {
            amplitude: first.dot(second) - 2.0 * first_n.dot(&second_n)
                + 0.5 * n.dot(&first_n) * n.dot(&second_n),
            delay_s: n.dot(&self.separation_s),
        }
    }
}

/// How a pair responds to one direction at one time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    pub(crate) amplitude: f64,
    pub(crate) delay_s: f64,
}

impl Response {
    /// The overlap γ = A·exp(+2πifτ): eq. 17 of the paper, with a half in A.
    pub(crate) fn overlap(self, frequency_hz: f64) -> Complex64 {
        Complex64::from_polar(self.amplitude, TAU * frequency_hz * self.delay_s)
    }
}

impl std::fmt::Display for Pair {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&format!("{}{}", self.first, self.second))
    }
}

impl FromStr for Pair {
    type Err = Error;

    /// Reads `H1L1` or `HL`.
    fn from_str(name: &str) -> Result<Self> {
        ensure_data!(name.is_ascii() && matches!(name.len(), 2 | 4), "{name:?} is not a pair such as H1L1");
        let (first, second) = name.split_at(name.len() / 2);
        Self::new(first.parse()?, second.parse()?)
    }
}

impl TryFrom<String> for Pair {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        name.parse()
    }
}

impl From<Pair> for String {
    fn from(pair: Pair) -> Self {
        pair.to_string()
    }
}

/// ⟨C⟩ from an isotropic sky with ∫P dΘ = 1.
pub(crate) fn isotropic_response(pair: Pair, frequency_hz: f64) -> f64 {
    pair.isotropic_overlap(frequency_hz) / 5.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sky::Nside;
    use crate::testing::{all_pairs, shared_file};

    #[test]
    fn response_equals_the_sum_over_polarisations() {
        let angle = 2.1;
        for pair in all_pairs() {
            for direction in Nside::new(2).unwrap().centres() {
                let (ra, dec) = direction.to_radians();
                let longitude = ra - angle;
                let u = Vector3::new(dec.sin() * longitude.cos(), dec.sin() * longitude.sin(), -dec.cos());
                let v = Vector3::new(-longitude.sin(), longitude.cos(), 0.0);
                let [(plus_1, cross_1), (plus_2, cross_2)] = pair
                    .detectors()
                    .map(Detector::tensor)
                    .map(|d| (u.dot(&(d * u)) - v.dot(&(d * v)), 2.0 * u.dot(&(d * v))));
                let response = pair.at(SiderealAngle(angle)).response(direction);
                // The published tensors are traceless only to their last digits.
                assert!((response.amplitude - 0.5 * (plus_1 * plus_2 + cross_1 * cross_2)).abs() < 2e-8);
                assert!((response.delay_s - u.cross(&v).dot(&pair.separation_s())).abs() < 1e-15);
            }
        }
    }

    #[test]
    fn isotropic_overlap_is_the_integral_over_the_sky() {
        let nside = Nside::new(64).unwrap();
        for pair in all_pairs() {
            let baseline = pair.at(SiderealAngle(0.7));
            for frequency in [0.0, 3.0, 15.0, 16.5, 64.0, 200.0] {
                let sum: f64 = nside.centres().map(|n| baseline.response(n).overlap(frequency).re).sum();
                let integral = 5.0 * sum / nside.pixels() as f64;
                assert!((pair.isotropic_overlap(frequency) - integral).abs() < 1e-4, "{pair} {frequency}");
            }
        }
    }

    #[test]
    #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
    fn isotropic_overlap_matches_the_published_table() {
        let table = std::fs::read_to_string(shared_file("data/isotropic/ORF_HL.dat")).unwrap();
        let pair: Pair = "HL".parse().unwrap();
        let errors: Vec<f64> = table
            .lines()
            .filter(|line| !line.starts_with('#'))
            .map(|line| line.split_whitespace().map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>())
            .map(|row| (pair.isotropic_overlap(row[0]) - row[1]).abs())
            .collect();
        assert!(errors.len() > 1000);
        let worst = errors.into_iter().fold(0.0, f64::max);
        assert!(worst < 1e-6, "{worst}");
    }

    #[test]
    fn pairs_are_read_in_both_spellings_and_unknown_ones_are_named() {
        assert_eq!("hv".parse::<Pair>().unwrap().to_string(), "H1V1");
        assert!("H1X9".parse::<Pair>().unwrap_err().to_string().contains("unknown detector \"X9\""));
        assert!("H1H1".parse::<Pair>().unwrap_err().to_string().contains("H1 twice"));
    }
}
