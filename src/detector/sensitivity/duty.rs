//! How observing time is spread over the sidereal day.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::{DAY_S, Segments};
use crate::detector::{SIDEREAL_DAY_S, SiderealAngle};
use crate::error::ensure_data;
use crate::number::rounded;
use crate::{Error, Result};

/// The harmonics kept of a real run: changes over six hours and more.
const MEASURED_DEGREE: usize = 4;
const MAX_DEGREE: usize = 16;

/// The positive function 1 + Σ aₖ cos kθ + bₖ sin kθ of the sidereal angle θ, as its `[aₖ, bₖ]` from k = 1.
/// The default is even.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<[f64; 2]>")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DutyCycle(Vec<[f64; 2]>);

impl DutyCycle {
    /// The first harmonics of the time that `segments` spend at each sidereal angle.
    pub fn of_segments(segments: &Segments) -> Result<Self> {
        let radians = TAU * segments.days() * DAY_S / SIDEREAL_DAY_S;
        let harmonic = |k: usize| {
            let phase = |gps: f64| Complex64::cis(k as f64 * SiderealAngle::at_gps(gps).0);
            let change: Complex64 =
                segments.intervals().iter().map(|&[start, end]| phase(end) - phase(start)).sum();
            // Twice the mean of exp(ikθ).
            let coefficient = 2.0 * change / Complex64::new(0.0, k as f64 * radians);
            [coefficient.re, coefficient.im].map(|part| rounded(part, 4))
        };
        Self::try_from((1..=MEASURED_DEGREE).map(harmonic).collect::<Vec<_>>())
    }

    /// The highest harmonic; 0 if the time is spread evenly.
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// The time spent at this angle, over the mean.
    pub(crate) fn at(&self, angle: SiderealAngle) -> f64 {
        let term = |(k, [a, b]): (u8, &[f64; 2])| {
            let (sin, cos) = (f64::from(k) * angle.0).sin_cos();
            a * cos + b * sin
        };
        1.0 + (1..).zip(&self.0).map(term).sum::<f64>()
    }
}

impl TryFrom<Vec<[f64; 2]>> for DutyCycle {
    type Error = Error;

    fn try_from(harmonics: Vec<[f64; 2]>) -> Result<Self> {
        ensure_data!(harmonics.len() <= MAX_DEGREE, "a duty cycle is limited to {MAX_DEGREE} harmonics");
        let duty = Self(harmonics);
        // The margin is more than the series can dip between two of these angles.
        let positive = (0..2048).all(|step| duty.at(SiderealAngle(TAU * f64::from(step) / 2048.0)) > 0.01);
        ensure_data!(positive, "the observing time does not cover the whole sidereal day");
        Ok(duty)
    }
}
