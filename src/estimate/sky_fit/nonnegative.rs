//! Least squares with no pixel below zero.
//!
//! The sky minimises ½·PᵀΓP − XᵀP over P ≥ 0. If few pixels are lit, the bound alone decides the modes that the
//! data hardly measure. If more are lit than there are measured modes it cannot, and noise would break a smooth sky
//! into spikes. The unmeasured modes are then given no data and the weight of the weakest measured one, so that
//! without the bound the minimum is the eigenmode map.

use faer::Mat;

use super::algebra::{Cholesky, dot, measured_modes};
use crate::mapping::{Amplitudes, KeptModes, Parity, product};
use crate::sky::SkyMap;
use crate::{Error, Progress, Result, Stage, parallel};

/// The non-negative sky of a dirty map. The `kept` modes count as measured, and any more that stand above the noise.
pub(crate) fn nonnegative_map(kept: KeptModes, dirty: &SkyMap, progress: Progress) -> Result<SkyMap> {
    let (amplitudes, exact) = (kept.modes.amplitudes(dirty), kept.modes.exact());
    let count = kept.count.min(exact.count).max(measured_modes(kept.modes, &amplitudes).0.count);
    let measured = KeptModes { count: count.max(1), ..kept };
    let unbounded = measured.clean_map(&amplitudes);
    if unbounded.values().iter().all(|&value| value >= 0.0) {
        return Ok(unbounded);
    }
    let steps = progress.start(Stage::Fitting, 2)?;
    let minimise = |fitted: KeptModes, start: Vec<f64>| -> Result<Vec<f64>> {
        let sky = Problem::new(fitted, &amplitudes).minimise(start, &|| steps.advance(0))?;
        steps.advance(1)?;
        Ok(sky)
    };
    let mut sky = minimise(measured, unbounded.values().iter().map(|value| value.max(0.0)).collect())?;
    if measured.count < exact.count && sky.iter().filter(|&&value| value > 0.0).count() < measured.count {
        sky = minimise(exact, sky)?;
    }
    SkyMap::new(dirty.nside(), sky)
}

struct Problem<'a> {
    parity: &'a Parity,
    /// The even and the odd block of Γ.
    blocks: Vec<Mat<f64>>,
    /// For each pixel, its row in the blocks and its sign in the odd one.
    places: Vec<(usize, f64)>,
    dirty: SkyMap,
}

impl<'a> Problem<'a> {
    fn new(fitted: KeptModes<'a>, amplitudes: &Amplitudes) -> Self {
        let (parity, floor) = (fitted.parity(), fitted.values()[fitted.count - 1]);
        let blocks = parallel::map(fitted.blocks(), |(vectors, values)| {
            let scaled = Mat::from_fn(vectors.nrows(), values.len(), |row, mode| {
                vectors[(row, mode)] * (values[mode] - floor)
            });
            let mut block = product(scaled.as_ref(), vectors.transpose());
            (0..block.nrows()).for_each(|row| block[(row, row)] += floor);
            block
        });
        let places = (0..parity.nside.pixels()).map(|pixel| parity.place(pixel)).collect();
        Self { parity, blocks, places, dirty: fitted.filter(amplitudes, |_| 1.0) }
    }

    /// Lawson and Hanson's active-set method, freeing and binding many pixels at once. Each round lowers the
    /// misfit and ends at the best sky on its lit pixels, so no set of them comes twice.
    fn minimise(&self, mut sky: Vec<f64>, go_on: &dyn Fn() -> Result<()>) -> Result<Vec<f64>> {
        let (mut best_gain, mut is_settled) = (f64::NEG_INFINITY, false);
        loop {
            let pull = self.pull(&sky);
            if is_settled && sky.iter().zip(&pull).all(|(&value, &pull)| value > 0.0 || pull <= 0.0) {
                return Ok(sky);
            }
            let mut free: Vec<usize> =
                (0..sky.len()).filter(|&pixel| sky[pixel] > 0.0 || pull[pixel] > 0.0).collect();
            sky = loop {
                go_on()?;
                let target = self.best_on(&free)?;
                if free.iter().all(|&pixel| target[pixel] > 0.0) {
                    break target;
                }
                let before = free.len();
                free.retain(|&pixel| sky[pixel] > 0.0 || target[pixel] > 0.0);
                if free.len() == before {
                    sky = self.step_toward(&sky, &target);
                    free.retain(|&pixel| sky[pixel] > 0.0);
                }
            };
            // Only rounding can keep a round from gaining.
            let gain = dot(&sky, self.dirty.values());
            if gain <= best_gain {
                return Ok(sky);
            }
            (best_gain, is_settled) = (gain, true);
        }
    }

