//! The likelihood of each model, over its grid.

use std::collections::HashMap;

use super::amplitude::{Amplitude, Prior};
use super::grid::{Axis, Coordinate, Node};
use super::summaries::upper_limit;
use super::{Fit, Fitter, Model, ModelFit};
use crate::error::{ensure_data, ensure_setting};
use crate::progress::Steps;
use crate::{Progress, Result, Stage};

/// The likelihood's logarithm is SNR²/2, and past this its rounding errors show in the posterior.
const MAX_SNR: f64 = 1e7;
/// The resolution of a model's only axis, and of each of three.
const FINE: usize = 100;
const COARSE: usize = 16;

/// With m the bands' means of a shape and Ω̂ ± σ their estimates.
struct Sums {
    /// Σ Ω̂·m/σ².
    projection: f64,
    /// Σ m²/σ².
    information: f64,
    /// m/σ in each band that holds a break.
    at_break: Vec<f64>,
}

impl Fitter<'_> {
    /// Each model of the settings.
    pub(crate) fn fit(&self, progress: Progress) -> Result<Vec<ModelFit>> {
        let snr =
            self.bands.iter().map(|band| (band.mean.omega / band.mean.sigma).powi(2)).sum::<f64>().sqrt();
        ensure_data!(
            snr <= MAX_SNR,
            "the spectrum's SNR of {snr:.1e} is past the limit of {MAX_SNR:e} for a fit"
        );
        let steps = progress.start(Stage::Fitting, self.settings.models.len())?;
        let fit = |&model: &Model| {
            let nodes = self.nodes(model, self.prior(), &steps)?;
            let flat = Prior::Flat(self.settings.omega[1]);
            let fit = self.summarise(model, &nodes, &|[low, high]| {
                // Over a narrow interval well above the floor the two priors agree, and one grid serves both.
                let is_narrow = high < 1.1 * low && low > 2.0 * self.settings.omega[0];
                let own = if is_narrow { None } else { Some(self.nodes(model, flat, &steps)?) };
                Ok(upper_limit(own.as_ref().unwrap_or(&nodes), flat))
            })?;
            steps.advance(1).map(|()| fit)
        };
        self.settings.models.iter().map(fit).collect()
    }

    /// The grid of a model, with at least one node, refined for this prior on Ω.
    fn nodes(&self, model: Model, prior: Prior, steps: &Steps) -> Result<Vec<Node>> {
        let nodes = match model {
            Model::PowerLaw => self.alpha_axis().cover(&mut |alpha| Ok(self.power_law(alpha, prior)))?,
            Model::Broken => self.broken(prior, steps)?,
            Model::CompactBinaries => self.single(|ln_hz| (self.binaries)(ln_hz.exp()), prior),
        };
        ensure_setting!(!nodes.is_empty(), "the {model} is too steep over these frequencies");
        Ok(nodes)
    }

    /// Ω(f)/Ω(f_ref) at the centre of a node.
    pub(super) fn shape(&self, model: Model, node: &Node, frequency_hz: f64) -> f64 {
        let [alpha, above, ln_break] =
            [Coordinate::Alpha, Coordinate::AlphaAbove, Coordinate::LnBreak].map(|each| node.centre(each));
        match model {
            Model::PowerLaw => (frequency_hz / self.f_ref).powf(alpha),
            Model::Broken => {
                let [at, reference] =
                    [frequency_hz, self.f_ref].map(|hertz| ln_broken(hertz.ln() - ln_break, alpha, above));
                (at - reference).exp()
            }
            Model::CompactBinaries => (self.binaries)(frequency_hz),
        }
    }

    pub(super) fn alpha_axis(&self) -> Axis {
        Axis::new(Coordinate::Alpha, self.settings.alpha, self.settings.alpha_sigma, FINE)
    }

    pub(super) fn prior(&self) -> Prior {
        Prior::LogUniform(self.settings.omega)
    }

    pub(super) fn power_law(&self, alpha: f64, prior: Prior) -> Vec<Node> {
        let ln_reference = self.f_ref.ln();
        self.single(|ln_hz| (alpha * (ln_hz - ln_reference)).exp(), prior)
    }

    /// The two sides of a break are summed apart, so that each index meets the bands once and not once for each
    /// value of the other.
    fn broken(&self, prior: Prior, steps: &Steps) -> Result<Vec<Node>> {
        let Fit { alpha, alpha_above, break_hz, alpha_sigma, .. } = *self.settings;
        let lower_axis = Axis::new(Coordinate::Alpha, alpha, alpha_sigma, COARSE);
        let upper_axis = Axis::new(Coordinate::AlphaAbove, alpha_above, alpha_sigma, COARSE);
        Axis::new(Coordinate::LnBreak, break_hz.map(f64::ln), None, COARSE).cover(&mut |ln_break| {
            steps.advance(0)?;
            let side = |alpha: f64, is_upper: bool| {
                let shape = |ln_hz: f64| {
                    if (ln_hz >= ln_break) == is_upper { (alpha * (ln_hz - ln_break)).exp() } else { 0.0 }
                };
                self.sums(shape, Some(ln_break))
            };
            let (reference, mut uppers) = (self.f_ref.ln() - ln_break, HashMap::new());
            lower_axis.cover(&mut |alpha| {
                let lower = side(alpha, false);
                upper_axis.cover(&mut |above| {
                    let upper = uppers.entry(above.to_bits()).or_insert_with(|| side(above, true));
                    let shared: f64 = lower.at_break.iter().zip(&upper.at_break).map(|(a, b)| a * b).sum();
                    let scale = (-ln_broken(reference, alpha, above)).exp();
                    Ok(node(
                        scale * (lower.projection + upper.projection),
                        scale * scale * (lower.information + upper.information + 2.0 * shared),
                        prior,
                    ))
                })
            })
        })
    }

    fn single(&self, shape: impl Fn(f64) -> f64, prior: Prior) -> Vec<Node> {
        let sums = self.sums(shape, None);
        node(sums.projection, sums.information, prior)
    }

    fn sums(&self, shape: impl Fn(f64) -> f64, ln_break: Option<f64>) -> Sums {
        let mut sums = Sums { projection: 0.0, information: 0.0, at_break: Vec::new() };
        for band in self.bands {
            let whitened = band.mean_of(&shape) / band.mean.sigma;
            sums.projection += whitened * band.mean.omega / band.mean.sigma;
            sums.information += whitened * whitened;
            if ln_break.is_some_and(|ln_break| band.straddles(ln_break)) {
                sums.at_break.push(whitened);
            }
        }
        sums
    }
}

/// The node of one shape; none if the shape overflows, when no Ω in the prior could fit.
fn node(projection: f64, information: f64, prior: Prior) -> Vec<Node> {
    let (estimate, sigma) = (projection / information, information.sqrt().recip());
    let ln_evidence = Amplitude::new(estimate, sigma, prior).ln_evidence();
    let node = Node { spans: [[0.0; 2]; 3], estimate, sigma, ln_evidence, ln_prior: 0.0 };
    if information.is_normal() && ln_evidence.is_finite() { vec![node] } else { Vec::new() }
}

/// The logarithm of a broken power law that is 1 at its break, at ln(f/break).
fn ln_broken(past_break: f64, alpha: f64, alpha_above: f64) -> f64 {
    past_break * if past_break < 0.0 { alpha } else { alpha_above }
}
