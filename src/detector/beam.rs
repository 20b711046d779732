//! What a pair of detectors sees at one moment, for showing how the method works.

use std::f64::consts::TAU;

use super::{Detector, Pair, SiderealAngle};
use crate::sky::{Nside, SkyMap};

/// The real part of the overlap γ = A·exp(2πifτ) in each pixel, at a Greenwich sidereal time in hours.
pub fn overlap_map(pair: Pair, sidereal_hours: f64, frequency_hz: f64, nside: Nside) -> SkyMap {
    let baseline = pair.at(SiderealAngle(TAU * sidereal_hours / 24.0));
    SkyMap::from_fn(nside, |pixel| baseline.response(nside.centre(pixel)).overlap(frequency_hz).re)
}

/// A detector's east longitude and geocentric latitude, in degrees.
pub fn site_degrees(detector: Detector) -> [f64; 2] {
    let position = detector.position();
    [position.y.atan2(position.x), position.z.atan2(position.xy().norm())].map(f64::to_degrees)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pattern_integrates_to_the_isotropic_overlap_and_turns_east_with_the_earth() {
        let (pair, nside) = ("HL".parse::<Pair>().unwrap(), Nside::new(32).unwrap());
        let [now, later] = [1.0, 7.0].map(|hours| overlap_map(pair, hours, 40.0, nside));
        assert!((5.0 * now.integral() / (2.0 * TAU) - pair.isotropic_overlap(40.0)).abs() < 1e-3);
        let equator = nside.ring_pixels(64);
        for pixel in equator.clone().take(equator.len() / 2) {
            assert!((now[pixel] - later[pixel + equator.len() / 4]).abs() < 1e-12);
        }
    }

    #[test]
    fn hanford_is_in_washington_state() {
        // 46° 27′ N, 119° 24′ W; the Earth's flattening takes 0.19° from a geocentric latitude.
        let [longitude, latitude] = site_degrees(Detector::H1);
        assert!((longitude + 119.408).abs() < 0.01 && (latitude - 46.263).abs() < 0.01);
    }
}
