//! One sky for all bands: from each band's data to the terms of `joint.rs`.

use faer::Mat;

use super::gridded::{Csd, GriddedBand, csd, mean_and_spread_hz, observing};
use super::results::{JointBand, JointFit};
use crate::data::NodeValues;
use crate::estimate::OmegaEstimate;
use crate::estimate::map::{MapEquations, MapScope, Scene};
use crate::estimate::sky_fit::{BandData, BandFishers, JointSolution, nonnegative_map};
use crate::mapping::{Eigenmodes, FisherMatrix, KeptModes, Precision, dirty_map, fisher_diagonal};
use crate::simulate::Pattern;
use crate::sky::{Nside, SkyMap};
use crate::{Progress, Result, Stage, parallel};

/// The bands so far, all on the job's own grid.
#[derive(Default)]
pub(crate) struct JointBands {
    data: Vec<BandData>,
    scopes: Vec<MapScope>,
    /// W·H² of each band and data set.
    weights: Vec<Vec<NodeValues>>,
    /// For a simulation, the same times its Ω(f) over the band's assumed one.
    injected: Vec<Vec<NodeValues>>,
}

/// A joint fit, with its maps.
pub(crate) struct JointSky {
    pub(crate) fit: JointFit,
    pub(crate) sky: SkyMap,
    pub(crate) sigma: SkyMap,
    pub(crate) truth: Option<SkyMap>,
    pub(crate) nonnegative: Option<SkyMap>,
}

/// The weights of the bands side by side, so that one pass over the times and pixels serves them all.
struct Fishers<'a> {
    bands: &'a [Vec<NodeValues>],
    /// For each data set.
    joined: Vec<NodeValues>,
    nside: Nside,
    progress: Progress<'a>,
}

impl JointBands {
    pub(crate) fn add(
        &mut self,
        gridded: &GriddedBand,
        equations: &MapEquations,
        scene: &Scene,
    ) -> Result<()> {
        let (assumed, nside) = (equations.scope.request.spectrum, scene.nside);
        let weights = gridded.weights(&|f| assumed.shape(f).powi(2));
        let [mean_hz, spread_hz] = mean_and_spread_hz(&weights);
        self.data.push(BandData {
            dirty: dirty_map(&gridded.data(&|f| assumed.shape(f))?, nside, scene.progress)?,
            diagonal: fisher_diagonal(&weights, nside)?,
            width: spread_hz / mean_hz,
        });
        self.scopes.push(equations.scope);
        self.weights.push(weights);
        if !scene.skies.is_empty() {
            self.injected.push(
                gridded.weights(&|f| {
                    assumed.shape(f).powi(2) * scene.injected_omega(f, 0.0) / assumed.relative(f)
                }),
            );
        }
        Ok(())
    }

    /// The fit, and if it is `nonnegative` that sky too; nothing, and a note, if no sky stands above the noise.
    pub(crate) fn fit(
        &self,
        nonnegative: bool,
        scene: &Scene,
        notes: &mut Vec<String>,
    ) -> Result<Option<JointSky>> {
        let (fishers, unit_power) =
            (Fishers::new(&self.weights, scene.nside, scene.progress), scene.unit_power);
        let Some(solution) = JointSolution::new(&self.data, &fishers, scene.progress)? else {
            notes.push(
                "no sky stands above the noise, so there is no joint fit; each band's own Ω and limits hold"
                    .into(),
            );
            return Ok(None);
        };
        if !solution.converged {
            notes.push(
                "the joint fit did not settle, so do not trust it; the sky is too faint for so many bands"
                    .into(),
            );
        }
        let JointSolution { reference, sky, sigma, modes_kept, powers, covariance, dirty, factors, .. } =
            solution;
        let csd = csd(&fishers.joined, &Pattern::Pixels(sky.clone()));
        let mean = |band: usize, weights: &[NodeValues], factor: fn(f64) -> f64| {
            fishers.sum_with_sky(band, weights, &csd, factor)
                / fishers.sum_with_sky(band, &self.weights[band], &csd, |_| 1.0)
        };
        let means_hz = Vec::from_iter((0..powers.len()).map(|band| mean(band, &self.weights[band], |f| f)));
        // A band's Ω is given at the mean frequency of this sky, where it depends least on the band's slope.
        let moved = |band: usize| self.scopes[band].request.spectrum.relative(means_hz[band]);
        let covariance = |b: usize, c: usize| covariance[(b, c)] * moved(b) * moved(c) / unit_power.powi(2);
        let band = |index: usize| JointBand {
            f_min: self.scopes[index].range_hz[0],
            f_max: self.scopes[index].range_hz[1],
            f_mean: means_hz[index],
            omega: OmegaEstimate::new(
                powers[index] * moved(index) / unit_power,
                covariance(index, index).sqrt(),
            ),
            injected: self.injected.get(index).map(|weights| mean(index, weights, |_| 1.0) * moved(index)),
        };
        let bands: Vec<JointBand> = (0..powers.len()).map(band).collect();
        let truth = true_sky(&bands[reference], scene).map(|sky| sky.scaled(moved(reference).recip()));
        let nonnegative_sky = || {
            let modes = Eigenmodes::new(fishers.sum(&factors, true)?, scene.progress)?;
            nonnegative_map(KeptModes { modes: &modes, count: modes_kept }, &dirty, scene.progress)
        };
        let nonnegative = nonnegative.then(nonnegative_sky).transpose()?;
        let fit = JointFit {
            covariance: (0..bands.len())
                .map(|b| (0..bands.len()).map(|c| covariance(b, c)).collect())
                .collect(),
            bands,
            reference_band: reference,
            nside: scene.nside,
            modes_kept,
            fits: "joint.fits".into(),
            nonnegative: None,
        };
        Ok(Some(JointSky { fit, sky, sigma, truth, nonnegative }))
    }
}

