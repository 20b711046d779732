//! The expected signal-to-noise ratios of a sky.
//!
//! With ⟨a, b⟩ = Σ_tf W H² Re(⟨C⟩ₐ* ⟨C⟩_b), a search with the template t finds the sky s with ⟨t, s⟩/√⟨t, t⟩.

use std::f64::consts::PI;

use crate::data::NodeValues;
use crate::error::ensure_data;
use crate::estimate::sky_fit::dot;
use crate::mapping::{USABLE_WEIGHTS, dirty_map, isotropic_overlap, isotropic_projection};
use crate::simulate::{Pattern, SimulatedPair};
use crate::sky::{Direction, Nside, SkyMap};
use crate::{Progress, Result, parallel};

/// A sky with ∫P dΘ = 1, or an empty one, as an isotropic floor and what stands above it. The floor is taken as
/// smooth, since the grain of equal pixels would otherwise pass for anisotropy and hide a faint one.
pub(crate) struct SplitSky {
    /// The floor's share of the power.
    floor: f64,
    /// Each has its share of the power already, and none is isotropic.
    above: Vec<Pattern>,
}

impl SplitSky {
    /// The sum of some patterns, each with its share of the power.
    pub(crate) fn new<'a>(parts: impl Iterator<Item = (f64, &'a Pattern)>) -> Self {
        let mut sky = Self { floor: 0.0, above: Vec::new() };
        for (share, pattern) in parts {
            match pattern {
                Pattern::Isotropic => sky.floor += share,
                Pattern::Sources(sources) => {
                    let sources = sources.iter().map(|&(direction, own)| (direction, share * own));
                    sky.above.push(Pattern::Sources(sources.collect()));
                }
                Pattern::Pixels(map) => {
                    let lowest = map.values().iter().copied().fold(f64::INFINITY, f64::min).max(0.0);
                    sky.floor += share * 4.0 * PI * lowest;
                    if map.values().iter().any(|&value| value != lowest) {
                        let rest = SkyMap::from_fn(map.nside(), |pixel| share * (map[pixel] - lowest));
                        sky.above.push(Pattern::Pixels(rest));
                    }
                }
            }
        }
        sky
    }

    /// The mean of P in each pixel.
    pub(crate) fn map(&self, nside: Nside) -> SkyMap {
        let maps: Vec<_> = self.above.iter().map(|pattern| pattern.map(nside)).collect();
        SkyMap::from_fn(nside, |pixel| {
            self.floor / (4.0 * PI) + maps.iter().map(|map| map[pixel]).sum::<f64>()
        })
    }

    /// The SNR of the monopole and of the anisotropy. `weights` are each pair's W·H².
    pub(crate) fn unit_snrs(
        &self,
        pairs: &[SimulatedPair],
        weights: &[NodeValues],
        squared_shape: &(dyn Fn(f64) -> f64 + Sync),
        progress: Progress,
    ) -> Result<[f64; 2]> {
        let isotropic = isotropic_overlap(weights, |_| 1.0);
        ensure_data!(
            USABLE_WEIGHTS.contains(&isotropic),
            "the sky's spectrum vanishes or overflows at the network's frequencies"
        );
        let observed = self.above.iter().flat_map(|pattern| pairs.iter().map(move |pair| (pair, pattern)));
        let data = parallel::map(observed, |(pair, pattern)| {
            pair.observe(0..pair.settings.grid.bins, squared_shape, pattern)
        });
        let own = self.above.iter().map(|pattern| filtered(&data, pattern, progress)).sum::<Result<f64>>()?;
        // The template of the anisotropy is the sky less its best isotropic fit, of which the floor is all.
        let mimicked = filtered(&data, &Pattern::Isotropic, progress)? / isotropic.sqrt();
        // Adding zero turns −0 into 0.
        Ok([self.floor * isotropic.sqrt() + mimicked, (own - mimicked * mimicked).max(0.0).sqrt() + 0.0])
    }
}

/// ⟨template, s⟩, from each pair's W·H²·⟨C⟩ of the sky s.
fn filtered(data: &[NodeValues], template: &Pattern, progress: Progress) -> Result<f64> {
    Ok(match template {
        Pattern::Isotropic => isotropic_projection(data),
        Pattern::Pixels(map) => dot(dirty_map(data, map.nside(), progress)?.values(), map.values()),
        Pattern::Sources(sources) => {
            let of_source = |&(direction, share): &(Direction, f64)| {
                share * data.iter().map(|set| toward(set, direction)).sum::<f64>()
            };
            parallel::map(sources, of_source).iter().sum()
        }
    })
}

/// Σ_tf Re(γ*·data) for one exact direction.
fn toward(data: &NodeValues, direction: Direction) -> f64 {
    let at_time = |(row, &angle)| -> f64 {
        let response = data.pair.at(angle).response(direction);
        let term = |(column, &frequency_hz): (usize, &f64)| {
            let overlap = response.overlap(frequency_hz);
            data.parts()
                .zip([overlap.re, overlap.im])
                .map(|(part, factor)| factor * part[(row, column)])
                .sum::<f64>()
        };
        data.frequencies_hz.iter().enumerate().map(term).sum()
    };
    data.angles.iter().enumerate().map(at_time).sum()
}
