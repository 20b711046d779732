//! The fits as a folder of files, and as a table.

use super::report::{IsotropicFit, IsotropicReport};
use crate::Result;
use crate::output::text::{aligned, omega_with_error};
use crate::output::{Files, Findings, pictures_and_tables};
use crate::spec::Job;

impl Findings for IsotropicReport {
    fn job(&self) -> &Job {
        &self.job
    }

    fn notes(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn summary(&self) -> Result<String> {
        self.summary_json()
    }

    fn files(&self) -> Files<'_> {
        pictures_and_tables(self.pictures(), vec![("omega.csv", self.omega_csv())])
    }

    fn table(&self) -> String {
        let header = ["", "Ω", "95% limits: frequentist", "flat prior", "log-uniform prior"]
            .map(String::from)
            .to_vec();
        let rows: Vec<_> = [header].into_iter().chain(self.isotropic.iter().map(row)).collect();
        format!("{}\n{}", self.heading(), aligned(&rows))
    }
}

fn row(fit: &IsotropicFit) -> Vec<String> {
    let limits = fit.omega.limits;
    let limits = [limits.frequentist, limits.flat, limits.log_uniform].map(|limit| format!("{limit:.2e}"));
    [fit.label(), omega_with_error(&fit.omega)].into_iter().chain(limits).collect()
}
