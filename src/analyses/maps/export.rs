//! A report as the text files that people and scripts read.

use serde::Serialize;

use super::report::Report;
use super::results::MapSummary;
use crate::Result;
use crate::formats::table::{Cell, Csv};
use crate::output::{NamedInput, Provenance, kind_of_data, summary_json};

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
        let mut csv = Csv::new([
            "map",
            "alpha",
            "f_min",
            "f_max",
            "f_mean",
            "nside",
            "omega",
            "sigma",
            "limit_frequentist",
            "limit_flat",
            "limit_log_uniform",
            "map_monopole",
            "map_monopole_sigma",
            "map_sum",
            "map_sum_sigma",
            "injected_omega",
            "data",
        ]);
        for map in self.maps.iter().map(|map| &map.summary) {
            let (omega, monopole) = (map.omega, map.map_monopole);
            csv.row([
                Cell::from(map.name.as_str()),
                map.alpha.into(),
                map.f_min.into(),
                map.f_max.into(),
                map.f_mean.into(),
                (map.nside.get() as usize).into(),
                omega.estimate.into(),
                omega.sigma.into(),
                omega.limits.frequentist.into(),
                omega.limits.flat.into(),
                omega.limits.log_uniform.into(),
                optional(monopole.map(|monopole| monopole.estimate)),
                optional(monopole.map(|monopole| monopole.sigma)),
                optional(map.map_sum.map(|sum| sum.estimate)),
                optional(map.map_sum.map(|sum| sum.sigma)),
                optional(map.injected.map(|injected| injected.omega)),
                kind_of_data(self.simulated).into(),
            ]);
        }
        csv.to_string()
    }

    /// The angular power spectrum of each map; nothing if none was fitted.
    pub fn multipoles_csv(&self) -> Option<String> {
        let mut csv = Csv::new(["map", "l", "c_l", "n_l", "limit", "data"]);
        for map in self.maps.iter().map(|map| &map.summary) {
            for each in &map.multipoles.as_ref()?.spectrum {
                let (name, data) = (Cell::from(map.name.as_str()), kind_of_data(self.simulated).into());
                csv.row([name, each.l.into(), each.c_l.into(), each.n_l.into(), optional(each.limit), data]);
            }
        }
        Some(csv.to_string())
    }
}

fn optional(value: Option<f64>) -> Cell {
    value.map_or_else(|| "".into(), Cell::from)
}
