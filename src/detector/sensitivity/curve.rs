//! Positive functions of frequency.

use serde::{Deserialize, Serialize};

use crate::error::ensure_data;
use crate::number::rounded;
use crate::{Error, Result};

/// The width in ln f of the cells over which [`Curve::averaged`] takes means.
const CELL: f64 = 0.01;
const SAMPLES_PER_CELL: usize = 32;
/// How far, in ln of the value, [`Curve::compact`] may move a point.
const TOLERANCE: f64 = 0.01;
/// Enough for [`Curve::with_integrals_of`] to settle to a part in a thousand on measured noise.
const CORRECTIONS: usize = 30;

/// A power law between each two `[hertz, value]` points, and zero outside them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<[f64; 2]>")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Curve(Vec<[f64; 2]>);

impl Curve {
    /// Checks that there are two points or more, all positive, in order of frequency.
    pub fn new(points: Vec<[f64; 2]>) -> Result<Self> {
        ensure_data!(points.len() >= 2, "a curve needs at least two frequencies with a positive value");
        for &[frequency_hz, value] in &points {
            ensure_data!(
                (1e-12..=1e12).contains(&frequency_hz) && (1e-150..=1e150).contains(&value),
                "a curve must be positive and finite, but is {value:e} at {frequency_hz:e} Hz"
            );
        }
        ensure_data!(points.is_sorted_by(|a, b| a[0] < b[0]), "a curve's frequencies must rise");
        Ok(Self(points))
    }

    /// The `[hertz, value]` points.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.0
    }

    /// The lowest and the highest frequency.
    pub fn band_hz(&self) -> [f64; 2] {
        [self.0[0][0], self.0[self.0.len() - 1][0]]
    }

    /// The value at a frequency.
    pub fn at(&self, frequency_hz: f64) -> f64 {
        let [low_hz, high_hz] = self.band_hz();
        if !(low_hz..=high_hz).contains(&frequency_hz) {
            return 0.0;
        }
        let above = self.0.partition_point(|point| point[0] < frequency_hz).max(1);
        between(self.0[above - 1], self.0[above], frequency_hz)
    }

    /// Nearly the same curve in few digits: without the points that their neighbours give to 1% (Douglas
    /// and Peucker's method), and with values of four digits.
    #[must_use]
    pub fn compact(&self) -> Self {
        let points = &self.0;
        let mut kept = vec![points[0]];
        let mut stretches = vec![(0, points.len() - 1)];
        while let Some((first, last)) = stretches.pop() {
            let error =
                |at: usize| (points[at][1] / between(points[first], points[last], points[at][0])).ln().abs();
            match (first + 1..last).map(|at| (at, error(at))).max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((worst, error)) if error > TOLERANCE => {
                    stretches.extend([(worst, last), (first, worst)])
                }
                _ => kept.push(points[last]),
            }
        }
        Self(kept.into_iter().map(|[frequency_hz, value]| [frequency_hz, rounded(value, 4)]).collect())
    }

    /// The means of `function` over cells 1% wide, so that a narrow line costs its true share of weight.
    pub(super) fn averaged([low_hz, high_hz]: [f64; 2], function: impl Fn(f64) -> f64) -> Result<Self> {
        let span = (high_hz / low_hz).ln();
        let cells = (span / CELL).ceil() as usize;
        let at = |cell: f64| (low_hz * (span * cell / cells as f64).exp()).clamp(low_hz, high_hz);
        let point = |cell: usize| {
            let offset = |sample: usize| (sample as f64 + 0.5) / SAMPLES_PER_CELL as f64 - 0.5;
            let sum: f64 =
                (0..SAMPLES_PER_CELL).map(|sample| function(at(cell as f64 + offset(sample)))).sum();
            let frequency_hz = match cell {
                0 => low_hz,
                _ if cell == cells => high_hz,
                _ => rounded(at(cell as f64), 5),
            };
            [frequency_hz, sum / SAMPLES_PER_CELL as f64]
        };
        Ok(Self::new((0..=cells).map(point).collect())?.compact())
    }

    /// The curve with its points moved up or down until it has, around each, the integral that `function` has.
    /// `function` is a power law between any two of `kinks_hz`.
    ///
    /// A power law between a high and a low mean runs below their average, and so loses weight at every line.
    pub(super) fn with_integrals_of(
        mut self,
        function: impl Fn(f64) -> f64,
        kinks_hz: impl Iterator<Item = f64>,
    ) -> Result<Self> {
        let [low_hz, high_hz] = self.band_hz();
        let own_hz: Vec<f64> = self.0.iter().map(|point| point[0]).collect();
        let mut all_hz: Vec<f64> =
            kinks_hz.filter(|f| (low_hz..high_hz).contains(f)).chain(own_hz.clone()).collect();
        all_hz.sort_by(f64::total_cmp);
        all_hz.dedup();
        let wanted = integrals_around(&own_hz, &Vec::from_iter(all_hz.into_iter().map(|f| [f, function(f)])));
        for _ in 0..CORRECTIONS {
            let found = integrals_around(&own_hz, &self.0);
            for (([_, value], wanted), found) in self.0.iter_mut().zip(&wanted).zip(found) {
                *value *= wanted / found;
            }
        }
        Self::new(self.0.into_iter().map(|[frequency_hz, value]| [frequency_hz, rounded(value, 4)]).collect())
    }

    pub(super) fn scaled(&self, factor: f64) -> Result<Self> {
        Self::new(self.0.iter().map(|&[frequency_hz, value]| [frequency_hz, value * factor]).collect())
    }
}

