//! Whether the sky is isotropic, and its Ω if it is not.
//!
//! The sky is taken as an isotropic one of power m, plus a [`RandomSky`]. The numbers z = v·X/√λ then have the mean m·u
//! and the variance 1 + s²λ, where u is what a smooth isotropic sky of unit power gives.

use faer::Mat;
use serde::{Deserialize, Serialize};

use super::significance::{DRAWS, p_value};
use super::sky_fit::dot;
use crate::mapping::{Eigenmodes, RandomSky, least};
use crate::random::{Purpose, Random};
use crate::sky::SkyMap;

/// Where the pixels lack less than this share of an isotropic sky's weight, the rest is lost in the error of Γ.
const LEAST_WEIGHT_OFF_PIXELS: f64 = 1e-3;
/// A template of which those before it leave less than this share adds only rounding.
const LEAST_SHARE_LEFT: f64 = 1e-10;

/// The evidence that the sky differs from one direction to another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Anisotropy {
    /// ln L of the best uneven sky, less that of an isotropic one. It is just below zero if none does better.
    pub log_likelihood_ratio: f64,
    /// The share of isotropic skies, of any loudness, in which noise makes a higher ratio.
    pub p_value: f64,
    /// No draw was higher, so the true p-value is below the one given.
    pub p_value_is_upper_limit: bool,
    /// The p-value is at most 0.001, so the isotropic fit does not apply.
    pub is_significant: bool,
}

impl Anisotropy {
    /// About 3σ.
    const SIGNIFICANT: f64 = 1e-3;
}

/// The model for one map's equations. Data come as [`Self::whiten`] gives them.
pub(crate) struct UnevenSky {
    sky: RandomSky,
    /// u.
    isotropic: Vec<f64>,
    /// The same for equal pixels, less u. It is small where the pixels are fine enough.
    grain: Vec<f64>,
    /// The variance of one pixel at s²·λ_max = 1, as the square of a whole sky's power.
    unit_variance: f64,
    pixels: f64,
    /// The ratios of draws of noise.
    noise: Vec<f64>,
}

/// The model at one level of s², with the amplitudes of its templates integrated out.
struct Level {
    /// −2 ln L, as the weighted squares of what the templates leave, and the rest.
    cost: [f64; 2],
    /// The last template's amplitude and its standard deviation.
    amplitude: [f64; 2],
}

/// The power ∫P dΘ of a sky of any shape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SkyPower {
    /// m.
    pub(crate) estimate: f64,
    pub(crate) sigma: f64,
    /// The same less the chance variation in the total of a random sky, which all bands of one sky share.
    pub(crate) own_sigma: f64,
    /// κ: above 1 if the pixels or the spectrum cannot follow the sky.
    pub(crate) misfit: f64,
}

impl UnevenSky {
    /// `row` and `weight` are the isotropic sky's elements of the Fisher matrix, with the pixels and with itself.
    pub(crate) fn new(modes: &Eigenmodes, row: &SkyMap, weight: f64) -> Self {
        let (values, mut isotropic) = (modes.exact().values(), whitened(modes, row));
        // What the pixels cannot make of a smooth sky is one more mode. Nothing says how much an uneven sky puts in
        // it, so it is given as much as the best measured mode gets.
        let off_pixels = weight - dot(&isotropic, &isotropic);
        isotropic.extend((off_pixels > LEAST_WEIGHT_OFF_PIXELS * weight).then(|| off_pixels.sqrt()));
        let shares = (0..isotropic.len()).map(|mode| values.get(mode).map_or(1.0, |value| value / values[0]));
        let sphere = 4.0 * std::f64::consts::PI;
        let equal = modes.amplitudes(&SkyMap::from_fn(modes.nside(), |_| sphere.recip()));
        let of_equal = |mode: usize| values.get(mode).map_or(0.0, |value| equal[mode] * value.sqrt());
        let grain = isotropic.iter().enumerate().map(|(mode, smooth)| of_equal(mode) - smooth).collect();
        let sky = RandomSky::new(shares);
        let noise = ratios_of_noise(&sky, &isotropic);
        Self {
            sky,
            isotropic,
            grain,
            unit_variance: sphere * sphere / values[0],
            pixels: modes.values().len() as f64,
            noise,
        }
    }

    /// z of data that give this `dirty` map, and this `projection` on the isotropic sky.
    pub(crate) fn whiten(&self, modes: &Eigenmodes, dirty: &SkyMap, projection: f64) -> Vec<f64> {
        let mut z = whitened(modes, dirty);
        z.extend(self.isotropic.get(z.len()).map(|root| (projection - dot(&z, &self.isotropic)) / root));
        z
    }

    /// The test against isotropic skies: the one with the map's spectrum, plus any sum of `others`.
    pub(crate) fn anisotropy(&self, z: &[f64], others: &[Vec<f64>]) -> Anisotropy {
        let levels = self.against(z, others);
        let log_likelihood_ratio = ratio(levels.iter().map(|level| level.cost[0] + level.cost[1]));
        let (p_value, p_value_is_upper_limit) =
            p_value(self.noise.iter().filter(|&&noise| noise > log_likelihood_ratio).count());
        Anisotropy {
            log_likelihood_ratio,
            p_value,
            p_value_is_upper_limit,
            is_significant: p_value <= Anisotropy::SIGNIFICANT,
        }
    }

