//! Folded data from a library user's own arrays.

use num_complex::Complex64;

use super::{ContentHash, Digest, DigestPlan, FoldedArrays, FoldedSettings, MAX_SEGMENTS, Origin, Tile};
use crate::error::ensure_data;
use crate::{Progress, Result};

/// One pair's folded data in memory, as in a folded file: one segment after another, each with all its bins.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arrays {
    /// What to call them in results.
    pub name: String,
    /// Whether they are simulated, which every result will then say.
    pub simulated: bool,
    folded: FoldedArrays,
}

impl Arrays {
    /// `gps_times` are the segments' centres. `csd` is the cross-spectrum C as its real and imaginary part, and
    /// `sigma_sq_inv` is the sum over days of 1/(P₁P₂).
    pub fn new(
        settings: FoldedSettings,
        gps_times: Vec<f64>,
        csd: Vec<[f64; 2]>,
        sigma_sq_inv: Vec<f64>,
    ) -> Result<Self> {
        settings.check()?;
        let (segments, bins) = (gps_times.len(), settings.grid.bins);
        ensure_data!(
            (1..=MAX_SEGMENTS).contains(&segments),
            "there must be 1 to {MAX_SEGMENTS} segments, not {segments}"
        );
        for (name, length) in [("csd", csd.len()), ("sigma_sq_inv", sigma_sq_inv.len())] {
            ensure_data!(
                Some(length) == segments.checked_mul(bins),
                "{name} has {length} values, which is not {segments} segments of {bins} bins"
            );
        }
        let values =
            Tile { csd: csd.into_iter().map(|[re, im]| Complex64::new(re, im)).collect(), sigma_sq_inv };
        let folded = FoldedArrays { settings, gps_times, values };
        Ok(Self { name: settings.pair.to_string(), simulated: false, folded })
    }
}

impl Digest {
    /// Digests arrays as a folded file would be. Its hash is that of their settings and values.
    pub fn from_arrays(arrays: &Arrays, plan: &DigestPlan, progress: Progress) -> Result<Self> {
        let Arrays { name, simulated, folded: folded @ FoldedArrays { settings, gps_times, values } } =
            arrays;
        let origin = || {
            let mut hashes = serde_json::to_vec(settings).map_err(std::io::Error::from)?;
            for numbers in [&gps_times[..], bytemuck::cast_slice(&values.csd), &values.sigma_sq_inv[..]] {
                hashes.extend(blake3::hash(bytemuck::cast_slice::<f64, u8>(numbers)).as_bytes());
            }
            Ok(Origin {
                name: name.clone(),
                blake3: ContentHash::of(&hashes),
                simulated: *simulated,
                null_run: false,
            })
        };
        Self::from_folded(folded, plan, origin, progress)
    }
}
