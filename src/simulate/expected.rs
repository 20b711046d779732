//! The cross-correlation that a sky gives on average: ⟨C⟩ = Σ_s γ_s·P_s, for H = 1.

use std::f64::consts::TAU;

use faer::Mat;
use num_complex::Complex64;

use super::Pattern;
use crate::detector::isotropic_response;
use crate::detector::{Pair, SiderealAngle};
use crate::mapping::product;
use crate::parallel;
use crate::sky::Direction;

/// Each source is shared among this many evenly spaced delays, by Lagrange interpolation.
const NEIGHBOURS: usize = 12;
/// The phase between those delays at the highest frequency. With 12 neighbours the error is about 1e-9.
const PHASE_STEP: f64 = 0.4;
const TIMES_PER_TASK: usize = 64;

/// ⟨C⟩ (eq. 16 of the paper, for H = 1), with a row for each angle and a column for each frequency.
pub(crate) fn expected_csd(
    pattern: &Pattern,
    pair: Pair,
    angles: &[SiderealAngle],
    frequencies_hz: &[f64],
) -> Mat<Complex64> {
    let Some(sources) = pattern.sources() else {
        let responses: Vec<f64> =
            frequencies_hz.iter().map(|&frequency| isotropic_response(pair, frequency)).collect();
        return Mat::from_fn(angles.len(), responses.len(), |_, column| responses[column].into());
    };
    if sources.len() < NEIGHBOURS {
        return source_by_source(&sources, pair, angles, frequencies_hz);
    }
    // However many sources there are, only their distribution over delay matters.
    let step_s = PHASE_STEP / (TAU * frequencies_hz.iter().copied().fold(0.0, f64::max));
    let origin = (pair.max_delay_s() / step_s).ceil() as usize + NEIGHBOURS / 2;
    let waves = Mat::from_fn(2 * origin + 1, 2 * frequencies_hz.len(), |delay, column| {
        let phase = TAU * frequencies_hz[column / 2] * step_s * (delay as f64 - origin as f64);
        if column % 2 == 0 { phase.cos() } else { phase.sin() }
    });
    let blocks = parallel::map(angles.chunks(TIMES_PER_TASK), |angles| {
        let mut powers = Mat::zeros(waves.nrows(), angles.len());
        for (time, &angle) in angles.iter().enumerate() {
            let baseline = pair.at(angle);
            for &(direction, share) in &sources {
                let response = baseline.response(direction);
                let position = origin as f64 + response.delay_s / step_s;
                spread(powers.col_as_slice_mut(time), position, share * response.amplitude);
            }
        }
        product(powers.transpose(), waves.as_ref())
    });
    Mat::from_fn(angles.len(), frequencies_hz.len(), |row, column| {
        let (block, row) = (&blocks[row / TIMES_PER_TASK], row % TIMES_PER_TASK);
        Complex64::new(block[(row, 2 * column)], block[(row, 2 * column + 1)])
    })
}

fn source_by_source(
    sources: &[(Direction, f64)],
    pair: Pair,
    angles: &[SiderealAngle],
    frequencies_hz: &[f64],
) -> Mat<Complex64> {
    let respond = |&angle: &SiderealAngle| {
        let baseline = pair.at(angle);
        sources.iter().map(|&(direction, share)| (baseline.response(direction), share)).collect()
    };
    let responses: Vec<Vec<_>> = angles.iter().map(respond).collect();
    Mat::from_fn(angles.len(), frequencies_hz.len(), |row, column| {
        responses[row].iter().map(|&(response, share)| share * response.overlap(frequencies_hz[column])).sum()
    })
}

/// Shares `power` among the grid points around `position`.
fn spread(grid: &mut [f64], position: f64, power: f64) {
    let first = position as usize + 1 - NEIGHBOURS / 2;
    let x = position - first as f64;
    // L_k(x) is the product of (x − j)/(k − j) over the points before k and over those after it.
    let (mut before, mut after) = ([power; NEIGHBOURS], [1.0; NEIGHBOURS]);
    for k in 1..NEIGHBOURS {
        let (inverse, last) = (1.0 / k as f64, NEIGHBOURS - k);
        before[k] = before[k - 1] * (x - (k - 1) as f64) * inverse;
        after[last - 1] = after[last] * (last as f64 - x) * inverse;
    }
    for (k, sum) in grid[first..first + NEIGHBOURS].iter_mut().enumerate() {
        *sum += before[k] * after[k];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulate::Sky;
    use crate::sky::Nside;
    use crate::testing::all_pairs;

    #[test]
    fn sharing_sources_among_delays_equals_summing_them() {
        let pattern = Sky::Field { l_max: 3 }.pattern(Nside::new(2).unwrap(), true, 4).unwrap();
        let (angles, frequencies) = ([0.0, 1.3, 5.9].map(SiderealAngle), [20.0, 333.3, 1726.0]);
        for pair in all_pairs() {
            let expected = source_by_source(&pattern.sources().unwrap(), pair, &angles, &frequencies);
            let found = expected_csd(&pattern, pair, &angles, &frequencies);
            assert!(
                (0..9).all(|i| (found[(i / 3, i % 3)] - expected[(i / 3, i % 3)]).norm() < 1e-9),
                "{pair}"
            );
        }
    }
}
