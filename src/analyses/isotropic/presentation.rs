//! The fits as a folder of files, and as a table.

use super::report::{IsotropicFit, IsotropicReport};
use crate::error::Result;
use crate::output::text::{Column, omega_with_error, table};
use crate::output::{Files, Presentation, pictures_and_tables};

impl Presentation for IsotropicReport {
    fn files(&self) -> Result<Files<'_>> {
        Ok(pictures_and_tables(self.pictures()?, vec![("omega.csv", self.omega_csv())]))
    }

    fn table(&self) -> String {
        let columns: [Column<&IsotropicFit>; _] = [
            ("", |fit| Some(fit.label())),
            ("Ω", |fit| Some(omega_with_error(&fit.omega))),
            ("95% limits: frequentist", |fit| Some(format!("{:.2e}", fit.omega.limits.frequentist))),
            ("flat prior", |fit| Some(format!("{:.2e}", fit.omega.limits.flat))),
            ("log-uniform prior", |fit| Some(format!("{:.2e}", fit.omega.limits.log_uniform))),
        ];
        format!("{}\n{}", self.heading(), table(&self.isotropic, &columns))
    }
}
