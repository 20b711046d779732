//! The plots of the fits.

use super::report::{IsotropicFit, IsotropicReport};
use crate::Result;
use crate::data::published::SpectrumBin;
use crate::estimate::{OmegaEstimate, SkyByDeclination};
use crate::formats::picture::{Axis, Plot, Series, scientific};
use crate::output::{credited, drawn};
use crate::wording::alpha_label;

impl IsotropicReport {
    /// Plots, with their file names: the limits, the spectrum over its error, and any sky by declination.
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
        let [snr, flux] = self.declination_plots(&subtitle);
        drawn([
            ("limits.png", Some(limits)),
            ("spectrum.png", Some(significance)),
            ("declination.png", snr),
            ("declination_limits.png", flux),
        ])
    }

    fn declination_plots(&self, subtitle: &str) -> [Option<Plot>; 2] {
        let plot = |title, y| {
            Plot::new(
                title,
                Axis::linear("Declination (degrees); the two hemispheres cannot be told apart")
                    .range(-90.0, 90.0),
                y,
            )
            .subtitle(subtitle)
        };
        let with_lines = |plot: Plot, values: fn(&SkyByDeclination) -> &[f64]| {
            let line = |(colour, sky): (usize, &SkyByDeclination)| {
                let points = sky.dec.iter().zip(values(sky)).map(|(&dec, &value)| [dec, value]);
                Series::line(points).colour(colour).label(alpha_label(sky.alpha))
            };
            (!self.declination.is_empty())
                .then(|| self.declination.iter().enumerate().map(line).fold(plot, Plot::with))
        };
        let snr = plot("The sky by declination: a lone source's power over its error", Axis::linear("SNR"))
            .with(Series::band([[-90.0, -2.0, 2.0], [90.0, -2.0, 2.0]]).colour(6).label("±2σ of noise"));
        let flux =
            plot("95% upper limits on the flux of a lone source", Axis::log("Flux (erg cm⁻² s⁻¹ Hz⁻¹)"));
        [with_lines(snr, |sky| &sky.snr), with_lines(flux, |sky| &sky.flux_limit)]
    }
}
