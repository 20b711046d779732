//! The overlap function's mean over a day.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Pair, SiderealAngle};
use crate::sky::Direction;

/// The amplitude has harmonics of the sidereal angle up to the fourth.
const HARMONICS: usize = 5;
/// So many even samples give them exactly.
const SAMPLES: usize = 2 * HARMONICS - 1;

/// γ̄(f), the day's mean of Re γ toward one declination. It is the same in both hemispheres.
///
/// The delay is τ₀ + τ₁·cos φ, and of the amplitude only Σ aₘ·cos mφ survives the mean. So the mean of γ is
/// exp(2πifτ₀)·Σ aₘ·iᵐ·Jₘ(2πfτ₁), by the Jacobi–Anger expansion.
pub(crate) struct DayMeanOverlap {
    steady_delay_s: f64,
    turning_delay_s: f64,
    amplitudes: [f64; HARMONICS],
}

impl DayMeanOverlap {
    pub(crate) fn new(pair: Pair, declination_rad: f64) -> Self {
        let baseline = pair.at(SiderealAngle(0.0));
        let angles: [f64; SAMPLES] = std::array::from_fn(|sample| TAU * sample as f64 / SAMPLES as f64);
        let responses =
            angles.map(|angle| baseline.response(Direction::from_radians(angle, declination_rad)));
        let harmonic = |order: usize, values: [f64; SAMPLES]| {
            let terms = values
                .iter()
                .zip(angles)
                .map(|(&value, angle)| Complex64::from_polar(value, order as f64 * angle));
            terms.sum::<Complex64>() * if order == 0 { 1.0 } else { 2.0 } / SAMPLES as f64
        };
        let [steady, turning] =
            [0, 1].map(|order| harmonic(order, responses.map(|response| response.delay_s)));
        let amplitude = |order: usize| {
            let from_longest_delay = Complex64::cis(-(order as f64) * turning.arg());
            (harmonic(order, responses.map(|response| response.amplitude)) * from_longest_delay).re
        };
        Self {
            steady_delay_s: steady.re,
            turning_delay_s: turning.norm(),
            amplitudes: std::array::from_fn(amplitude),
        }
    }

    pub(crate) fn at(&self, frequency_hz: f64) -> f64 {
        let swing = TAU * frequency_hz * self.turning_delay_s;
        let [a0, a1, a2, a3, a4] =
            std::array::from_fn(|order| self.amplitudes[order] * libm::jn(order as i32, swing));
        (Complex64::cis(TAU * frequency_hz * self.steady_delay_s) * Complex64::new(a0 - a2 + a4, a1 - a3)).re
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{all_pairs, seeded_cases};

    proptest! {
        #![proptest_config(seeded_cases(200))]

        #[test]
        fn the_series_is_the_plain_mean_over_the_day_in_either_hemisphere(
            pair in prop::sample::select(all_pairs()),
            degrees in prop_oneof![Just(90.0), -90.0..90.0_f64],
            frequency_hz in 1.0..1726.0,
        ) {
            let direction = Direction::from_radians(1.0, degrees.to_radians());
            let at = |step: u32| pair.at(SiderealAngle(TAU * f64::from(step) / 500.0)).response(direction).overlap(frequency_hz).re;
            let plain = (0..500).map(at).sum::<f64>() / 500.0;
            for degrees in [degrees, -degrees] {
                prop_assert!((DayMeanOverlap::new(pair, degrees.to_radians()).at(frequency_hz) - plain).abs() < 1e-12);
            }
        }
    }
}
