//! The plots of a fit.

use crate::Result;
use crate::estimate::OmegaEstimate;
use crate::estimate::spectral_fit::{FittedBand, Model, Parameter, SpectralFit};
use crate::formats::picture::{Axis, Plot, Series};
use crate::output::{Outcome, drawn, with_bands};

/// The palette's colours of the data and of a simulation's truth. Each model has the colour of its number.
const MEASURED: usize = 6;
const INJECTED: usize = 3;
const ABOVE_BREAK: usize = 4;

impl Outcome<SpectralFit> {
    /// Plots, with their file names: the models over the data, and each posterior.
    pub fn pictures(&self) -> Result<Vec<(&'static str, Vec<u8>)>> {
        use Parameter::{Alpha, AlphaAbove, BreakHz, Omega};
        let omega = Axis::log(self.omega_label());
        drawn([
            ("fit.png", Some(self.spectrum_plot())),
            ("posterior_omega.png", self.marginal_plot(&[Omega], omega, "Probability per decade")),
            (
                "posterior_alpha.png",
                self.marginal_plot(
                    &[Alpha, AlphaAbove],
                    Axis::linear("Spectral index α"),
                    "Probability density",
                ),
            ),
            (
                "posterior_break.png",
                self.marginal_plot(&[BreakHz], Axis::log("Break (Hz)"), "Probability per decade"),
            ),
            ("posterior_joint.png", self.joint_plot()),
        ])
    }

    fn omega_label(&self) -> String {
        format!("Ω at {} Hz", self.job.f_ref)
    }

    fn spectrum_plot(&self) -> Plot {
        let SpectralFit { models, bands, injected } = &self.results;

        // A curve may run off by tens of decades where the data are blind, so the axis follows the data.
        let near_peak = models.iter().map(|fit| 0.2 * fit.parameters[0].interval[1]);
        let lowest = bands.iter().map(|band| 0.2 * band.limit).chain(near_peak).fold(f64::INFINITY, f64::min);
        let highest = bands.iter().map(|band| 3.0 * band.limit).fold(0.0, f64::max);
        let y = Axis::log("Ω(f)").range(lowest, highest);
        let mut plot = self.plot("Models of the isotropic spectrum", Axis::log("Frequency (Hz)"), y);
        for fit in models {
            let (curve, colour) = (fit.curve.iter(), fit.model as usize);
            plot = if fit.is_favoured() {
                let median = Series::line(curve.clone().map(|&[f, _, median, _]| [f, median]));
                plot.with(Series::band(curve.map(|&[f, low, _, high]| [f, low, high])).colour(colour))
                    .with(median.label(format!("{}: median and 90%", fit.model)).colour(colour))
            } else {
                let limit = Series::line(curve.map(|&[f, .., high]| [f, high])).dashed();
                plot.with(limit.label(format!("{}: 95% limit", fit.model)).colour(colour))
            };
        }
        if !injected.is_empty() {
            plot =
                plot.with(Series::line(injected.iter().copied()).label("Injected").colour(INJECTED).dashed());
        }
        let plotted = |&FittedBand { f_min, f_mean, f_max, omega, sigma, .. }| {
            ([f_min, f_mean, f_max], OmegaEstimate::new(omega, sigma))
        };
        with_bands(plot, &Vec::from_iter(bands.iter().map(plotted)), "A band's Ω", MEASURED)
    }

    /// Nothing if all of `parameters` are fixed.
    fn marginal_plot(&self, parameters: &[Parameter], x: Axis, y: &str) -> Option<Plot> {
        let mut curves = Vec::new();
        for fit in &self.results.models {
            for marginal in parameters.iter().filter_map(|&parameter| fit.marginal(parameter)) {
                let (side, colour) = match (fit.model, marginal.parameter) {
                    (Model::Broken, Parameter::Alpha) => (", below the break", fit.model as usize),
                    (_, Parameter::AlphaAbove) => (", above the break", ABOVE_BREAK),
                    _ => ("", fit.model as usize),
                };
                let curve = Series::line(marginal.density.iter().copied());
                curves.push(curve.label(format!("{}{side}", fit.model)).colour(colour));
            }
        }
        let title = format!(
            "Posterior of {}",
            if parameters == [Parameter::BreakHz] { "the break".into() } else { parameters[0].to_string() }
        );
        let plot = self.plot(&title, x, Axis::linear(y)).with(Series::horizontal(0.0));
        (!curves.is_empty()).then(|| curves.into_iter().fold(plot, Plot::with))
    }

    fn joint_plot(&self) -> Option<Plot> {
        let joint = self.results.models.iter().find_map(|fit| fit.joint.as_ref())?;
        let region = |percent: u8, colour: usize| {
            let columns = joint.alpha_edges.array_windows().zip(&joint.levels);
            let cells = columns.flat_map(|(&alphas, levels)| {
                let rows = joint.omega_edges.array_windows().zip(levels);
                rows.filter(|&(_, &level)| 100.0 * level < percent.into())
                    .map(move |(&omegas, _)| [alphas, omegas])
            });
            Series::cells(cells).label(format!("{percent}% region")).colour(colour)
        };
        let (x, y) = (Axis::linear("Spectral index α"), Axis::log(self.omega_label()));
        Some(self.plot("Posterior of the power law", x, y).with(region(95, 5)).with(region(68, 0)))
    }
}