/// A simulation's skies in one band, as power at the reference frequency.
fn true_sky(band: &JointBand, scene: &Scene) -> Option<SkyMap> {
    let (nside, injected) = (scene.nside, band.injected.filter(|&omega| omega > 0.0)?);
    let scaled = scene.skies.iter().map(|sky| {
        sky.pattern.map(nside).scaled(sky.omega * sky.spectrum(0.0).relative(band.f_mean, scene.f_ref))
    });
    let sum = scaled.reduce(|sum, map| sum.plus(1.0, &map))?;
    (sum.integral() > 0.0).then(|| sum.scaled(injected * scene.unit_power / sum.integral()))
}

impl<'a> Fishers<'a> {
    fn new(bands: &'a [Vec<NodeValues>], nside: Nside, progress: Progress<'a>) -> Self {
        Self { bands, joined: join(bands, &vec![1.0; bands.len()]), nside, progress }
    }

    /// Where a band's frequencies start among those of a joined data set.
    fn first_node(&self, band: usize, set: usize) -> usize {
        self.bands[..band].iter().map(|band| band[set].frequencies_hz.len()).sum()
    }

    /// Σ `weights`·|⟨C⟩|²·`factor` over one band.
    fn sum_with_sky(&self, band: usize, weights: &[NodeValues], csd: &Csd, factor: fn(f64) -> f64) -> f64 {
        let of_set = |(set, weights): (usize, &NodeValues)| {
            let first = self.first_node(band, set);
            weights.observing(|row, node| csd[set][(row, first + node)].norm_sqr().into()).sum_against(factor)
        };
        weights.iter().enumerate().map(of_set).sum()
    }
}

impl BandFishers for Fishers<'_> {
    fn sum(&self, factors: &[f64], exact: bool) -> Result<FisherMatrix> {
        let weights = join(self.bands, factors);
        let precision = if exact { Precision::Double } else { Precision::quickest_for(&weights, self.nside) };
        FisherMatrix::with_precision(&weights, self.nside, precision, self.progress)
    }

    fn applied_to(&self, sky: &SkyMap) -> Result<Vec<SkyMap>> {
        let steps = self.progress.start(Stage::Fitting, self.bands.len())?;
        let csd = csd(&self.joined, &Pattern::Pixels(sky.clone()));
        parallel::try_map(self.bands.iter().enumerate(), |(band, sets)| {
            let of_set = |(set, weights): (usize, &NodeValues)| {
                let first = self.first_node(band, set);
                observing(weights, |row, node| csd[set][(row, first + node)])
            };
            steps.advance(1)?;
            dirty_map(&sets.iter().enumerate().map(of_set).collect::<Vec<_>>(), self.nside, Progress::NONE)
        })
    }
}

/// For each data set, the weights of all bands, each times its factor.
fn join(bands: &[Vec<NodeValues>], factors: &[f64]) -> Vec<NodeValues> {
    let of_set = |(set, first): (usize, &NodeValues)| {
        let mut columns = Vec::new();
        for (band, &factor) in bands.iter().zip(factors) {
            columns
                .extend((0..band[set].real.ncols()).map(|node| (band[set].real.col_as_slice(node), factor)));
        }
        NodeValues {
            angles: first.angles.clone(),
            frequencies_hz: bands.iter().flat_map(|band| &band[set].frequencies_hz).copied().collect(),
            real: Mat::from_fn(first.angles.len(), columns.len(), |row, node| {
                columns[node].1 * columns[node].0[row]
            }),
            imaginary: None,
            ..*first
        }
    };
    bands[0].iter().enumerate().map(of_set).collect()
}
