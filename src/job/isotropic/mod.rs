//! Ω from published spectra.
//!
//! ```
//! use skyhum::data::published::PublishedSpectrum;
//! use skyhum::job::{Job, isotropic::SpectrumInput};
//!
//! let report = Job::default().fit_isotropic(&[SpectrumInput::built_in(PublishedSpectrum::O1ToO3)])?;
//! assert!(report.isotropic[0].omega.limits.log_uniform < 1e-8);
//! # Ok::<(), skyhum::Error>(())
//! ```

mod combine;
mod input;

pub use input::{SpectrumInput, SpectrumSource};
use serde::Serialize;

use super::outcome::range_label;
use super::spec::alpha_name;
use super::{Job, JobKind, Link, NotchChoice};
use crate::Result;
use crate::data::Notches;
use crate::data::published::SpectrumBin;
use crate::estimate::OmegaEstimate;
pub use crate::formats::pygwb::PygwbSettings;
use crate::formats::table::Csv;

const SHOWN_BANDS: usize = 30;

/// The fit of one power law.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct IsotropicFit {
    /// The spectral index.
    pub alpha: f64,
    /// Ω at the reference frequency.
    pub omega: OmegaEstimate,
}

/// The fits to some spectra, with all that decided them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct IsotropicReport {
    /// The job that repeats it. The summary has its link instead.
    #[serde(skip)]
    pub job: Job,
    /// The spectra that were combined.
    pub inputs: Vec<SpectrumSource>,
    /// The lowest frequency that was used, in hertz.
    pub f_min: f64,
    /// The highest.
    pub f_max: f64,
    /// The frequency at which Ω is quoted.
    pub f_ref: f64,
    /// H₀ in km/s/Mpc.
    pub hubble: f64,
    /// What was left out beyond the spectra's own notches.
    pub notches: Option<Notches>,
    /// What was assumed, and whom to credit.
    pub notes: Vec<String>,
    /// A fit for each spectral index.
    pub isotropic: Vec<IsotropicFit>,
    /// The combined spectrum in bands of equal width in ln f, at this report's H₀.
    pub spectrum: Vec<SpectrumBin>,
}

impl Job {
    /// Fits a power law for each of the job's `alphas` to `inputs` together, with its frequencies, notches,
    /// reference frequency and H₀. Spectra that hold the same measurements are refused. Built-in
    /// spectra that the job names need not be given.
    pub fn fit_isotropic(&self, inputs: &[SpectrumInput]) -> Result<IsotropicReport> {
        // A job for maps lends its settings; its data and what only maps need are left out.
        self.check_as(if self.kind() == JobKind::Maps { JobKind::Maps } else { JobKind::Isotropic })?;
        let Self { alphas, f_min, f_max, f_ref, hubble, notch, spectra, .. } = self.clone();
        let mut job = Self { alphas, f_min, f_max, f_ref, hubble, notch, spectra, ..Self::default() };
        if !self.edges().is_empty() {
            job.set_edges(&self.range_hz());
        }
        let mut notes = Vec::new();
        let (data, [f_min, f_max]) = job.combine_spectra(inputs, &mut notes)?;
        let fit = |&alpha: &f64| Ok(IsotropicFit { alpha, omega: data.fit_power_law(alpha, f_ref)? });
        Ok(IsotropicReport {
            inputs: job
                .spectra
                .iter()
                .map(|source| SpectrumSource { path: None, ..source.clone() })
                .collect(),
            job,
            f_min,
            f_max,
            f_ref,
            hubble,
            notches: if let NotchChoice::Intervals(notches) = &self.notch {
                Some(notches.clone())
            } else {
                None
            },
            notes,
            isotropic: self.alphas.iter().map(fit).collect::<Result<_>>()?,
            spectrum: data.banded(SHOWN_BANDS),
        })
    }
}

impl IsotropicFit {
    /// Such as `α = 2/3`.
    pub fn label(&self) -> String {
        let alpha =
            if (self.alpha - 2.0 / 3.0).abs() < 1e-9 { "2/3".to_owned() } else { alpha_name(self.alpha) };
        format!("α = {alpha}")
    }
}

impl IsotropicReport {
    /// The spectra, the frequencies and H₀, in a line.
    pub fn heading(&self) -> String {
        let names: Vec<&str> = self.inputs.iter().map(|input| input.name.as_str()).collect();
        let range = range_label([self.f_min, self.f_max]);
        format!("{}, {range}; Ω at {} Hz; H0 = {}", names.join(" + "), self.f_ref, self.hubble)
    }

    /// `summary.json`.
    pub fn summary_json(&self) -> Result<String> {
        #[derive(Serialize)]
        struct Summary<'a> {
            skyhum: &'static str,
            /// Null if the job is too large for a link.
            link: Option<String>,
            simulated: bool,
            #[serde(flatten)]
            report: &'a IsotropicReport,
        }
        let link = Link::new(self.job.clone(), None).to_fragment().ok();
        let summary = Summary { skyhum: env!("CARGO_PKG_VERSION"), link, simulated: false, report: self };
        Ok(serde_json::to_string_pretty(&summary).map_err(std::io::Error::from)? + "\n")
    }

    /// Ω with its error and limits, a row for each spectral index.
    pub fn omega_csv(&self) -> String {
        let mut csv =
            Csv::new(["alpha", "omega", "sigma", "limit_frequentist", "limit_flat", "limit_log_uniform"]);
        for &IsotropicFit { alpha, omega: OmegaEstimate { estimate, sigma, limits } } in &self.isotropic {
            csv.row([alpha, estimate, sigma, limits.frequentist, limits.flat, limits.log_uniform]);
        }
        csv.to_string()
    }

    /// Plots, with their file names: the limits, and the spectrum over its error.
    #[cfg(feature = "pictures")]
    pub fn pictures(&self) -> Result<Vec<(&'static str, Vec<u8>)>> {
        use crate::data::published::PublishedSpectrum;
        use crate::formats::picture::{Axis, Plot, Series, scientific};

        let mut subtitle = self.heading();
        if self.inputs.iter().any(|input| input.built_in.is_some()) {
            subtitle += &format!(". Data: {}", PublishedSpectrum::CREDIT);
        }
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
        Ok(vec![("limits.png", limits.to_png()?), ("spectrum.png", significance.to_png()?)])
    }
}
