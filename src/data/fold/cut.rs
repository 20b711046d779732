//! Whether a pair's segment is like the neighbours that give its noise.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::bands::{ALPHAS, Bands, dot};
use super::levels::Loudness;
use super::noise::{Estimate, InverseBands};
use super::recipe::Recipe;
use crate::detector::Pair;

/// The largest share by which a segment's own σ may differ from its neighbours'.
const MAX_SIGMA_CHANGE: f64 = 0.2;
/// Where few bands count, the limit is so many standard deviations of Gaussian noise instead.
const ALLOWED_SIGMAS: f64 = 4.0;
/// A drift is allowed for once it stands out by so many of its standard deviations.
const DRIFT_SIGMAS: f64 = 2.0;
/// The square of the correlation of two detectors, over its mean in noise, from which they have seen the same wave.
/// Noise passes it with the chance e⁻¹⁶ for each delay.
const COHERENT: f64 = 16.0;
/// The relative variance of 1/(P₁P₂) from bin to bin, with the fewest neighbours that are allowed.
const WEIGHTS_VARIANCE: f64 = 0.5;
/// Hann's window leaves mean(w²)²/mean(w⁴) of the bins' independent information.
const INDEPENDENT_BINS: f64 = 18.0 / 35.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Cut,
    Used,
    /// It is used though it is loud, since a wave may have made it so.
    Transient,
}

impl Verdict {
    /// In the order of the numbers that folded files store for them.
    pub(crate) const ALL: [Self; 3] = [Self::Cut, Self::Used, Self::Transient];
}

/// The verdict, and the factor by which a drift of the noise corrects the segment's weights.
pub(super) fn judge(recipe: &Recipe, pair: Pair, both: [&Estimate; 2], csd: &[Complex64]) -> (Verdict, f64) {
    let (bands, is_short) = (&recipe.noise.bands, recipe.has_short_segments());
    let either_is = |loudness| both.iter().any(|estimate| estimate.loudness == loudness);
    if either_is(Loudness::Loud) && !(is_short && coherence(recipe, pair, both, csd) > COHERENT) {
        return (Verdict::Cut, 1.0);
    }
    if either_is(Loudness::Loud) || either_is(Loudness::Shared) {
        return (Verdict::Transient, 1.0);
    }
    // In a short segment a signal such as GW150914 changes σ by more than the cut allows.
    if is_short || !bands.is_whole || passes(bands, both, 1.0) {
        return (Verdict::Used, 1.0);
    }
    let [first, second] = both.map(|estimate| estimate.drift);
    let drift = first.log + second.log;
    let is_drifting = drift.abs() > DRIFT_SIGMAS * (first.variance + second.variance).sqrt();
    if is_drifting && passes(bands, both, (0.5 * drift).exp()) {
        (Verdict::Used, (-drift).exp())
    } else {
        (Verdict::Cut, 1.0)
    }
}

/// The Δσ cut, where the segment's σ should be `expected` times its neighbours'.
fn passes(bands: &Bands, [first, second]: [&Estimate; 2], expected: f64) -> bool {
    let product = |a: &InverseBands, b: &InverseBands| {
        Vec::from_iter(a.values.iter().zip(&b.values).map(|(a, b)| a * b))
    };
    let (own, usual) =
        (product(&first.own_bands, &second.own_bands), product(&first.usual_bands, &second.usual_bands));
    let variance: f64 =
        [first, second].iter().map(|each| each.own_bands.variance + each.usual_bands.variance).sum();
    (0..ALPHAS.len()).all(|alpha| {
        let ratio = (dot(&bands.spectra[alpha], &usual) / dot(&bands.spectra[alpha], &own)).sqrt();
        let shares = bands.shares(alpha, usual.iter().copied());
        let spread = 0.5 * (variance * dot(&shares, &shares)).sqrt();
        (ratio / expected - 1.0).abs() <= MAX_SIGMA_CHANGE.max((ALLOWED_SIGMAS * spread).exp_m1())
    })
}

/// The largest |Σ C/(P₁P₂)·exp(2πifτ)|² for any delay τ that a wave can have, over what unrelated glitches would give.
fn coherence(recipe: &Recipe, pair: Pair, [first, second]: [&Estimate; 2], csd: &[Complex64]) -> f64 {
    let (mut terms, mut variance) = (Vec::new(), 0.0);
    for (bin, (csd, &is_notched)) in csd.iter().zip(&recipe.notched).enumerate() {
        let [a, b] =
            [first, second].map(|each| if is_notched { 0.0 } else { each.inverse_psd[bin] / each.scale });
        terms.push(csd * (a * b));
        let [r, s] = [first.own.psd[bin] * a, second.own.psd[bin] * b];
        // Each detector's glitch meets the other's noise. The two glitches meet only through the weights' scatter.
        variance += a * b * (r + s - 1.0 + WEIGHTS_VARIANCE * (r - 1.0) * (s - 1.0)) / INDEPENDENT_BINS;
    }
    let steps = (2.0 * recipe.grid.last_hz() * pair.max_delay_s()).ceil();
    let at_step = |step: i32| {
        let turn = Complex64::cis(TAU * recipe.grid.step_hz * pair.max_delay_s() * f64::from(step) / steps);
        terms.iter().rev().fold(Complex64::ZERO, |sum, term| sum * turn + term).norm_sqr()
    };
    (-steps as i32..=steps as i32).map(at_step).fold(0.0, f64::max) / variance
}
