//! One merger: GW150914, as each LIGO detector recorded it.
//!
//! `gw150914.i16` is GWOSC's strain (CC BY 4.0) from GPS 1126259461.5 on, whitened and kept from 35 to 350 Hz:
//! Hanford's and then Livingston's, in little-endian steps of 1/2048 of the noise. The test below makes it.

use super::sound::{SOUND_RATE_HZ, best_lag_s, correlation, sound};

const FILE: &[u8] = include_bytes!("gw150914.i16");
const STEPS_PER_NOISE: f32 = 2048.0;
/// In the detectors' frame (arXiv:1602.03840).
pub(crate) const CHIRP_MASS: f64 = 30.0;

/// Hanford's and Livingston's signal. Hanford's arms lie a quarter-turn from Livingston's, so its sign is reversed.
pub(crate) fn signals() -> [Vec<f32>; 2] {
    let (hanford, livingston) = FILE.split_at(FILE.len() / 2);
    [(hanford, -1.0), (livingston, 1.0)].map(|(bytes, sign)| {
        let steps = bytes.as_chunks().0.iter().map(|&step| f32::from(i16::from_le_bytes(step)));
        steps.map(|step| sign * step / STEPS_PER_NOISE).collect()
    })
}

/// When the wave is highest at Hanford and at Livingston, from the signals' start.
pub(crate) fn arrivals_s() -> [f64; 2] {
    let [hanford, livingston] = signals().map(|signal| sound(&signal, 0.0));
    // Hanford's is the louder, and the delay is told far better by the whole chirp than by two peaks.
    let peak = (0..hanford.len()).max_by(|&a, &b| hanford[a].total_cmp(&hanford[b])).unwrap_or(0);
    let chirp = peak - SOUND_RATE_HZ / 8..peak + SOUND_RATE_HZ / 16;
    let lags = correlation(&hanford[chirp.clone()], &livingston[chirp], SOUND_RATE_HZ / 80);
    let peak_s = peak as f64 / SOUND_RATE_HZ as f64;
    [peak_s, peak_s - best_lag_s(&lags)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chirp_reaches_livingston_seven_milliseconds_before_hanford() {
        let [hanford, livingston] = arrivals_s();
        // 6.9 (+0.5, −0.4) ms, at 09:50:45.42 UTC (arXiv:1602.03837, figure 1).
        assert!((6.5..7.5).contains(&(1e3 * (hanford - livingston))), "{hanford} and {livingston} s");
        assert!((461.5 + hanford - 462.42).abs() < 0.01);
    }

    #[cfg(feature = "hdf5")]
    mod making {
        use std::f64::consts::PI;
        use std::sync::Arc;

        use num_complex::Complex64;
        use rustfft::FftPlanner;

        use super::*;
        use crate::formats::hdf5::{GWOSC_STRAIN, Hdf5};
        use crate::story::sound::SIGNAL_RATE_HZ;
        use crate::testing::{mean_and_spread, shared_file};

        const RATE_HZ: usize = 4096;
        const SECONDS: usize = 32;
        /// Of the stretches over which the noise is averaged.
        const STRETCH_S: usize = 4;

        /// Rises from 0 to 1 as `share` does.
        fn ramp(share: f64) -> f64 {
            (0.5 * PI * share.clamp(0.0, 1.0)).sin().powi(2)
        }

        fn spectrum(samples: &[f64], taper: usize) -> Vec<Complex64> {
            let window = |at: usize| ramp(at.min(samples.len() - at) as f64 / taper as f64);
            let mut values = Vec::from_iter((0..samples.len()).map(|at| (window(at) * samples[at]).into()));
            FftPlanner::new().plan_fft_forward(values.len()).process(&mut values);
            values
        }

        fn whitened(strain: &[f64]) -> Vec<f64> {
            let length = STRETCH_S * RATE_HZ;
            let stretches = strain.windows(length).step_by(length / 2);
            let stretches = Vec::from_iter(stretches.map(|stretch| spectrum(stretch, length / 2)));
            let power = |bin: usize| stretches.iter().map(|stretch| stretch[bin].norm_sqr()).sum::<f64>();
            let mut values = spectrum(strain, 2 * RATE_HZ);
            values.truncate(SECONDS * SIGNAL_RATE_HZ);
            for (bin, value) in values.iter_mut().enumerate() {
                let hertz = bin as f64 / SECONDS as f64;
                let (below, share) = (bin * STRETCH_S / SECONDS, (hertz * STRETCH_S as f64).fract());
                let noise = ((1.0 - share) * power(below) + share * power(below + 1)).sqrt();
                *value *= ramp((hertz - 30.0) / 10.0) * ramp((400.0 - hertz) / 100.0) / noise;
            }
            FftPlanner::new().plan_fft_inverse(values.len()).process(&mut values);
            values.iter().map(|value| value.re).collect()
        }

        /// `SKYHUM_WRITE_MERGER=1` writes the file.
        #[test]
        #[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
        fn whitening_the_strain_remakes_the_file() {
            let mut steps = Vec::new();
            for site in ["H-H1", "L-L1"] {
                let path = shared_file(&format!("data/strain/{site}_LOSC_4_V2-1126259446-32.hdf5"));
                let file = Hdf5::open(Arc::new(std::fs::read(path).unwrap())).unwrap();
                let strain = file.array(GWOSC_STRAIN).unwrap().read_all(SECONDS * RATE_HZ).unwrap();
                let white = whitened(&strain);
                let (_, noise) = mean_and_spread(&white[4 * SIGNAL_RATE_HZ..15 * SIGNAL_RATE_HZ]);
                let excerpt = &white[31 * SIGNAL_RATE_HZ / 2..17 * SIGNAL_RATE_HZ];
                steps.extend(
                    excerpt.iter().map(|value| (value / noise * f64::from(STEPS_PER_NOISE)).round() as i16),
                );
            }
            if std::env::var_os("SKYHUM_WRITE_MERGER").is_some() {
                let bytes = Vec::from_iter(steps.iter().flat_map(|step| step.to_le_bytes()));
                return std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/story/gw150914.i16"), bytes)
                    .unwrap();
            }
            let shipped = Vec::from_iter(FILE.as_chunks().0.iter().map(|&step| i16::from_le_bytes(step)));
            assert_eq!(shipped.len(), steps.len());
            assert!(shipped.iter().zip(steps).all(|(old, new)| old.abs_diff(new) <= 1));
        }
    }
}
