//! The hum: the chirps of all the mergers at one distance, added up.
//!
//! A shell of space holds mergers in proportion to the square of its distance, and each is fainter in proportion
//! to that distance. So every shell brings the same power, in ever more and smaller pieces. The mergers are far more
//! frequent than in nature, where two black holes meet every few minutes.

use super::chirp::Chirp;
use super::sound::SIGNAL_RATE_HZ;
use crate::random::{Purpose, Random};

/// After this the signal repeats.
pub(crate) const SECONDS: usize = 4;
const NEAREST_MERGERS: f64 = 3.0;
const CHIRP_MASSES: [f64; 6] = [13.0, 15.0, 17.0, 20.0, 23.0, 26.0];
/// A detector's noise hides a chirp until about this frequency, so each fades in from there.
const FIRST_HZ: f64 = 40.0;
/// A chirp has rung down by then.
const TAIL: usize = SIGNAL_RATE_HZ / 32;

pub(crate) struct Shell {
    pub(crate) signal: Vec<f32>,
    /// When each merger ends, in seconds, and its direction, in turns.
    pub(crate) mergers: Vec<[f32; 2]>,
}

/// The mergers at `distance` times that of the nearest.
pub(crate) fn shell(distance: f64, seed: u64) -> Shell {
    let count = (NEAREST_MERGERS * distance * distance).round().max(1.0) as usize;
    let (chirps, length) = (CHIRP_MASSES.map(sampled), SECONDS * SIGNAL_RATE_HZ);
    let height = (length as f32 / count as f32).sqrt();
    let mut random = Random::new(seed, Purpose::Story, 0);
    let mut signal = vec![0.0; length];
    let mergers = (0..count).map(|_| {
        let [time, direction, mass, side] = [(); 4].map(|()| random.uniform());
        let end = (time * length as f64) as usize;
        let chirp = &chirps[(mass * chirps.len() as f64) as usize];
        let height = if side < 0.5 { height } else { -height };
        for (age, value) in chirp.iter().rev().enumerate() {
            signal[(length + end + TAIL - age) % length] += height * value;
        }
        [end as f32 / SIGNAL_RATE_HZ as f32, direction as f32]
    });
    let mergers = mergers.collect();
    Shell { signal, mergers }
}

/// A chirp whose squares sum to 1.
fn sampled(chirp_mass: f64) -> Vec<f32> {
    let chirp = Chirp::new(chirp_mass);
    let before = (chirp.seconds_from(FIRST_HZ) * SIGNAL_RATE_HZ as f64) as usize;
    let values = Vec::from_iter((0..=before + TAIL).map(|at| {
        let fade = (at as f64 / before as f64).min(1.0);
        fade * chirp.wave((at as f64 - before as f64) / SIGNAL_RATE_HZ as f64)
    }));
    let size = values.iter().map(|value| value * value).sum::<f64>().sqrt();
    values.iter().map(|value| (value / size) as f32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shell_is_as_loud_and_the_far_ones_are_gaussian() {
        const SEEDS: u64 = 40;
        let moments = |distance: f64| {
            let all = Vec::from_iter((0..SEEDS).flat_map(|seed| shell(distance, seed).signal));
            [2, 4].map(|power| {
                all.iter().map(|&value| f64::from(value).powi(power)).sum::<f64>() / all.len() as f64
            })
        };
        let [near, middle, far] = [1.0, 3.0, 30.0].map(moments);
        assert!(
            [near, middle, far].iter().all(|[power, _]| (power - 1.0).abs() < 0.03),
            "{near:?} {middle:?} {far:?}"
        );
        // By Campbell's theorem the fourth cumulant of shot noise falls as one over the number of shots.
        let excess = |[power, fourth]: [f64; 2]| fourth / (power * power) - 3.0;
        assert!((excess(near) / excess(middle) / 9.0 - 1.0).abs() < 0.25, "{near:?} {middle:?}");
        assert!(excess(near) > 5.0 && excess(far).abs() < 0.1, "{near:?} {far:?}");
    }
}