    /// The power at the s² that is most likely once `others` are fitted too.
    ///
    /// The mean level of a sky that `is_uneven` may be smooth, or lie on the pixel centres as a simulation's does.
    /// Both are allowed for, which widens the error where the pixels are too coarse for the two to agree.
    pub(crate) fn power(&self, z: &[f64], others: &[Vec<f64>], is_uneven: bool) -> SkyPower {
        let if_isotropic = dot(z, &self.isotropic) / dot(&self.isotropic, &self.isotropic);
        let mut templates = vec![self.isotropic.clone()];
        let (best, misfit) =
            self.sky.most_likely(&Vec::from_iter(self.against(z, others).iter().map(|level| level.cost)));
        let z = less_fit(z, &templates);
        let [mut more, mut sigma] = self.levels(&z, &templates, 0.0)[best].amplitude;
        let of_a_pixel = RandomSky::loudness(best) * self.unit_variance;
        if is_uneven {
            let variance = (if_isotropic + more).powi(2) / misfit + of_a_pixel;
            templates.insert(0, self.grain.clone());
            [more, sigma] = self.levels(&z, &templates, variance.recip())[best].amplitude;
        }
        let own_sigma = (misfit * (sigma * sigma - of_a_pixel / self.pixels)).max(0.0).sqrt();
        SkyPower { estimate: if_isotropic + more, sigma: sigma * misfit.sqrt(), own_sigma, misfit }
    }

    /// Each level, with the isotropic sky and the `others` fitted.
    fn against(&self, z: &[f64], others: &[Vec<f64>]) -> Vec<Level> {
        // With the templates made orthogonal and their fit taken out first, a loud sky costs no digits.
        let mut templates = vec![self.isotropic.clone()];
        for other in others {
            let left = less_fit(other, &templates);
            templates
                .extend((dot(&left, &left) > LEAST_SHARE_LEFT.powi(2) * dot(other, other)).then_some(left));
        }
        self.levels(&less_fit(z, &templates), &templates, 0.0)
    }

    /// Generalised least squares at each level. `prior` is the inverse variance of the first template's amplitude.
    fn levels(&self, z: &[f64], templates: &[Vec<f64>], prior: f64) -> Vec<Level> {
        let columns = Vec::from_iter(templates.iter().map(Vec::as_slice).chain([z]));
        let (size, last) = (columns.len(), templates.len());
        let products = self
            .sky
            .sum_by_group(size * size, |mode, pair| columns[pair / size][mode] * columns[pair % size][mode]);
        let sums = self.sky.weigh(products.as_ref(), usize::MAX);
        let level = |(level, &log_determinant): (usize, &f64)| {
            let mut matrix = Vec::from_iter((0..size * size).map(|pair| sums[(level, pair)]));
            matrix[0] += prior;
            let (mut cost, mut amplitude) = (log_determinant, [0.0; 2]);
            for own in 0..last {
                let pivot = matrix[own * size + own].max(LEAST_SHARE_LEFT * sums[(level, own * size + own)]);
                (cost, amplitude) =
                    (cost + pivot.ln(), [matrix[own * size + last] / pivot, pivot.sqrt().recip()]);
                for (row, column) in
                    (own + 1..size).flat_map(|row| (row..size).map(move |column| (row, column)))
                {
                    matrix[row * size + column] -=
                        matrix[own * size + row] / pivot * matrix[own * size + column];
                }
            }
            Level { cost: [matrix[last * size + last], cost], amplitude }
        };
        self.sky.log_determinants.iter().enumerate().map(level).collect()
    }
}

/// ln L of the best level but the first, less that of the first. Leaving that one out makes the ratios of noise differ
/// from each other, so that their p-values are uniform.
fn ratio(mut costs: impl Iterator<Item = f64>) -> f64 {
    0.5 * (costs.next().unwrap_or(0.0) - least(costs).1)
}

/// A group's modes count only through their part along u, and through the sum of the squares of the rest.
fn ratios_of_noise(sky: &RandomSky, isotropic: &[f64]) -> Vec<f64> {
    let weights = sky.sum_by_group(1, |mode, _| isotropic[mode].powi(2));
    let (mut random, groups) = (Random::new(0, Purpose::Anisotropy, 0), sky.sizes.len());
    let (mut along, mut squares) = (Mat::zeros(groups, DRAWS), Mat::zeros(groups, DRAWS));
    for group in (0..groups).filter(|&group| sky.sizes[group] > 0.0) {
        for draw in 0..DRAWS {
            let part = random.normal();
            along[(group, draw)] = part * weights[(group, 0)].sqrt();
            squares[(group, draw)] = part * part + random.chi_squared(sky.sizes[group] as usize - 1);
        }
    }
    let [weights, along, squares] =
        [weights, along, squares].map(|sums| sky.weigh(sums.as_ref(), RandomSky::LEVELS_OF_NOISE));
    let weights = weights.col_as_slice(0);
    let shared =
        Vec::from_iter(weights.iter().zip(&sky.log_determinants).map(|(weight, rest)| weight.ln() + rest));
    let cost = |at: (usize, usize)| shared[at.0] + squares[at] - along[at].powi(2) / weights[at.0];
    (0..DRAWS).map(|draw| ratio((0..shared.len()).map(|level| cost((level, draw))))).collect()
}

fn whitened(modes: &Eigenmodes, dirty: &SkyMap) -> Vec<f64> {
    modes
        .amplitudes(dirty)
        .iter()
        .zip(modes.exact().values())
        .map(|(amplitude, value)| amplitude / value.sqrt())
        .collect()
}

/// `values` less their least-squares fit by orthogonal `templates`. The second pass removes the rounding of the first.
fn less_fit(values: &[f64], templates: &[Vec<f64>]) -> Vec<f64> {
    let mut left = values.to_vec();
    for template in templates.iter().chain(templates) {
        let amplitude = dot(&left, template) / dot(template, template);
        left.iter_mut().zip(template).for_each(|(value, part)| *value -= amplitude * part);
    }
    left
}
