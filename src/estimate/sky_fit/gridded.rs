//! The data of one band as the fits need them: each data set on one grid of times and frequencies, where a sum
//! over the grid is a sum over the data.

use faer::Mat;
use num_complex::Complex64;

use crate::data::{Band, NodeValues, chebyshev};
use crate::estimate::map::{
    Dirty, Expected, MapEquations, NoiseStream, Scene, SimulatedMap, nodes_hz, noise_in_data,
};
use crate::estimate::sky_fit::dot;
use crate::mapping::{Eigenmodes, product};
use crate::simulate::{Observations, Pattern, Spectrum, expected_csd};
use crate::sky::SkyMap;
use crate::{Progress, Result, parallel};

/// Modes weaker than this share of the largest hold too little of a dirty map's noise to matter.
const NEGLIGIBLE_MODES: f64 = 1e-6;

/// A function of frequency.
pub(crate) type Factor<'a> = &'a (dyn Fn(f64) -> f64 + Sync);

/// ⟨C⟩ of one sky with H = 1, on each data set's grid.
pub(crate) type Csd = Vec<Mat<Complex64>>;

pub(crate) struct GriddedBand {
    observations: Observations,
    band: Band,
    range_hz: [f64; 2],
    f_ref: f64,
    /// A simulation's skies, each with its power.
    skies: Vec<(Csd, Spectrum, f64)>,
    noise: Option<NoiseStream>,
}

impl GriddedBand {
    /// The data behind one map. A simulation's have the very noise that the map shows.
    pub(crate) fn new(scene: &Scene, equations: &MapEquations, noise_stream: u64) -> Result<Self> {
        let mut gridded = Self {
            observations: scene.observations.clone(),
            band: equations.scope.request.band,
            range_hz: equations.scope.range_hz,
            f_ref: scene.f_ref,
            skies: Vec::new(),
            noise: scene.noise(noise_stream),
        };
        let Some(map) = SimulatedMap::of(equations) else { return Ok(gridded) };
        let grids = gridded.weights(&|_| 1.0);
        // A map with no eigenmodes was made from this very noise.
        if let (Some(_), Some(modes)) = (gridded.noise, &equations.modes) {
            gridded.match_noise(map, modes, scene.progress)?;
        }
        for sky in scene.skies.iter().filter(|sky| sky.omega > 0.0) {
            let spectrum = sky.spectrum(equations.scope.request.spectrum.alpha);
            gridded.skies.push((csd(&grids, &sky.pattern), spectrum, sky.omega * scene.unit_power));
        }
        Ok(gridded)
    }

    /// Replaces the part of the noise that the map can see by the noise that the map was given. That part and the
    /// rest are independent, so the noise keeps its distribution.
    fn match_noise(&mut self, map: SimulatedMap, modes: &Eigenmodes, progress: Progress) -> Result<()> {
        let (SimulatedMap { equations, isotropic_row, .. }, grids) = (map, &self.weights(&|_| 1.0));
        let (assumed, nside) = (equations.scope.request.spectrum, equations.scope.request.nside);
        let wanted = Expected::new(nside).dirty(self.noise, map, progress)?;
        let drawn = Dirty::new(&self.data(&|f| assumed.shape(f))?, nside, progress)?;
        let kept = modes.above(NEGLIGIBLE_MODES.max(modes.error_floor()));
        let fit = |dirty: &SkyMap| kept.clean_map(&modes.amplitudes(dirty));
        let sky = fit(&wanted.map.plus(-1.0, &drawn.map));

        // The isotropic sky is one more basis function, unless the pixels can make it all but exactly.
        let (row, on_pixels) = (isotropic_row.values(), fit(isotropic_row));
        let own = equations.scope.isotropic_weight - dot(row, on_pixels.values());
        let lacking = wanted.isotropic - drawn.isotropic - dot(row, sky.values());
        let isotropic = if own > 1e-5 * equations.scope.isotropic_weight { lacking / own } else { 0.0 };
        let sky = sky.plus(-isotropic, &on_pixels);
        for (pattern, power) in [(Pattern::Pixels(sky), 1.0), (Pattern::Isotropic, isotropic)] {
            self.skies.push((
                csd(grids, &pattern),
                Spectrum::PowerLaw { alpha: assumed.alpha },
                power * assumed.relative(assumed.f_ref),
            ));
        }
        Ok(())
    }

