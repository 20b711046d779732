//! The fits, and their text files.

use serde::Serialize;

use crate::Result;
use crate::data::Notches;
use crate::data::published::{PublishedLimit, SpectrumBin};
use crate::estimate::{OmegaEstimate, SkyByDeclination};
use crate::formats::table::{CsvColumn, csv};
use crate::output::summary_json;
use crate::spec::{Job, SpectrumSource};
use crate::wording::{alpha_label, range_label};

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
    /// The sky by declination for each spectral index, if the job asks for it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<SkyByDeclination>>", optional))]
    pub declination: Vec<SkyByDeclination>,
    /// The collaborations' own limits, to set beside those of a built-in spectrum.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<PublishedLimit>>", optional))]
    pub published_limits: Vec<PublishedLimit>,
}

impl IsotropicFit {
    /// Such as `α = 2/3`.
    pub fn label(&self) -> String {
        alpha_label(self.alpha)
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
        summary_json(&self.job, false, self)
    }

    /// Ω with its error and limits, a row for each spectral index.
    pub fn omega_csv(&self) -> String {
        let columns: [CsvColumn<&IsotropicFit>; _] = [
            ("alpha", &|fit| fit.alpha.into()),
            ("omega", &|fit| fit.omega.estimate.into()),
            ("sigma", &|fit| fit.omega.sigma.into()),
            ("limit_frequentist", &|fit| fit.omega.limits.frequentist.into()),
            ("limit_flat", &|fit| fit.omega.limits.flat.into()),
            ("limit_log_uniform", &|fit| fit.omega.limits.log_uniform.into()),
        ];
        csv(&self.isotropic, &columns)
    }

    /// The sky by declination, a row for each spectral index and declination.
    pub fn declination_csv(&self) -> Option<String> {
        let columns: [CsvColumn<(&SkyByDeclination, usize)>; _] = [
            ("alpha", &|&(sky, _)| sky.alpha.into()),
            ("dec", &|&(sky, row)| sky.dec[row].into()),
            ("power", &|&(sky, row)| sky.power[row].into()),
            ("sigma", &|&(sky, row)| sky.sigma[row].into()),
            ("snr", &|&(sky, row)| sky.snr[row].into()),
            ("flux", &|&(sky, row)| sky.flux[row].into()),
            ("flux_sigma", &|&(sky, row)| sky.flux_sigma[row].into()),
            ("flux_limit", &|&(sky, row)| sky.flux_limit[row].into()),
        ];
        let rows = self.declination.iter().flat_map(|sky| (0..sky.dec.len()).map(move |row| (sky, row)));
        (!self.declination.is_empty()).then(|| csv(rows, &columns))
    }
}
