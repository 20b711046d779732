//! How often noise alone makes a peak as high, anywhere on the sky.

use faer::{Mat, MatRef};
use serde::{Deserialize, Serialize};

use crate::mapping::{Eigenmodes, KeptModes, RandomSky, product};
use crate::random::{Purpose, Random};
use crate::sky::{Frame, SkyMap};
use crate::{Progress, Result, Stage, parallel};

pub(super) const DRAWS: usize = 2000;
const DRAWS_PER_TASK: usize = 250;
/// Modes weaker than this hold too little of the dirty map's variance to move its peak.
const NEGLIGIBLE_MODES: f64 = 1e-7;

/// The highest pixel of a map in units of its noise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Peak {
    /// Its value.
    pub snr: f64,
    /// Its number, in RING order.
    pub pixel: usize,
    /// The right ascension of its centre, in degrees.
    pub ra: f64,
    /// The declination of its centre, in degrees.
    pub dec: f64,
    /// The share of noise-only skies with a higher peak anywhere, if noise was drawn.
    pub p_value: Option<f64>,
    /// No draw was higher, so the true p-value is below the one given.
    pub p_value_is_upper_limit: bool,
}

impl Peak {
    /// The peak of `map`, ranked among the peaks of `noise` if there are any.
    pub(crate) fn of(map: &SkyMap, noise: Option<&[f32]>) -> Self {
        let (pixel, snr) = map.peak();
        let (ra, dec) = map.nside().centre(pixel).to_degrees(Frame::Equatorial);
        let ranked = noise.map(|peaks| p_value(peaks.iter().filter(|&&peak| f64::from(peak) > snr).count()));
        let (p_value, p_value_is_upper_limit) =
            ranked.map_or((None, false), |(p_value, is_limit)| (Some(p_value), is_limit));
        Self { snr, pixel, ra, dec, p_value, p_value_is_upper_limit }
    }
}

/// The p-value where so many draws were `higher`, and whether it is only an upper limit.
pub(super) fn p_value(higher: usize) -> (f64, bool) {
    (higher.max(1) as f64 / DRAWS as f64, higher == 0)
}

/// The highest pixel of each kind of map, in each of many skies of noise alone.
pub(crate) struct NoisePeaks {
    pub(crate) snr: Vec<f32>,
    pub(crate) clean: Vec<f32>,
    pub(crate) radiometer: Vec<f32>,
}

impl NoisePeaks {
    /// Draws X = Γ^(1/2)·z. The symmetric root makes the draws independent of the eigenvectors' signs.
    ///
    /// Each draw keeps `count` modes or, with none given, chooses its own threshold as the data did.
    pub(crate) fn draw(
        modes: &Eigenmodes,
        count: Option<usize>,
        diagonal: &SkyMap,
        progress: Progress,
    ) -> Result<Self> {
        let steps = progress.start(Stage::Significance, DRAWS)?;
        let largest = modes.values()[0];
        let relevant =
            KeptModes { modes, count: modes.above(NEGLIGIBLE_MODES).count.max(count.unwrap_or(0)) };
        let blocks =
            parallel::map(relevant.blocks(), |(vectors, values)| Block::new(vectors, &values, largest));
        let radiometer = MapKind::new(relevant, |root| root, &|pixel| (diagonal[pixel] / largest).sqrt());
        let kinds_for = |count: usize| {
            let (kept, sigma) = (KeptModes { modes, count }, KeptModes { modes, count }.sigma_map());
            [
                MapKind::new(kept, |_| 1.0, &|_| 1.0),
                MapKind::new(kept, f32::recip, &|pixel| sigma[pixel] * largest.sqrt()),
            ]
        };
        let fixed = count.map(kinds_for);
        let sky =
            RandomSky::new(blocks.iter().flat_map(|block| &block.roots).map(|&root| f64::from(root).powi(2)));
        let tasks = parallel::try_map(0..DRAWS / DRAWS_PER_TASK, |task| {
            let mut random = Random::new(0, Purpose::Significance, task as u64);
            let white = [0, 1].map(|_| {
                Mat::from_fn(blocks[0].vectors.nrows(), DRAWS_PER_TASK, |_, _| random.normal() as f32)
            });
            let amplitudes =
                [0, 1].map(|parity| product(blocks[parity].vectors.transpose(), white[parity].as_ref()));
            let peaks_of =
                |kind: &MapKind, amplitudes: &[Mat<f32>; 2]| kind.peaks(&kind.draw(&blocks, amplitudes));
            let mut peaks = [Vec::new(), Vec::new(), peaks_of(&radiometer, &amplitudes)];
            match &fixed {
                Some([snr, clean]) => {
                    // With every mode kept, the whitened noise is the white noise itself.
                    let keeps_all = count == Some(modes.values().len());
                    peaks[0] = if keeps_all { snr.peaks(&white) } else { peaks_of(snr, &amplitudes) };
                    peaks[1] = peaks_of(clean, &amplitudes);
                }
                None => {
                    for (threshold, alike) in by_own_threshold(&sky, &amplitudes) {
                        let kinds = kinds_for(modes.above(threshold).count);
                        peaks
                            .iter_mut()
                            .zip(&kinds)
                            .for_each(|(peaks, kind)| peaks.extend(peaks_of(kind, &alike)));
                    }
                }
            }
            steps.advance(DRAWS_PER_TASK)?;
            Ok(peaks)
        })?;
        let [snr, clean, radiometer] =
            [0, 1, 2].map(|kind| tasks.iter().flat_map(|task| &task[kind]).copied().collect());
        Ok(Self { snr, clean, radiometer })
    }
}

