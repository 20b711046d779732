//! A report as the text files that people and scripts read.

use serde::Serialize;

use super::report::Report;
use super::results::MapSummary;
use crate::Result;
use crate::estimate::Multipole;
use crate::formats::table::CsvColumn;
use crate::output::{NamedInput, Provenance, data_kind, labelled_csv_with, summary_json};

#[derive(Serialize)]
struct Maps<'a, T> {
    maps: Vec<&'a MapSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sky_fit: Option<T>,
}

impl Report {
    /// `summary.json`.
    pub fn summary_json(&self) -> Result<String> {
        self.summary_json_with(self.sky_fit.as_ref().map(|fit| &fit.summary))
    }

    fn data_kind(&self) -> &'static str {
        data_kind(self.simulated, self.job.has_null_run())
    }

    /// The summary of the maps, and of what was fitted in them.
    pub(crate) fn summary_json_with(&self, sky_fit: Option<impl Serialize>) -> Result<String> {
        let provenance = Provenance {
            inputs: self.inputs.iter().map(NamedInput::from).collect(),
            f_min: None,
            f_max: None,
            f_ref: self.job.f_ref,
            hubble: self.job.hubble,
            notes: &self.notes,
            results: Maps { maps: self.maps.iter().map(|map| &map.summary).collect(), sky_fit },
        };
        summary_json(&self.job, self.simulated, provenance)
    }

    /// Ω with its error and limits, a row for each map: for bands, the spectrum Ω(f).
    pub fn omega_csv(&self) -> String {
        let columns: [CsvColumn<&MapSummary>; _] = [
            ("map", &|map| map.name.as_str().into()),
            ("alpha", &|map| map.alpha.into()),
            ("f_min", &|map| map.f_min.into()),
            ("f_max", &|map| map.f_max.into()),
            ("f_mean", &|map| map.f_mean.into()),
            ("nside", &|map| (map.nside.get() as usize).into()),
            ("omega", &|map| map.omega.estimate.into()),
            ("sigma", &|map| map.omega.sigma.into()),
            ("limit_frequentist", &|map| map.omega.limits.frequentist.into()),
            ("limit_flat", &|map| map.omega.limits.flat.into()),
            ("limit_log_uniform", &|map| map.omega.limits.log_uniform.into()),
            ("map_monopole", &|map| map.map_monopole.map(|omega| omega.estimate).into()),
            ("map_monopole_sigma", &|map| map.map_monopole.map(|omega| omega.sigma).into()),
            ("map_sum", &|map| map.map_sum.map(|omega| omega.estimate).into()),
            ("map_sum_sigma", &|map| map.map_sum.map(|omega| omega.sigma).into()),
            ("injected_omega", &|map| map.injected.map(|injected| injected.omega).into()),
        ];
        let later: [CsvColumn<&MapSummary>; _] = [
            ("omega_any_sky", &|map| map.omega_any_sky.map(|omega| omega.estimate).into()),
            ("omega_any_sky_sigma", &|map| map.omega_any_sky.map(|omega| omega.sigma).into()),
            ("omega_any_sky_limit_flat", &|map| map.omega_any_sky.map(|omega| omega.limits.flat).into()),
            ("anisotropy_p_value", &|map| map.anisotropy.map(|test| test.p_value).into()),
        ];
        labelled_csv_with(self.data_kind(), self.maps.iter().map(|map| &map.summary), &columns, &later)
    }

    /// The angular power spectrum of each map; nothing if none was fitted.
    pub fn multipoles_csv(&self) -> Option<String> {
        let mut rows = Vec::new();
        for map in self.maps.iter().map(|map| &map.summary) {
            rows.extend(map.multipoles.as_ref()?.spectrum.iter().map(|each| (map.name.as_str(), each)));
        }
        let columns: [CsvColumn<(&str, &Multipole)>; _] = [
            ("map", &|&(name, _)| name.into()),
            ("l", &|(_, each)| each.l.into()),
            ("c_l", &|(_, each)| each.c_l.into()),
            ("n_l", &|(_, each)| each.n_l.into()),
            ("limit", &|(_, each)| each.limit.into()),
        ];
        let later: [CsvColumn<(&str, &Multipole)>; _] = [
            ("sigma", &|(_, each)| each.sigma.into()),
            ("omega_per_sr", &|(_, each)| each.omega_per_sr.estimate.into()),
            ("omega_per_sr_sigma", &|(_, each)| each.omega_per_sr.sigma.into()),
            ("omega_per_sr_limit", &|(_, each)| each.omega_per_sr.limit.into()),
        ];
        Some(labelled_csv_with(self.data_kind(), rows, &columns, &later))
    }
}
