//! Whether the sky is isotropic, and its Ω if it is not.
//!
//! The sky is taken as an isotropic one of power m, plus a [`RandomSky`]. The numbers z = v·X/√λ then have the mean m·u
//! and the variance 1 + s²λ, where u is what a smooth isotropic sky of unit power gives.

use faer::Mat;
use serde::{Deserialize, Serialize};

use super::large_scales::LargeScales;
use super::significance::{DRAWS, p_value};
use super::sky_fit::dot;
use crate::error::Result;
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
    /// Made once a sky is uneven.
    large_scales: Option<LargeScales>,
    /// The ratios of draws of noise.
    noise: Vec<f64>,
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
        Self { sky, isotropic, grain, unit_variance: sphere * sphere / values[0], large_scales: None, noise }
    }

    /// z of data that give this `dirty` map, and this `projection` on the isotropic sky.
    pub(crate) fn whiten(&self, modes: &Eigenmodes, dirty: &SkyMap, projection: f64) -> Vec<f64> {
        let mut z = whitened(modes, dirty);
        z.extend(self.isotropic.get(z.len()).map(|root| (projection - dot(&z, &self.isotropic)) / root));
        z
    }

    /// The test against isotropic skies: the one with the map's spectrum, plus any sum of `others`.
    pub(crate) fn anisotropy(&self, z: &[f64], others: &[Vec<f64>]) -> Anisotropy {
        let log_likelihood_ratio =
            ratio(self.against(z, others).iter().map(|[squares, rest]| squares + rest));
        let (p_value, p_value_is_upper_limit) =
            p_value(self.noise.iter().filter(|&&noise| noise > log_likelihood_ratio).count());
        Anisotropy {
            log_likelihood_ratio,
            p_value,
            p_value_is_upper_limit,
            is_significant: p_value <= Anisotropy::SIGNIFICANT,
        }
    }

    /// The power of a sky that may well be isotropic, at the s² that is most likely once `others` are fitted too.
    pub(crate) fn power_if_even(&self, z: &[f64], others: &[Vec<f64>]) -> SkyPower {
        self.plain_power(z, others).0
    }

    /// The power of a sky that is known to be uneven, whose [`LargeScales`] may be louder than its pixels.
    ///
    /// Its mean level may be smooth, or lie on the pixel centres as a simulation's does. Both are allowed for, which widens
    /// the error where the pixels are too coarse for the two to agree.
    pub(crate) fn power_if_uneven(&mut self, modes: &Eigenmodes, z: &[f64]) -> Result<SkyPower> {
        let (SkyPower { estimate, misfit, .. }, level) = self.plain_power(z, &[]);
        let of_a_pixel = misfit * RandomSky::loudness(level) * self.unit_variance;
        let weights = Vec::from_iter(self.sky.weights_at(level).map(|weight| weight / misfit));
        let left = Vec::from_iter(z.iter().zip(&self.isotropic).map(|(z, u)| z - estimate * u));
        let grain = (&self.grain[..], (estimate * estimate + of_a_pixel).recip());
        let large_scales = self.large_scales.get_or_insert_with(|| LargeScales::new(modes));
        let [more, sigma] = large_scales.amplitude([&self.isotropic, &left], &weights, grain)?;
        let own_sigma = (sigma * sigma - of_a_pixel / modes.values().len() as f64).max(0.0).sqrt();
        Ok(SkyPower { estimate: estimate + more, sigma, own_sigma, misfit })
    }

    /// With the level of s².
    fn plain_power(&self, z: &[f64], others: &[Vec<f64>]) -> (SkyPower, usize) {
        let (level, misfit) = self.sky.most_likely(&self.against(z, others));
        let sum = |values: &[f64]| {
            self.sky
                .weights_at(level)
                .zip(&self.isotropic)
                .zip(values)
                .map(|((weight, u), value)| weight * u * value)
                .sum::<f64>()
        };
        let weight = sum(&self.isotropic);
        let sigma = (misfit / weight).sqrt();
        (SkyPower { estimate: sum(z) / weight, sigma, own_sigma: sigma, misfit }, level)
    }

    /// −2 ln L at each level, with the amplitudes of the isotropic sky and of the `others` integrated out. It comes as the
    /// weighted squares of what they leave, and the rest.
    fn against(&self, z: &[f64], others: &[Vec<f64>]) -> Vec<[f64; 2]> {
        // With the templates made orthogonal and their fit taken out first, a loud sky costs no digits.
        let mut templates = vec![self.isotropic.clone()];
        for other in others {
            let left = less_fit(other, &templates);
            templates
                .extend((dot(&left, &left) > LEAST_SHARE_LEFT.powi(2) * dot(other, other)).then_some(left));
        }
        let z = &less_fit(z, &templates)[..];
        let columns = Vec::from_iter(templates.iter().map(Vec::as_slice).chain([z]));
        let (size, last) = (columns.len(), templates.len());
        let products = self
            .sky
            .sum_by_group(size * size, |mode, pair| columns[pair / size][mode] * columns[pair % size][mode]);
        let sums = self.sky.weigh(products.as_ref(), usize::MAX);
        let level = |(level, &log_determinant): (usize, &f64)| {
            let mut matrix = Vec::from_iter((0..size * size).map(|pair| sums[(level, pair)]));

            let mut rest = log_determinant;
            for own in 0..last {
                let pivot = matrix[own * size + own].max(LEAST_SHARE_LEFT * sums[(level, own * size + own)]);
                rest += pivot.ln();
                for (row, column) in
                    (own + 1..size).flat_map(|row| (row..size).map(move |column| (row, column)))
                {
                    matrix[row * size + column] -=
                        matrix[own * size + row] / pivot * matrix[own * size + column];
                }
            }
            [matrix[last * size + last], rest]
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
