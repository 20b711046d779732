//! An eighth-order Butterworth high-pass, run forward and backward so that it shifts no phase.

use std::f64::consts::{PI, TAU};

const SECTIONS: usize = 4;
/// How far, in e-folds, the filter's start-up dies away in the mirrored samples before the real ones.
const MIRROR_E_FOLDS: f64 = 10.0;
/// After this many e-folds a sample's effect is below rounding.
const MEMORY_E_FOLDS: f64 = 30.0;

/// The damping sin θ of a pair of poles, the slowest first.
fn damping(section: usize) -> f64 {
    (PI * (2 * section + 1) as f64 / (4 * SECTIONS) as f64).sin()
}

pub(super) struct HighPass {
    /// The gain and the two feedback coefficients of each second-order section.
    sections: [[f64; 3]; SECTIONS],
    samples_per_e_fold: f64,
}

impl HighPass {
    /// By the bilinear transform. `corner_hz` is below half of `rate_hz`.
    pub(super) fn new(corner_hz: f64, rate_hz: f64) -> Self {
        let (sin, cos) = (TAU * corner_hz / rate_hz).sin_cos();
        let sections = std::array::from_fn(|section| {
            let width = sin * damping(section);
            [(1.0 + cos) / 2.0, -2.0 * cos, 1.0 - width].map(|coefficient| coefficient / (1.0 + width))
        });
        Self { sections, samples_per_e_fold: 1.0 / (sin * damping(0)) }
    }

    /// How many samples on either side decide a filtered sample.
    pub(super) fn memory(&self) -> usize {
        (MEMORY_E_FOLDS * self.samples_per_e_fold).ceil() as usize
    }

    /// The same in seconds, at a high sample rate.
    pub(super) fn memory_s(corner_hz: f64) -> f64 {
        MEMORY_E_FOLDS / (TAU * corner_hz * damping(0))
    }

    /// Filters in place. Each end is continued by its point reflection, which keeps value and slope: a step
    /// in the loud low frequencies would ring through the whole band.
    pub(super) fn apply(&self, samples: &mut [f64]) {
        let Some((&first, &last)) = samples.first().zip(samples.last()) else { return };
        let mirrored = ((MIRROR_E_FOLDS * self.samples_per_e_fold) as usize).min(samples.len() - 1);
        let mut head: Vec<f64> = samples[..=mirrored].iter().rev().map(|value| 2.0 * first - value).collect();
        head.pop();
        let mut tail: Vec<f64> =
            samples.iter().rev().skip(1).take(mirrored).map(|value| 2.0 * last - value).collect();

        let mut history = History::at_rest(*head.first().unwrap_or(&first));
        for part in [&mut head[..], samples, &mut tail[..]] {
            self.run(&mut history, part.iter_mut());
        }
        let mut history = History::at_rest(*tail.last().unwrap_or(&0.0));
        for part in [&mut tail[..], samples] {
            self.run(&mut history, part.iter_mut().rev());
        }
    }

    fn run<'a>(&self, history: &mut History, samples: impl Iterator<Item = &'a mut f64>) {
        let mut past = history.0;
        for sample in samples {
            let mut value = *sample;
            for (section, [gain, one_back, two_back]) in self.sections.into_iter().enumerate() {
                let (inputs, outputs) = (past[section], past[section + 1]);
                past[section] = [value, inputs[0]];
                let curvature = (value - inputs[0]) - (inputs[0] - inputs[1]);
                value = gain * curvature - two_back * outputs[1] - one_back * outputs[0];
            }
            past[SECTIONS] = [value, past[SECTIONS][0]];
            *sample = value;
        }
        history.0 = past;
    }
}

/// The last two inputs of each section, then the last two outputs.
struct History([[f64; 2]; SECTIONS + 1]);

impl History {
    /// As if the input had always been `level`.
    fn at_rest(level: f64) -> Self {
        Self(std::array::from_fn(|stage| if stage == 0 { [level; 2] } else { [0.0; 2] }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_keeps_its_phase_and_gets_the_butterworth_gain() {
        let (corner, rate) = (12.0, 1024.0);
        let filter = HighPass::new(corner, rate);
        for frequency in [4.0, 12.0, 20.0, 300.0] {
            let wave = |index: usize| (TAU * frequency * index as f64 / rate + 0.4).sin();
            let mut samples: Vec<f64> = (0..3 * filter.memory()).map(|index| 5.0 + wave(index)).collect();
            filter.apply(&mut samples);
            let gain = 1.0 / (1.0 + ((PI * corner / rate).tan() / (PI * frequency / rate).tan()).powi(16));
            for (index, sample) in samples.iter().enumerate().skip(filter.memory()).take(filter.memory()) {
                assert!((sample - gain * wave(index)).abs() < 1e-11, "{frequency} Hz");
            }
        }
    }

    #[test]
    fn a_drift_does_not_ring_at_the_ends() {
        for len in [0, 1, 4000] {
            let mut samples: Vec<f64> = (0..len).map(|index| 1e3 + index as f64 / 1024.0).collect();
            HighPass::new(12.0, 1024.0).apply(&mut samples);
            assert!(samples.iter().all(|sample| sample.abs() < 1e-6));
        }
    }
}
