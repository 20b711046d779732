//! The results as a folder of files, and as a table.

use crate::error::Result;
use crate::estimate::forecast::{Detection, Feature, Prospects};
use crate::output::text::{aligned, three_digits};
use crate::output::{Files, Outcome, Presentation, pictures_and_tables};

const DAYS_PER_YEAR: f64 = 365.25;

impl Presentation for Outcome<Prospects> {
    fn files(&self) -> Result<Files<'_>> {
        Ok(pictures_and_tables(self.pictures()?, self.tables()))
    }

    fn table(&self) -> String {
        let Prospects { days, snr, omega, monopole, anisotropy, first, ref power_laws, .. } = self.results;
        let (heading, job) = (self.heading(), &self.job);
        let mut text =
            format!("FORECAST: {heading}, {}; Ω at {} Hz; H0 = {}\n", duration(days), job.f_ref, job.hubble);

        let mut rows = vec![vec!["α".to_owned(), "σ of Ω".to_owned(), format!("Ω with SNR {snr}")]];
        rows.extend(power_laws.iter().map(|law| {
            let alpha = (law.alpha * 1e3).round() / 1e3;
            vec![alpha.to_string(), format!("{:.2e}", law.sigma), format!("{:.2e}", snr * law.sigma)]
        }));
        text += &aligned(&rows);

        if let Some(first) = first {
            let row = |name: &str, Detection { snr, days, .. }| {
                vec![name.to_owned(), three_digits(snr), days.map_or("never".to_owned(), duration)]
            };
            let header = vec![
                format!("{}, Ω = {omega:.2e}", self.sky_label()),
                "SNR".to_owned(),
                format!("time to SNR {snr}"),
            ];
            let rows = [header, row("its monopole", monopole), row("its anisotropy", anisotropy)];
            let first = if first == Feature::Monopole { "monopole" } else { "anisotropy" };
            text += &format!("\n\n{}\nThe {first} comes first.", aligned(&rows));
        }
        text
    }
}

fn duration(days: f64) -> String {
    if days < 1000.0 {
        format!("{} days", three_digits(days))
    } else {
        format!("{} years", three_digits(days / DAYS_PER_YEAR))
    }
}
