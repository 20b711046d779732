//! The dirty map and the Fisher matrix as their formulas say, bin by bin: the oracle for the fast sums.

use super::PowerLaw;
use crate::data::{FoldedArrays, Notches};
use crate::detector::SiderealAngle;
use crate::sky::Nside;

/// X_p = ΔΩ Σ_tf W H Re(γ_p* C), and Γ_pq = ΔΩ² Σ_tf W H² Re(γ_p* γ_q) row after row.
pub(super) fn plain_sum(
    folded: &FoldedArrays,
    notches: &Notches,
    spectrum: PowerLaw,
    nside: Nside,
) -> [Vec<f64>; 2] {
    let (settings, area) = (&folded.settings, nside.pixel_area());
    let removed = notches.removed_bins(&settings.grid);
    let (mut dirty, mut fisher) = (vec![0.0; nside.pixels()], vec![0.0; nside.pixels().pow(2)]);
    for (segment, &gps_time) in folded.gps_times.iter().enumerate() {
        let baseline = settings.pair.at(SiderealAngle::at_gps(gps_time));
        let responses: Vec<_> = nside.centres().map(|centre| baseline.response(centre)).collect();
        for bin in (0..settings.grid.bins).filter(|&bin| !removed[bin]) {
            let index = segment * settings.grid.bins + bin;
            let weight = settings.weight_factor() * folded.values.sigma_sq_inv[index];
            let frequency = settings.grid.frequency_hz(bin);
            let shape = spectrum.shape(frequency);
            let overlaps: Vec<_> = responses.iter().map(|response| response.overlap(frequency)).collect();
            for (p, row) in fisher.chunks_exact_mut(nside.pixels()).enumerate() {
                dirty[p] += area * weight * shape * (overlaps[p].conj() * folded.values.csd[index]).re;
                for (element, overlap) in row.iter_mut().zip(&overlaps) {
                    *element += area * area * weight * shape * shape * (overlaps[p].conj() * overlap).re;
                }
            }
        }
    }
    [dirty, fisher]
}