    /// The best sky, of any sign, that is zero outside `pixels`.
    fn best_on(&self, pixels: &[usize]) -> Result<Vec<f64>> {
        let mut matrix = Mat::zeros(pixels.len(), pixels.len());
        for (index, &pixel) in pixels.iter().enumerate() {
            let (column, own_sign) = self.places[pixel];
            let [even, odd] = [0, 1].map(|block| self.blocks[block].col_as_slice(column));
            for (element, &other) in matrix.col_as_slice_mut(index).iter_mut().zip(pixels).skip(index) {
                let (row, sign) = self.places[other];
                *element = 0.5 * (even[row] + own_sign * sign * odd[row]);
            }
        }
        let factor = Cholesky::new(matrix).ok_or_else(|| {
            Error::Data("the non-negative map is lost in rounding; raise the threshold".into())
        })?;
        let values = factor.solve(&pixels.iter().map(|&pixel| self.dirty[pixel]).collect::<Vec<_>>());
        let mut sky = vec![0.0; self.places.len()];
        pixels.iter().zip(values).for_each(|(&pixel, value)| sky[pixel] = value);
        Ok(sky)
    }

    /// A better sky on the way to `target`, with at least one more pixel at zero.
    fn step_toward(&self, sky: &[f64], target: &[f64]) -> Vec<f64> {
        // The share of the way at which each pixel reaches zero.
        let reach = |(&from, &to): (&f64, &f64)| {
            if from > 0.0 && to <= 0.0 { from / (from - to) } else { f64::INFINITY }
        };
        let at = |share: f64| -> Vec<f64> {
            let value = |(from, to): (&f64, &f64)| {
                if reach((from, to)) <= share { 0.0 } else { from + share * (to - from) }
            };
            sky.iter().zip(target).map(value).collect()
        };
        let (nearest, pull) = (sky.iter().zip(target).map(reach).fold(1.0, f64::min), self.pull(sky));
        let is_better = |other: &Vec<f64>| {
            let step: Vec<f64> = other.iter().zip(sky).map(|(to, from)| to - from).collect();
            dot(&step, &pull) > 0.5 * dot(&step, self.applied_to(&step).values())
        };
        let shares =
            std::iter::successors(Some(1.0), |share| Some(0.5 * share)).take_while(|&share| share > nearest);
        shares.map(at).find(is_better).unwrap_or_else(|| at(nearest))
    }

    /// X − ΓP: how fast the misfit falls as each pixel rises.
    fn pull(&self, sky: &[f64]) -> Vec<f64> {
        self.dirty
            .values()
            .iter()
            .zip(self.applied_to(sky).values())
            .map(|(dirty, model)| dirty - model)
            .collect()
    }

    /// ΓP, for a sky that is mostly dark.
    fn applied_to(&self, sky: &[f64]) -> SkyMap {
        let parts = self.parity.split(sky);
        self.parity.join([0, 1].map(|block| {
            let mut sum = vec![0.0; parts[block].len()];
            for (column, &part) in parts[block].iter().enumerate().filter(|&(_, &part)| part != 0.0) {
                sum.iter_mut()
                    .zip(self.blocks[block].col_as_slice(column))
                    .for_each(|(sum, element)| *sum += part * element);
            }
            sum
        }))
    }
}
