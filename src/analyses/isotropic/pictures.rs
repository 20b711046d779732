//! The plots of the fits.

use super::report::{IsotropicFit, IsotropicReport};
use crate::Result;
use crate::data::published::SpectrumBin;
use crate::estimate::OmegaEstimate;
use crate::formats::picture::{Axis, Plot, Series, scientific};
use crate::output::{credited, drawn};

impl IsotropicReport {
    /// Plots, with their file names: the limits, and the spectrum over its error.
    pub fn pictures(&self) -> Result<Vec<(&'static str, Vec<u8>)>> {
        let subtitle = credited(self.heading(), &self.job);
        let plot = |title, y| Plot::new(title, Axis::log("Frequency (Hz)"), y).subtitle(&subtitle);
        let bands = || self.spectrum.iter();
        let limit =
            |bin: &SpectrumBin| [bin.frequency_hz, OmegaEstimate::new(bin.omega, bin.sigma).limits.flat];
        let power_law = |fit: &IsotropicFit| {
            let at = |f: f64| [f, fit.omega.limits.flat * (f / self.f_ref).powf(fit.alpha)];
            let label = format!("{}: Ω < {}", fit.label(), scientific(fit.omega.limits.flat, 2));
            Series::line([at(self.f_min), at(self.f_max)]).label(label)
        };
        let limits =
            plot("95% upper limits on an isotropic background, with a flat prior", Axis::log("Ω(f)"));
        let limits = self.isotropic.iter().map(power_law).fold(limits, Plot::with);
        let limits = limits.with(Series::upper_limits(bands().map(limit)).colour(6).label("Each band alone"));
        let significance = plot("The measured spectrum over its error", Axis::linear("Ω(f) / σ(f)"))
            .with(Series::band([[self.f_min, -2.0, 2.0], [self.f_max, -2.0, 2.0]]).label("±2σ of noise"))
            .with(Series::horizontal(0.0))
            .with(
                Series::points(bands().map(|bin| [bin.frequency_hz, bin.omega / bin.sigma]))
                    .colour(0)
                    .label("Each band"),
            );
        drawn([("limits.png", Some(limits)), ("spectrum.png", Some(significance))])
    }
}
