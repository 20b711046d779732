//! From a signal to samples that are fine enough to draw, to play, and to delay by a part of a millisecond.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

/// The rate of the story's signals. The detectors hear best far below half of it.
pub(crate) const SIGNAL_RATE_HZ: usize = 1024;
/// Browsers need not play any rate under 8 kHz.
pub(crate) const SOUND_RATE_HZ: usize = 8192;
const FINER: usize = SOUND_RATE_HZ / SIGNAL_RATE_HZ;
/// The samples on either side that an interpolated one draws on. With these, 30 to 480 Hz passes to within 0.4%.
const REACH: usize = 48;

/// `signal`, taken as periodic, at the rate of sound and with each frequency raised by `raise_hz`.
///
/// The kernel passes only positive frequencies, so it gives the analytic signal, whose spectrum can be moved.
/// Its real part is the sinc function, which leaves the given samples as they are.
pub(crate) fn sound(signal: &[f32], raise_hz: f64) -> Vec<f32> {
    let kernel = Vec::from_iter((0..2 * REACH * FINER).map(|tap| {
        let half_phase = 0.5 * PI * (tap as f64 / FINER as f64 - REACH as f64);
        let sinc = if tap == REACH * FINER { 1.0 } else { half_phase.sin() / half_phase };
        Complex64::from_polar(sinc * (half_phase / REACH as f64).cos().powi(2), half_phase)
    }));
    let count = signal.len();
    let padded = Vec::from_iter((0..count + 2 * REACH).map(|at| signal[(at + REACH * (count - 1)) % count]));
    let sample = |at: usize| {
        let latest_first = padded[at / FINER + 1..][..2 * REACH].iter().rev();
        let taps = kernel[at % FINER..].iter().step_by(FINER);
        let analytic: Complex64 = taps.zip(latest_first).map(|(tap, &value)| tap * f64::from(value)).sum();
        (analytic * Complex64::cis(TAU * raise_hz * at as f64 / SOUND_RATE_HZ as f64)).re as f32
    };
    (0..count * FINER).map(sample).collect()
}

/// The mean product of two sounds when `first` is heard each of −`reach` to `reach` samples after `second`.
pub(super) fn correlation(first: &[f32], second: &[f32], reach: usize) -> Vec<f32> {
    // The samples between those of the signal hold nothing new.
    let times = (0..second.len() - 2 * reach).step_by(FINER);
    let sum = |lag: usize| times.clone().map(|at| first[at + lag] * second[at + reach]).sum::<f32>();
    (0..=2 * reach).map(|lag| sum(lag) / times.len() as f32).collect()
}

/// The lag at which a [`correlation`] is highest, in seconds.
pub(crate) fn best_lag_s(correlation: &[f32]) -> f64 {
    let best = (0..correlation.len()).max_by(|&a, &b| correlation[a].total_cmp(&correlation[b]));
    (best.unwrap_or(0) as f64 - (correlation.len() / 2) as f64) / SOUND_RATE_HZ as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_keeps_its_phase_and_its_size_and_rises_by_what_is_asked() {
        let tone = |hertz: f64, rate: usize| {
            Vec::from_iter((0..rate).map(|at| (TAU * hertz * at as f64 / rate as f64 + 0.7).cos() as f32))
        };
        for (hertz, raise_hz) in [(30.0, 0.0), (480.0, 0.0), (35.0, 300.0), (250.0, 300.0)] {
            let (found, expected) =
                (sound(&tone(hertz, SIGNAL_RATE_HZ), raise_hz), tone(hertz + raise_hz, SOUND_RATE_HZ));
            let worst = found.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
            assert!(found.len() == expected.len() && worst < 4e-3, "{hertz} Hz: {worst}");
        }
    }
}
