//! The fits in words, as a table and in pictures.

use super::report::{IsotropicFit, IsotropicReport};
use crate::error::Result;
use crate::output::quoting::{in_words, limit, with_error};
use crate::output::text::{Column, Table};
use crate::output::{Picture, Presentation};
use crate::wording::listed;

const CAPTIONS: &[(&str, &str)] = &[
    (
        "limits.png",
        "The loudest power law of each index that the data allow, and the limit in each band alone.",
    ),
    (
        "spectrum.png",
        "The measured Ω in each band over its error. Noise alone stays in the shaded band 19 times in 20.",
    ),
];
const COLUMNS: &[Column<IsotropicFit>] = &[
    ("spectrum", |fit| Some(fit.label())),
    ("best fit", |fit| Some(with_error(&fit.omega))),
    ("95% limits: frequentist", |fit| Some(limit(fit.omega.limits.frequentist))),
    ("flat prior", |fit| Some(limit(fit.omega.limits.flat))),
    ("log-uniform prior", |fit| Some(limit(fit.omega.limits.log_uniform))),
];

impl IsotropicReport {
    pub(crate) fn presentation(&self) -> Result<Presentation<'_>> {
        let each =
            listed(self.isotropic.iter().map(|fit| format!("{} for {}", in_words(&fit.omega), fit.label())));
        let is_seen = self.isotropic.iter().any(|fit| fit.omega.is_detected());
        let start = if is_seen { "" } else { "No background is detected: with 95% confidence, " };
        let caption = "The fit of Ω ∝ f^α, and its upper limit in three conventions. None allows for the error of calibration.";
        Ok(Presentation {
            title: "The isotropic gravitational-wave background",
            heading: self.heading(),
            sentence: format!("{start}Ω at {} Hz is {each}.", self.f_ref),
            tables: vec![Table::new("Ω if isotropic", caption, self.isotropic.clone(), COLUMNS)],
            pictures: Picture::captioned(self.pictures()?, CAPTIONS),
            csv: vec![("omega.csv", self.omega_csv())],
            ..Presentation::default()
        })
    }
}
