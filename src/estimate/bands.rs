//! Adaptive frequency bands and their resolutions (arXiv:2211.10010, section III).

use std::ops::Range;

use crate::Result;
use crate::data::FrequencyGrid;
use crate::error::ensure_data;
use crate::sky::Nside;

pub(crate) const MAX_BANDS: usize = 200;

/// The start of each band but the lowest, for `count` bands of equal weight in the heaviest of `spectra`.
pub(crate) fn adaptive_edges<'a>(
    spectra: impl IntoIterator<Item = (&'a FrequencyGrid, Vec<f64>)>,
    [low_hz, high_hz]: [f64; 2],
    count: usize,
) -> Result<Vec<f64>> {
    let weighed = spectra.into_iter().map(|(grid, weights)| {
        let bins = grid.bins_within(low_hz, high_hz);
        (weights[bins.clone()].iter().sum::<f64>(), grid, weights, bins)
    });
    let Some((_, grid, weights, bins)) = weighed.max_by(|a, b| a.0.total_cmp(&b.0)) else {
        return Ok(Vec::new());
    };
    Ok(equal_weight_edges(&weights, bins, count)?.into_iter().map(|bin| grid.frequency_hz(bin)).collect())
}

/// The first bin of each of `count` bands but the lowest, such that all hold equal shares of the weight in `bins`.
fn equal_weight_edges(weights: &[f64], bins: Range<usize>, count: usize) -> Result<Vec<usize>> {
    let accumulate = |sum: &mut f64, weight: &f64| {
        *sum += weight;
        Some(*sum)
    };
    let running: Vec<f64> = weights[bins.clone()].iter().scan(0.0, accumulate).collect();
    let total = running.last().copied().unwrap_or(0.0);
    // A band ends with the bin that completes its share.
    let last_bin = |band: usize| running.partition_point(|&sum| sum < total * (band as f64 / count as f64));
    let ends: Vec<usize> = (1..=count).map(|band| bins.start + last_bin(band) + 1).collect();
    ensure_data!(
        total > 0.0 && ends.is_sorted_by(|a, b| a < b),
        "too few frequency bins carry weight to make {count} bands; ask for fewer"
    );
    Ok(ends[..count - 1].to_vec())
}

/// The grid whose pixels are about half of the diffraction limit (eq. 34) of Hanford–Livingston at a band's
/// midpoint, from nside 4 up to `finest`.
pub(crate) fn band_nside(range_hz: [f64; 2], finest: Nside) -> Result<Nside> {
    const BASELINE_LIGHT_S: f64 = 3002e3 / 299_792_458.0;
    const PIXEL_RADIANS_AT_NSIDE_1: f64 = 1.023;
    let diffraction_limit = 1.0 / (2.0 * range_hz[0].midpoint(range_hz[1]) * BASELINE_LIGHT_S);
    let wanted = (PIXEL_RADIANS_AT_NSIDE_1 / (0.5 * diffraction_limit)) as u32;
    Nside::new(1 << wanted.max(4).min(finest.get()).ilog2())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_split_a_rising_weight_at_square_roots() {
        let weights: Vec<f64> = (0..10_000).map(|bin| f64::from(bin) + 0.5).collect();
        let edges = equal_weight_edges(&weights, 0..10_000, 4).unwrap();
        assert_eq!(edges, [0.25_f64, 0.5, 0.75].map(|share| (1e4 * share.sqrt()).ceil() as usize));
    }

    #[test]
    fn more_bands_than_weighted_bins_are_refused() {
        assert!(equal_weight_edges(&[0.0, 1.0, 0.0, 1.0, 0.0], 0..5, 2).is_ok());
        assert!(equal_weight_edges(&[0.0, 1.0, 0.0, 1.0, 0.0], 0..5, 3).is_err());
    }

    #[test]
    fn the_papers_three_bands_get_its_three_resolutions() {
        let finest = Nside::new(16).unwrap();
        let nsides = [[20.0, 133.125], [270.5, 324.219], [765.813, 1726.0]]
            .map(|band| band_nside(band, finest).unwrap().get());
        assert_eq!(nsides, [4, 8, 16]);
    }
}
