//! Under the noise: two detectors share a faint hum, and the mean of their product finds it.

use super::sound::SIGNAL_RATE_HZ;
use crate::random::{Purpose, Random};

pub(crate) const SECONDS: usize = 20;
/// The hum's share of each detector's power. It takes about four seconds to reach three times its error.
pub(crate) const HUM_POWER: f64 = 0.05;

/// White noise of unit power from each of two detectors, of which the share `hum_power` is common to both.
pub(crate) fn signals(hum_power: f64, seconds: usize, seed: u64) -> [Vec<f32>; 2] {
    [1, 2].map(|stream| {
        let [mut hum, mut noise] = [3, stream].map(|stream| Random::new(seed, Purpose::Story, stream));
        let mut sample = || hum_power.sqrt() * hum.normal() + (1.0 - hum_power).sqrt() * noise.normal();
        (0..seconds * SIGNAL_RATE_HZ).map(|_| sample() as f32).collect()
    })
}

/// The mean of the product up to each sample.
pub(crate) fn running_mean([first, second]: &[Vec<f32>; 2]) -> Vec<f32> {
    let sums = first.iter().zip(second).scan(0.0, |sum, (a, b)| {
        *sum += f64::from(a * b);
        Some(*sum)
    });
    sums.zip(1..).map(|(sum, count)| (sum / f64::from(count)) as f32).collect()
}

/// The error of the mean of so many products, if there is no hum.
pub(crate) fn error(samples: usize) -> f32 {
    (samples as f32).sqrt().recip()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::mean_and_spread;

    #[test]
    fn the_running_mean_finds_the_hum_with_an_error_that_falls_as_the_root_of_the_time() {
        const SEEDS: u64 = 600;
        for power in [0.0, HUM_POWER] {
            let means = Vec::from_iter((0..SEEDS).map(|seed| running_mean(&signals(power, 4, seed))));
            for samples in [64, 256, 1024, 4096] {
                let (mean, spread) =
                    mean_and_spread(&Vec::from_iter(means.iter().map(|means| f64::from(means[samples - 1]))));
                let error = f64::from(error(samples));
                // Three and a half standard errors each.
                assert!((mean - power).abs() < 0.143 * error, "{samples}: {mean}");
                assert!((spread / error - 1.0).abs() < 0.101, "{samples}: {spread}");
            }
        }
    }
}
