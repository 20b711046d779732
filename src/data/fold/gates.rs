//! Gates, which set strain to zero around a glitch, and what they cost a segment.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

/// Outside a gate the strain comes back over this time, as half a cosine.
pub(super) const TAPER_S: f64 = 0.5;
/// A segment is dropped if gates leave less of its power than this.
const LEAST_SHARE: f64 = 0.5;
/// Gates and windows are smooth, so this many points in a second give their integrals.
const POINTS_PER_S: u32 = 64;

/// A time at which a detector's strain was set to zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gate {
    pub(crate) start_gps: f64,
    pub(crate) end_gps: f64,
    /// The height of its glitch in whitened strain. NaN if it came from a list, or was in the strain already.
    pub(crate) peak: f64,
}

impl Gate {
    /// Sorts gates and joins those that overlap.
    pub(crate) fn join(mut gates: Vec<Self>) -> Vec<Self> {
        gates.sort_by(|a, b| a.start_gps.total_cmp(&b.start_gps));
        gates.dedup_by(|next, kept| {
            let overlaps = next.start_gps <= kept.end_gps;
            if overlaps {
                (kept.end_gps, kept.peak) = (kept.end_gps.max(next.end_gps), kept.peak.max(next.peak));
            }
            overlaps
        });
        gates
    }
}

/// Multiplies evenly spaced `values` by a gate. `zeros` and `taper` are in steps, from the first value.
pub(super) fn apply_gate(values: &mut [f64], zeros: Range<f64>, taper: f64) {
    let place = |step: f64| (step.ceil().max(0.0) as usize).min(values.len());
    let (first, end) = (place(zeros.start - taper), place(zeros.end + taper));
    for (index, value) in (first..end).zip(&mut values[first..]) {
        let outside = (zeros.start - index as f64).max(index as f64 - zeros.end);
        // What lies under a gate may be a marker, not a number.
        *value = if outside > 0.0 { *value * (FRAC_PI_2 * outside / taper).sin().powi(2) } else { 0.0 };
    }
}

/// The factor g by which gates multiply one segment, at [`POINTS_PER_S`]. It is empty if there is no gate.
#[derive(Clone, Default)]
pub(super) struct Gain(Vec<f64>);

/// What gates leave of the product of two detectors' strain, or of one's square.
#[derive(Clone, Copy)]
pub(super) struct Kept {
    /// Of its mean, ⟨w²g₁g₂⟩/⟨w²⟩. Densities are divided by this.
    pub(super) power: f64,
    /// Of its inverse variance after that division.
    pub(super) weight: f64,
}

pub(super) struct GateLoss {
    /// w², the square of the segment's window.
    squares: Vec<f64>,
}

impl GateLoss {
    pub(super) fn new(segment_s: u32) -> Self {
        let points = segment_s * POINTS_PER_S;
        Self {
            squares: (0..points)
                .map(|point| (PI * f64::from(point) / f64::from(points)).sin().powi(4))
                .collect(),
        }
    }

    /// `zeros_s` are counted from the start of the segment.
    pub(super) fn gain(&self, zeros_s: impl Iterator<Item = Range<f64>>) -> Gain {
        let (mut gain, per_s) = (Vec::new(), f64::from(POINTS_PER_S));
        for zeros in zeros_s {
            gain.resize(self.squares.len(), 1.0);
            apply_gate(&mut gain, zeros.start * per_s..zeros.end * per_s, TAPER_S * per_s);
        }
        Gain(gain)
    }

    /// Nothing if too little is left.
    pub(super) fn kept(&self, first: &Gain, second: &Gain) -> Option<Kept> {
        if first.0.is_empty() && second.0.is_empty() {
            return Some(Kept { power: 1.0, weight: 1.0 });
        }
        let at = |gain: &Gain, point: usize| gain.0.get(point).copied().unwrap_or(1.0);
        let share = |order: i32| {
            let gated =
                |(point, square): (usize, &f64)| (square * at(first, point) * at(second, point)).powi(order);
            self.squares.iter().enumerate().map(gated).sum::<f64>()
                / self.squares.iter().map(|square| square.powi(order)).sum::<f64>()
        };
        let power = share(1);
        (power >= LEAST_SHARE).then(|| Kept { power, weight: power * power / share(2) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gate_costs_its_length_and_its_share_of_the_tapers() {
        let loss = GateLoss::new(1000);
        let (gated, whole) = (loss.gain(std::iter::once(499.0..501.0)), Gain::default());
        // In the middle w = 1, against ⟨w²⟩ = 3/8 and ⟨w⁴⟩ = 35/128. A taper keeps 1/2, and 3/8 of the square.
        let (once, squared) = (2.0 + 0.5, 2.0 + 0.625);
        let power = 1.0 - once / 375.0;
        let one = loss.kept(&gated, &whole).unwrap();
        assert!((one.power - power).abs() < 1e-6);
        assert!((one.weight - power * power / (1.0 - squared / (35e3 / 128.0))).abs() < 1e-6);
        assert!((loss.kept(&gated, &gated).unwrap().power - (1.0 - squared / 375.0)).abs() < 1e-6);
        assert!(loss.kept(&loss.gain(std::iter::once(-5.0..501.0)), &whole).is_none());
    }
}