    /// W·`factor` of each data set.
    pub(crate) fn weights(&self, factor: Factor) -> Vec<NodeValues> {
        match &self.observations {
            Observations::Digests(_) => self.on_the_grids(self.observations.weights(self.band, factor)),
            Observations::Simulated(pairs) => parallel::map(pairs.iter(), |pair| {
                pair.sampled_weights(
                    self.band.bins(&pair.settings.grid),
                    factor,
                    &nodes_hz(self.range_hz, pair.settings.pair),
                )
            }),
        }
    }

    /// W·C·`factor` of each data set.
    pub(crate) fn data(&self, factor: Factor) -> Result<Vec<NodeValues>> {
        let Observations::Simulated(pairs) = &self.observations else {
            return Ok(self.on_the_grids(self.observations.data(self.band, factor).unwrap_or_default()));
        };
        let mut data = match self.noise {
            Some(noise) => noise_in_data(pairs, (self.band, self.range_hz), factor, noise)?,
            None => self
                .weights(factor)
                .iter()
                .map(|weights| observing(weights, |_, _| Complex64::ZERO))
                .collect(),
        };
        for (csd, spectrum, power) in &self.skies {
            add(&mut data, *power, &self.weights(&|f| factor(f) * spectrum.strain_shape(f, self.f_ref)), csd);
        }
        Ok(data)
    }

    fn on_the_grids(&self, sets: Vec<NodeValues>) -> Vec<NodeValues> {
        parallel::map(sets, |set| {
            let frequencies_hz = nodes_hz(self.range_hz, set.pair);
            let shares = chebyshev::lagrange_matrix(&set.frequencies_hz, &frequencies_hz);
            let moved = |part: &Mat<f64>| product(part.as_ref(), shares.as_ref());
            NodeValues {
                frequencies_hz,
                real: moved(&set.real),
                imaginary: set.imaginary.as_ref().map(moved),
                ..set
            }
        })
    }
}

/// The mean and the standard deviation of the frequency, with these weights.
pub(crate) fn mean_and_spread_hz(weights: &[NodeValues]) -> [f64; 2] {
    let [total, first, second] =
        [0, 1, 2].map(|power| weights.iter().map(|set| set.sum_against(|f| f.powi(power))).sum::<f64>());
    let mean = first / total;
    [mean, (second / total - mean * mean).max(0.0).sqrt()]
}

/// ⟨C⟩ of a sky on the grids of these values.
pub(crate) fn csd(grids: &[NodeValues], pattern: &Pattern) -> Csd {
    parallel::map(grids, |set| expected_csd(pattern, set.pair, &set.angles, &set.frequencies_hz))
}

/// `weights`·C, in which each row stands for its own time.
pub(crate) fn observing(weights: &NodeValues, csd: impl Fn(usize, usize) -> Complex64) -> NodeValues {
    NodeValues { harmonics: None, ..weights.observing(csd) }
}

/// `weights`·⟨C⟩ of each data set.
pub(crate) fn model(weights: &[NodeValues], csd: &Csd) -> Vec<NodeValues> {
    weights.iter().zip(csd).map(|(weights, csd)| observing(weights, |row, node| csd[(row, node)])).collect()
}

/// Adds `power`·`weights`·⟨C⟩ to the data.
pub(crate) fn add(data: &mut [NodeValues], power: f64, weights: &[NodeValues], csd: &Csd) {
    add_data(data, power, &model(weights, csd));
}

/// Adds `factor` times other data on the same grids.
pub(crate) fn add_data(data: &mut [NodeValues], factor: f64, other: &[NodeValues]) {
    for (data, other) in data.iter_mut().zip(other) {
        let sums = std::iter::once(&mut data.real).chain(&mut data.imaginary);
        sums.zip(other.parts()).for_each(|(sum, part)| *sum += part * faer::Scale(factor));
    }
}

/// Σ Re(⟨C⟩*·data): the data projected on a sky.
pub(crate) fn project(csd: &Csd, data: &[NodeValues]) -> f64 {
    let mut sum = 0.0;
    for (csd, data) in csd.iter().zip(data) {
        for (part, pick) in data.parts().zip([|value: &Complex64| value.re, |value: &Complex64| value.im]) {
            for node in 0..part.ncols() {
                sum += part
                    .col_as_slice(node)
                    .iter()
                    .zip(csd.col_as_slice(node))
                    .map(|(data, csd)| data * pick(csd))
                    .sum::<f64>();
            }
        }
    }
    sum
}
