//! The dirty map of a simulation, made without any data.

use super::equations::{Dirty, MapEquations, MapScope, Projection};
use super::scene::NoiseStream;
use crate::data::{Band, NodeValues};
use crate::detector::Pair;
use crate::estimate::sky_fit::dot;
use crate::mapping::{Eigenmodes, common_nodes, isotropic_overlap};
use crate::random::{Purpose, Random};
use crate::simulate::{Pattern, SimulatedPair, Spectrum};
use crate::sky::{Nside, SkyMap};
use crate::{Progress, Result, parallel};

/// Eigenvalues below this share of the largest are too inexact to divide by.
const SMALLEST_DIVISOR: f64 = 1e-10;

/// The equations of a map whose data are simulated.
#[derive(Clone, Copy)]
pub(crate) struct SimulatedMap<'a> {
    pub(crate) equations: &'a MapEquations,
    pub(crate) pairs: &'a [SimulatedPair],
    pub(crate) isotropic_row: &'a SkyMap,
}

impl<'a> SimulatedMap<'a> {
    /// Nothing for real data.
    pub(crate) fn of(equations: &'a MapEquations) -> Option<Self> {
        let Projection::Simulated { pairs, isotropic_row } = &equations.projection else { return None };
        Some(Self { equations, pairs, isotropic_row })
    }
}

/// What a sky with ∫P dΘ = 1 at the reference frequency gives on average.
pub(crate) struct Signal {
    pub(crate) pattern: Pattern,
    pub(crate) spectrum: Spectrum,
    /// The amplitude of each eigenmode in the dirty map; where there are no eigenmodes, of each pixel.
    amplitudes: Vec<f64>,
    isotropic: f64,
    /// The sky's spectrum over the assumed one, averaged as the fit of Ω averages it.
    spectral_mean: f64,
}

impl Signal {
    pub(crate) fn new(
        pattern: Pattern,
        spectrum: Spectrum,
        SimulatedMap { equations, pairs, isotropic_row }: SimulatedMap,
        progress: Progress,
    ) -> Result<Self> {
        let (assumed, nside) = (equations.scope.request.spectrum, equations.scope.request.nside);
        let as_assumed =
            assumed.pivot_hz == assumed.f_ref && spectrum == Spectrum::PowerLaw { alpha: assumed.alpha };
        let both_shapes = |f: f64| assumed.shape(f) * spectrum.strain_shape(f, assumed.f_ref);
        let bins = |pair: &SimulatedPair| equations.scope.request.band.bins(&pair.settings.grid);
        let amplitudes_of = |map: &SkyMap| match &equations.modes {
            Some(modes) => modes.amplitudes(map).0,
            None => map.values().to_vec(),
        };
        let (amplitudes, isotropic) = match (&pattern, &equations.modes) {
            (Pattern::Isotropic, _) if as_assumed => {
                (amplitudes_of(isotropic_row), equations.scope.isotropic_weight)
            }
            (Pattern::Pixels(sky), _) if sky.integral() == 0.0 => (vec![0.0; nside.pixels()], 0.0),
            (Pattern::Pixels(sky), Some(modes)) if as_assumed && sky.nside() == nside => {
                (response(modes, sky), dot(isotropic_row.values(), sky.values()))
            }
            _ => {
                let data: Vec<_> =
                    pairs.iter().map(|pair| pair.observe(bins(pair), both_shapes, &pattern)).collect();
                let dirty = Dirty::new(&data, nside, progress)?;
                (amplitudes_of(&dirty.map), dirty.isotropic)
            }
        };
        let weights = || Vec::from_iter(pairs.iter().map(|pair| pair.weights(bins(pair), both_shapes)));
        let spectral_mean = if as_assumed {
            1.0
        } else {
            isotropic_overlap(&weights(), |_| 1.0) / equations.scope.isotropic_weight
        };
        Ok(Self { pattern, spectrum, amplitudes, isotropic, spectral_mean })
    }
}

/// What all of a simulation's skies give on average, each at its own power.
pub(crate) struct Expected {
    /// The amplitude of each eigenmode in the dirty map; where there are no eigenmodes, of each pixel.
    pub(crate) amplitudes: Vec<f64>,
    isotropic: f64,
    /// The skies, each as the map's assumed spectrum sees it.
    pub(crate) truth: SkyMap,
}

impl Expected {
    pub(crate) fn new(nside: Nside) -> Self {
        Self { amplitudes: vec![0.0; nside.pixels()], isotropic: 0.0, truth: SkyMap::from_fn(nside, |_| 0.0) }
    }

