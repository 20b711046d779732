//! The Earth turns: each moment gives a ring through the source, and a day of them is the dirty map.

use std::f64::consts::TAU;
use std::ops::Range;

use super::bearing::ligo_at;
use crate::sky::{Direction, Nside};

/// One every quarter of an hour, in which a ring moves by less than its width.
pub(crate) const MOMENTS: usize = 96;
/// All count alike. That is about how LIGO weighs a source with α = 3.
const BAND_HZ: Range<f64> = 20.0..300.0;

pub(crate) fn hours_of(moment: usize) -> f64 {
    24.0 * moment as f64 / MOMENTS as f64
}

/// For each moment, the dirty map of a lone source from the day's start until then: Σ_t A_p·A_s·⟨cos 2πf(τ_p − τ_s)⟩.
pub(crate) fn growing_map(source: Direction, nside: Nside) -> Vec<f32> {
    let centres = Vec::from_iter(nside.centres());
    let mut sums = vec![0.0; centres.len()];
    let mut maps = Vec::with_capacity(MOMENTS * centres.len());
    for moment in 0..MOMENTS {
        let baseline = ligo_at(hours_of(moment));
        let heard = baseline.response(source);
        for (sum, &centre) in sums.iter_mut().zip(&centres) {
            let tried = baseline.response(centre);
            *sum += heard.amplitude * tried.amplitude * agreement(tried.delay_s - heard.delay_s);
        }
        maps.extend(sums.iter().map(|&sum| sum as f32));
    }
    maps
}

/// The band's mean of cos 2πfΔ, for a delay that is wrong by Δ.
fn agreement(miss_s: f64) -> f64 {
    let [low, high] = [BAND_HZ.start, BAND_HZ.end].map(|hertz| TAU * hertz * miss_s);
    if high.abs() < 1e-6 { 1.0 } else { (high.sin() - low.sin()) / (high - low) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::data::{DigestPlan, FoldedArrays, FoldedSettings, FrequencyGrid, Tile};
    use crate::detector::{Pair, SIDEREAL_DAY_S, SiderealAngle};
    use crate::mapping::dirty_map;
    use crate::random::{Purpose, Random};
    use crate::testing::{digest_of, relative_error};

    /// What two detectors with white noise would fold of the source, without the noise.
    fn folded(source: Direction) -> FoldedArrays {
        let grid = FrequencyGrid::new(20.125, 0.25, 1120).unwrap();
        let midnight = 1.2e9 - SiderealAngle::at_gps(1.2e9).0 / TAU * SIDEREAL_DAY_S;
        let gps_times =
            Vec::from_iter((0..MOMENTS).map(|moment| midnight + hours_of(moment) / 24.0 * SIDEREAL_DAY_S));
        let csd = Vec::from_iter(gps_times.iter().flat_map(|&time| {
            let response = Pair::LIGO.at(SiderealAngle::at_gps(time)).response(source);
            (0..grid.bins).map(move |bin| response.overlap(grid.frequency_hz(bin)))
        }));
        let values = Tile { sigma_sq_inv: vec![1.0; csd.len()], csd };
        FoldedArrays {
            settings: FoldedSettings { grid, ..FoldedSettings::release(Pair::LIGO) },
            gps_times,
            values,
        }
    }

    #[test]
    fn the_days_rings_sum_to_the_dirty_map_which_peaks_at_the_source() {
        let (mut random, nside) = (Random::new(5, Purpose::Sky, 0), Nside::new(8).unwrap());
        for _ in 0..4 {
            let pixel = (random.uniform() * nside.pixels() as f64) as usize;
            let digest = digest_of(&folded(nside.centre(pixel)), &DigestPlan::default()).unwrap();
            let data = digest.data(0..digest.panels.len()).weighted_by(|_| 1.0);
            let dirty = dirty_map(&[data], nside, Progress::NONE).unwrap();
            let rings = growing_map(nside.centre(pixel), nside).split_off((MOMENTS - 1) * nside.pixels());
            let scaled = Vec::from_iter(rings.iter().map(|sum| f64::from(sum / rings[pixel]) * dirty[pixel]));
            let error = relative_error(&scaled, dirty.values());
            assert!(error < 1e-5 && dirty.peak().0 == pixel, "{error}");
        }
    }
}
