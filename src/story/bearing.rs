//! Which way: the lag at which two detectors agree puts a source on a ring around the line between them.

use std::f64::consts::TAU;

use nalgebra::Vector3;

use super::listening;
use super::sound::{SOUND_RATE_HZ, correlation, sound};
use crate::detector::{Baseline, Pair, SiderealAngle};
use crate::sky::Direction;

/// The longest lag that is tried, in samples of sound: 12 ms, for a light travel time of 10.
const REACH: usize = 100;
/// A hum as loud as the noise, so that two seconds give a clear peak.
const HUM_POWER: f64 = 0.5;
const SECONDS: usize = 2;
pub(crate) const RING_POINTS: usize = 180;

/// Hanford and Livingston at a sidereal time.
pub(crate) fn ligo_at(hours: f64) -> Baseline {
    Pair::LIGO.at(SiderealAngle(TAU * hours / 24.0))
}

/// Two detectors' sounds, of which a source moves only the timing.
pub(crate) struct Recording([Vec<f32>; 2]);

impl Recording {
    pub(crate) fn new(seed: u64) -> Self {
        Self(listening::signals(HUM_POWER, SECONDS, seed).map(|signal| sound(&signal, 0.0)))
    }

    /// The mean product at each lag, for a source that the first detector hears `delay_s` after the second.
    pub(crate) fn correlation(&self, delay_s: f64) -> Vec<f32> {
        let mut first = self.0[0].clone();
        let late = ((delay_s * SOUND_RATE_HZ as f64).round() as isize).rem_euclid(first.len() as isize);
        first.rotate_right(late as usize);
        correlation(&first, &self.0[1], REACH)
    }
}

/// Directions all round the ring from which a wave has this delay.
pub(crate) fn ring(baseline: &Baseline, delay_s: f64) -> impl Iterator<Item = Vector3<f64>> {
    let separation_s = baseline.separation_s();
    let (axis, height) = (separation_s.normalize(), (delay_s / separation_s.norm()).clamp(-1.0, 1.0));
    let across = axis.cross(&Vector3::z()).normalize() * (1.0 - height * height).sqrt();
    (0..RING_POINTS).map(move |point| {
        let (sin, cos) = (TAU * point as f64 / RING_POINTS as f64).sin_cos();
        height * axis + cos * across + sin * axis.cross(&across)
    })
}

/// How much later Hanford hears a source than Livingston does.
pub(crate) fn delay_s(baseline: &Baseline, source: Direction) -> f64 {
    baseline.response(source).delay_s
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Purpose, Random};
    use crate::story::sound::best_lag_s;

    #[test]
    fn the_ring_of_the_measured_lag_passes_through_the_source() {
        let mut random = Random::new(1, Purpose::Sky, 0);
        let mut misses_deg = Vec::from_iter((0..100).map(|seed| {
            let [hours, turns, height] = [(); 3].map(|()| random.uniform());
            let source = Direction::from_radians(TAU * turns, (2.0 * height - 1.0).asin());
            let baseline = ligo_at(24.0 * hours);
            let lag_s = best_lag_s(&Recording::new(seed).correlation(delay_s(&baseline, source)));
            assert!((lag_s - delay_s(&baseline, source)).abs() < 1.0 / SOUND_RATE_HZ as f64);
            ring(&baseline, lag_s)
                .map(|point| point.angle(&source.vector()).to_degrees())
                .fold(180.0, f64::min)
        }));
        misses_deg.sort_by(f64::total_cmp);
        // The points are up to 2° apart, and near the axis a step of the lag is a few degrees.
        assert!(misses_deg[50] < 0.6 && misses_deg[99] < 3.0, "{misses_deg:?}");
    }
}