/// Each threshold that some draws choose, with those draws. `sky` has the even modes and then the odd ones.
fn by_own_threshold(sky: &RandomSky, draws @ [even, odd]: &[Mat<f32>; 2]) -> Vec<(f64, [Mat<f32>; 2])> {
    let z = |mode: usize, draw| {
        mode.checked_sub(even.nrows()).map_or_else(|| even[(mode, draw)], |mode| odd[(mode, draw)]).into()
    };
    let thresholds = sky.thresholds(even.ncols(), RandomSky::LEVELS_OF_NOISE, z);
    let firsts = (0..thresholds.len()).filter(|&draw| !thresholds[..draw].contains(&thresholds[draw]));
    let alike = |first: usize| {
        let own =
            Vec::from_iter((first..thresholds.len()).filter(|&draw| thresholds[draw] == thresholds[first]));
        (
            thresholds[first],
            draws
                .each_ref()
                .map(|all| Mat::from_fn(all.nrows(), own.len(), |mode, draw| all[(mode, own[draw])])),
        )
    };
    firsts.map(alike).collect()
}

/// One parity's modes in single precision, which is twice as quick and ample for ranking peaks.
struct Block {
    vectors: Mat<f32>,
    /// √(λ/λ_max).
    roots: Vec<f32>,
}

impl Block {
    fn new(vectors: MatRef<f64>, values: &[f64], largest: f64) -> Self {
        Self {
            vectors: Mat::from_fn(vectors.nrows(), vectors.ncols(), |row, column| {
                vectors[(row, column)] as f32
            }),
            roots: values.iter().map(|value| (value / largest).sqrt() as f32).collect(),
        }
    }
}

/// A map that is Σ v·gain(√λ)·(v·z) over the first modes of each block, times a scale in each pixel.
struct MapKind {
    counts: [usize; 2],
    gain: fn(f32) -> f32,
    scales: Vec<f32>,
}

impl MapKind {
    /// Each half of a map is (even ± odd)/√2, over the pixel's `noise` in units of the largest eigenvalue.
    fn new(kept: KeptModes, gain: fn(f32) -> f32, noise: &dyn Fn(usize) -> f64) -> Self {
        let scale = |pixel| if noise(pixel) > 0.0 { (0.5_f64.sqrt() / noise(pixel)) as f32 } else { 0.0 };
        let scales = (0..kept.parity().antipodes.len()).map(scale).collect();
        Self { counts: kept.blocks().map(|(_, values)| values.len()), gain, scales }
    }

    /// The even and the odd part of each draw, before its scale.
    fn draw(&self, blocks: &[Block], amplitudes: &[Mat<f32>; 2]) -> [Mat<f32>; 2] {
        [0, 1].map(|parity| {
            let (block, count) = (&blocks[parity], self.counts[parity]);
            let gains: Vec<f32> = block.roots[..count].iter().copied().map(self.gain).collect();
            let filtered = Mat::from_fn(count, amplitudes[parity].ncols(), |mode, draw| {
                gains[mode] * amplitudes[parity][(mode, draw)]
            });
            product(block.vectors.subcols(0, count), filtered.as_ref())
        })
    }

    fn peaks(&self, [even, odd]: &[Mat<f32>; 2]) -> Vec<f32> {
        let peak = |draw: usize| {
            let pixels = even.col_as_slice(draw).iter().zip(odd.col_as_slice(draw)).zip(&self.scales);
            pixels.map(|((even, odd), scale)| (even + odd.abs()) * scale).fold(f32::NEG_INFINITY, f32::max)
        };
        (0..even.ncols()).map(peak).collect()
    }
}