fn between([low_hz, low]: [f64; 2], [high_hz, high]: [f64; 2], frequency_hz: f64) -> f64 {
    // Neighbouring frequencies may be too close for their ratio to differ from 1.
    let share = (frequency_hz / low_hz).ln() / (high_hz / low_hz).ln().max(f64::MIN_POSITIVE);
    low * (high / low).powf(share)
}

/// For each of `centres_hz`, ∫ curve·hat df, with a hat that falls in ln f from 1 there to 0 at its neighbours. The
/// curve is a power law between its `points`, which include the centres.
fn integrals_around(centres_hz: &[f64], points: &[[f64; 2]]) -> Vec<f64> {
    let (mut integrals, mut below) = (vec![0.0; centres_hz.len()], 0);
    for &[[low_hz, low], [high_hz, high]] in points.array_windows() {
        below += usize::from(low_hz >= centres_hz[below + 1]);
        // In x = ln f the integrand f·value is an exponential, which grows by e^growth over this width.
        let (width, growth) = ((high_hz / low_hz).ln(), (high_hz * high / (low_hz * low)).ln());
        let (mean, centroid) = if growth.abs() < 1e-4 {
            (low_hz * low * (1.0 + 0.5 * growth), 0.5)
        } else {
            ((high_hz * high - low_hz * low) / growth, -1.0 / (-growth).exp_m1() - 1.0 / growth)
        };
        let share = ((low_hz / centres_hz[below]).ln() + centroid * width)
            / (centres_hz[below + 1] / centres_hz[below]).ln();
        integrals[below] += (1.0 - share) * mean * width;
        integrals[below + 1] += share * mean * width;
    }
    integrals
}

impl TryFrom<Vec<[f64; 2]>> for Curve {
    type Error = Error;

    fn try_from(points: Vec<[f64; 2]>) -> Result<Self> {
        Self::new(points)
    }
}

/// A detector's noise.
#[derive(Clone, Debug, PartialEq)]
pub struct NoiseCurve(Curve);

impl NoiseCurve {
    /// From the one-sided power spectral density, in strain² Hz⁻¹.
    pub fn from_psd(psd: Curve) -> Self {
        Self(psd)
    }

    /// The one-sided power spectral density.
    pub fn psd(&self) -> &Curve {
        &self.0
    }
}