    /// A sky on the map's own pixels, with its spectrum: X = Γ·P. It says nothing of the isotropic sky.
    pub(crate) fn of_pixels(truth: SkyMap, modes: &Eigenmodes) -> Self {
        Self { amplitudes: response(modes, &truth), isotropic: 0.0, truth }
    }

    pub(crate) fn add(&mut self, signal: &Signal, power: f64) {
        self.amplitudes.iter_mut().zip(&signal.amplitudes).for_each(|(sum, part)| *sum += power * part);
        self.isotropic += power * signal.isotropic;
        self.truth = self.truth.plus(power * signal.spectral_mean, &signal.pattern.map(self.truth.nside()));
    }

    /// The dirty map, with the noise of a seed and stream if there is one.
    pub(crate) fn dirty(
        &self,
        noise: Option<NoiseStream>,
        map: SimulatedMap,
        progress: Progress,
    ) -> Result<Dirty> {
        if let Some(modes) = &map.equations.modes {
            return Ok(self.dirty_of_modes(noise, map, modes));
        }
        // With no eigenmodes the noise is drawn in the data, and so differs for one seed.
        let MapScope { request, range_hz, .. } = map.equations.scope;
        let mean = SkyMap::new(request.nside, self.amplitudes.clone())?;
        let Some(noise) = noise else { return Ok(Dirty { map: mean, isotropic: self.isotropic }) };
        let data = noise_in_data(map.pairs, (request.band, range_hz), &|f| request.spectrum.shape(f), noise)?;
        let drawn = Dirty::new(&data, request.nside, progress)?;
        Ok(Dirty { map: mean.plus(1.0, &drawn.map), isotropic: self.isotropic + drawn.isotropic })
    }

    /// The noise has the covariance Γ (eq. 29).
    fn dirty_of_modes(&self, noise: Option<NoiseStream>, map: SimulatedMap, modes: &Eigenmodes) -> Dirty {
        let (mut amplitudes, mut isotropic) = (self.amplitudes.clone(), self.isotropic);
        if let Some((seed, stream)) = noise {
            // Noise is Γ^(1/2)·z with z drawn on the pixels, so it does not depend on the eigenvectors' signs.
            let mut random = Random::new(seed, Purpose::MapNoise, stream);
            let white = modes.amplitudes(&SkyMap::from_fn(modes.nside(), |_| random.normal()));
            let roots = || modes.values().iter().map(|value| value.max(0.0).sqrt());
            for ((amplitude, root), white) in amplitudes.iter_mut().zip(roots()).zip(white.iter()) {
                *amplitude += root * white;
            }
            // The noise in Ω shares with each mode what their Fisher element says; the rest is its own.
            let floor = SMALLEST_DIVISOR.max(modes.error_floor()) * modes.values()[0];
            let row = modes.amplitudes(map.isotropic_row);
            let shared: Vec<f64> = row
                .iter()
                .zip(roots())
                .map(|(element, root)| element * root / (root * root + floor))
                .collect();
            let own = (map.equations.scope.isotropic_weight - dot(&shared, &shared)).max(0.0).sqrt();
            isotropic += dot(&shared, &white) + own * random.normal();
        }
        Dirty { map: modes.map(amplitudes), isotropic }
    }
}

/// W·C·`factor` of each pair for noise alone, from a seed and a stream. `range_hz` is that of the band's bins.
pub(crate) fn noise_in_data(
    pairs: &[SimulatedPair],
    (band, range_hz): (Band, [f64; 2]),
    factor: &(dyn Fn(f64) -> f64 + Sync),
    (seed, stream): NoiseStream,
) -> Result<Vec<NodeValues>> {
    parallel::try_map((0..).zip(pairs), |(index, pair)| {
        let random = Random::new(seed, Purpose::PanelNoise, (stream << 32) + index);
        pair.sampled_noise(
            band.bins(&pair.settings.grid),
            factor,
            &nodes_hz(range_hz, pair.settings.pair),
            random,
        )
    })
}

/// As few frequencies as serve for the product of two overlap functions.
pub(crate) fn nodes_hz(range_hz: [f64; 2], pair: Pair) -> Vec<f64> {
    common_nodes(&range_hz.map(|frequency| (frequency, 1.0)), 2.0 * pair.max_delay_s())
}

/// The amplitudes of X = Γ·P.
fn response(modes: &Eigenmodes, sky: &SkyMap) -> Vec<f64> {
    modes.amplitudes(sky).iter().zip(modes.values()).map(|(amplitude, value)| amplitude * value).collect()
}
