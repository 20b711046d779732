//! The data of one band as the fits need them: each data set on one grid of times and frequencies, where a sum
//! over the grid is a sum over the data.

use faer::Mat;
use num_complex::Complex64;

use crate::data::{Moments, chebyshev};
use crate::estimate::sky_fit::dot;
use crate::job::edges::Band;
use crate::job::injection::{Expected, nodes_hz, noise_in_data};
use crate::job::observations::Observations;
use crate::job::solved::{Dirty, Solved};
use crate::job::stages::Run;
use crate::mapping::{Eigenmodes, product};
use crate::simulate::{Pattern, Spectrum, expected_csd};
use crate::sky::SkyMap;
use crate::{Progress, Result, parallel};

/// Modes weaker than this share of the largest hold too little of a dirty map's noise to matter.
const NEGLIGIBLE_MODES: f64 = 1e-6;

/// A function of frequency.
pub(super) type Factor<'a> = &'a (dyn Fn(f64) -> f64 + Sync);

/// ⟨C⟩ of one sky with H = 1, on each data set's grid.
pub(super) type Csd = Vec<Mat<Complex64>>;

pub(super) struct Observed {
    observations: Observations,
    band: Band,
    range_hz: [f64; 2],
    f_ref: f64,
    /// A simulation's skies, each with its power.
    skies: Vec<(Csd, Spectrum, f64)>,
    /// The seed and the stream of a simulation's noise.
    noise: Option<(u64, u64)>,
}

impl Observed {
    /// The data behind one map. A simulation's have the very noise that the map shows.
    pub(super) fn new(run: &Run, solved: &Solved, noise_stream: u64) -> Result<Self> {
        let mut observed = Self {
            observations: run.observations.clone(),
            band: solved.target.band,
            range_hz: solved.range_hz,
            f_ref: run.job.f_ref,
            skies: Vec::new(),
            noise: run.noise_seed().map(|seed| (seed, noise_stream)),
        };
        if !matches!(run.observations, Observations::Simulated(_)) {
            return Ok(observed);
        }
        let grids = observed.weights(&|_| 1.0);
        // A map with no eigenmodes was made from this very noise.
        if let (Some(_), Some(modes)) = (observed.noise, &solved.modes) {
            observed.match_noise(solved, modes, &grids, run.progress)?;
        }
        for sky in run.skies.iter().filter(|sky| sky.omega > 0.0) {
            let spectrum = sky.spectrum(solved.target.spectrum.alpha);
            observed.skies.push((csd(&grids, &sky.pattern), spectrum, sky.omega * run.unit_power()));
        }
        Ok(observed)
    }

    /// Replaces the part of the noise that the map can see by the noise that the map was given. That part and the
    /// rest are independent, so the noise keeps its distribution.
    fn match_noise(
        &mut self,
        solved: &Solved,
        modes: &Eigenmodes,
        grids: &[Moments],
        progress: Progress,
    ) -> Result<()> {
        let (assumed, nside) = (solved.target.spectrum, solved.target.nside);
        let wanted = Expected::new(nside).dirty(self.noise, solved, modes);
        let drawn = Dirty::new(&self.data(&|f| assumed.shape(f))?, nside, progress)?;
        let kept = modes.above(NEGLIGIBLE_MODES.max(modes.error_floor()));
        let fit = |dirty: &SkyMap| kept.clean_map(&modes.amplitudes(dirty));
        let sky = fit(&wanted.map.plus(-1.0, &drawn.map));

        // The isotropic sky is one more basis function, unless the pixels can make it all but exactly.
        let (row, on_pixels) = (solved.dirty.map.values(), fit(&solved.dirty.map));
        let own = solved.isotropic_weight - dot(row, on_pixels.values());
        let lacking = wanted.isotropic - drawn.isotropic - dot(row, sky.values());
        let isotropic = if own > 1e-5 * solved.isotropic_weight { lacking / own } else { 0.0 };
        let sky = sky.plus(-isotropic, &on_pixels);
        for (pattern, power) in [(Pattern::Pixels(sky), 1.0), (Pattern::Isotropic, isotropic)] {
            self.skies.push((csd(grids, &pattern), Spectrum::PowerLaw { alpha: assumed.alpha }, power));
        }
        Ok(())
    }

    /// W·`factor` of each data set.
    pub(super) fn weights(&self, factor: Factor) -> Vec<Moments> {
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
    pub(super) fn data(&self, factor: Factor) -> Result<Vec<Moments>> {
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

    fn on_the_grids(&self, sets: Vec<Moments>) -> Vec<Moments> {
        parallel::map(sets, |set| {
            let frequencies_hz = nodes_hz(self.range_hz, set.pair);
            let shares = chebyshev::lagrange_matrix(&set.frequencies_hz, &frequencies_hz);
            let moved = |part: &Mat<f64>| product(part.as_ref(), shares.as_ref());
            Moments {
                frequencies_hz,
                real: moved(&set.real),
                imaginary: set.imaginary.as_ref().map(moved),
                ..set
            }
        })
    }
}

/// The mean and the standard deviation of the frequency, with these weights.
pub(super) fn mean_and_spread_hz(weights: &[Moments]) -> [f64; 2] {
    let [total, first, second] =
        [0, 1, 2].map(|power| weights.iter().map(|set| set.sum_against(|f| f.powi(power))).sum::<f64>());
    let mean = first / total;
    [mean, (second / total - mean * mean).max(0.0).sqrt()]
}

/// ⟨C⟩ of a sky on the grids of these moments.
pub(super) fn csd(grids: &[Moments], pattern: &Pattern) -> Csd {
    parallel::map(grids, |set| expected_csd(pattern, set.pair, &set.angles, &set.frequencies_hz))
}

/// `weights`·C, in which each row stands for its own time.
pub(super) fn observing(weights: &Moments, csd: impl Fn(usize, usize) -> Complex64) -> Moments {
    Moments { harmonics: None, ..weights.observing(csd) }
}

/// `weights`·⟨C⟩ of each data set.
pub(super) fn model(weights: &[Moments], csd: &Csd) -> Vec<Moments> {
    weights.iter().zip(csd).map(|(weights, csd)| observing(weights, |row, node| csd[(row, node)])).collect()
}

/// Adds `power`·`weights`·⟨C⟩ to the data.
pub(super) fn add(data: &mut [Moments], power: f64, weights: &[Moments], csd: &Csd) {
    for ((data, weights), csd) in data.iter_mut().zip(weights).zip(csd) {
        let part = observing(weights, |row, node| power * csd[(row, node)]);
        let sums = std::iter::once(&mut data.real).chain(&mut data.imaginary);
        sums.zip(part.parts()).for_each(|(sum, part)| *sum += part);
    }
}

/// Σ Re(⟨C⟩*·data): the data projected on a sky.
pub(super) fn project(csd: &Csd, data: &[Moments]) -> f64 {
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
