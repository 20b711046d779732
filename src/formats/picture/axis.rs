//! Axes: their ranges and ticks.

use super::text::{power_of_ten, with_minus};
use crate::Result;
use crate::error::ensure_setting;

/// The share of the data's range that is left free at each end.
const PADDING: f64 = 0.04;

/// One axis of a [`Plot`](super::Plot). It spans the data unless it is given a range.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axis {
    pub(super) label: String,
    logarithmic: bool,
    range: Option<[f64; 2]>,
}

impl Axis {
    /// A linear axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), logarithmic: false, range: None }
    }

    /// A logarithmic axis. Points at or below zero are left out, and bars and bands run off its low end.
    pub fn log(label: impl Into<String>) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }

    /// Fixes both ends.
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range = Some([low, high]);
        self
    }

    pub(super) fn scale(&self, values: impl Iterator<Item = f64>) -> Result<Scale> {
        let logarithmic = self.logarithmic;
        let stretch = |value: f64| if logarithmic { value.log10() } else { value };
        let ends = self.range.map(|range| range.map(stretch)).unwrap_or_else(|| {
            let shown = values.map(stretch).filter(|value| value.is_finite());
            let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
            let [low, high] = shown.fold([f64::INFINITY, f64::NEG_INFINITY], widen);
            if low > high {
                [0.0, 1.0]
            } else if high - low > 1e-9 * high.abs() {
                [low - PADDING * (high - low), high + PADDING * (high - low)]
            } else {
                let half = if logarithmic || high == 0.0 { 0.5 } else { 0.5 * high.abs() };
                [low - half, high + half]
            }
        });
        let [low, high] = ends;
        ensure_setting!(
            low < high && (high - low).is_finite(),
            "the axis {:?} has no range to draw",
            self.label
        );
        Ok(Scale { logarithmic, low, high })
    }
}

/// From values to shares of an axis's length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    logarithmic: bool,
    /// The ends; their logarithms on such an axis.
    low: f64,
    high: f64,
}

#[derive(Debug, Default)]
pub(super) struct Ticks {
    pub(super) labelled: Vec<(f64, String)>,
    pub(super) minor: Vec<f64>,
    /// The labels are in units of ten to this power.
    pub(super) exponent: i32,
}

impl Scale {
    pub(super) fn linear(low: f64, high: f64) -> Self {
        Self { logarithmic: false, low, high }
    }

    /// 0 at the low end and 1 at the high end. Minus infinity for what a logarithmic axis cannot show.
    pub(super) fn share(self, value: f64) -> f64 {
        let stretched = match self.logarithmic {
            true if value <= 0.0 => f64::NEG_INFINITY,
            true => value.log10(),
            false => value,
        };
        (stretched - self.low) / (self.high - self.low)
    }

    /// Undoes [`Self::share`].
    pub(super) fn value(self, share: f64) -> f64 {
        let stretched = self.low + share * (self.high - self.low);
        if self.logarithmic { 10_f64.powf(stretched) } else { stretched }
    }

    /// Round values, with at most about `most` labels.
    pub(super) fn ticks(self, most: usize) -> Ticks {
        match self.logarithmic {
            true if self.high - self.low >= 1.0 => self.decade_ticks(most),
            _ => even_ticks(self.value(0.0), self.value(1.0), most),
        }
    }

    fn decade_ticks(self, most: usize) -> Ticks {
        let decades = self.high - self.low;
        let stride = (decades / most as f64).ceil() as i32;
        let plain = self.low > -3.0 && self.high < 4.5;
        let mut ticks = Ticks::default();
        for decade in self.low.floor() as i32..=self.high.floor() as i32 {
            for digit in 1..if stride > 1 { 2 } else { 10 } {
                let value = f64::from(digit) * 10_f64.powi(decade);
                if !(-1e-9..=1.0 + 1e-9).contains(&self.share(value)) {
                    continue;
                }
                if (digit == 1 && decade % stride == 0) || (matches!(digit, 2 | 5) && decades < 2.5) {
                    let label = match digit {
                        _ if plain => format!("{value:.*}", (-decade).max(0) as usize),
                        1 => power_of_ten(decade),
                        _ => format!("{digit}×{}", power_of_ten(decade)),
                    };
                    ticks.labelled.push((value, label));
                } else {
                    ticks.minor.push(value);
                }
            }
        }
        ticks
    }
}

/// Multiples of 1, 2 or 5 times a power of ten.
fn even_ticks(low: f64, high: f64, most: usize) -> Ticks {
    let least_step = (high - low) / most as f64;
    if !least_step.is_normal() {
        return Ticks::default();
    }
    let decade = least_step.log10().floor() as i32;
    let (digit, decade, parts) = match least_step / 10_f64.powi(decade) {
        ..=1.0 => (1.0, decade, 5),
        ..=2.0 => (2.0, decade, 4),
        ..=5.0 => (5.0, decade, 5),
        _ => (1.0, decade + 1, 5),
    };
    let magnitude = low.abs().max(high.abs()).log10().floor() as i32;
    let exponent = if (-2..5).contains(&magnitude) { 0 } else { magnitude };
    let minor_step = digit * 10_f64.powi(decade) / parts as f64;
    let mut ticks = Ticks { exponent, ..Ticks::default() };
    for count in (low / minor_step - 1e-9).ceil() as i64..=(high / minor_step + 1e-9).floor() as i64 {
        let value = count as f64 * minor_step;
        if count % parts == 0 {
            let label = format!("{:.*}", (exponent - decade).max(0) as usize, value / 10_f64.powi(exponent));
            ticks.labelled.push((value, with_minus(&label)));
        } else {
            ticks.minor.push(value);
        }
    }
    ticks
}
