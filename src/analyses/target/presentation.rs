//! The results as a folder of files, and as a table.

use crate::error::Result;
use crate::estimate::narrowband::{Narrowband, Outlier, TargetSpectrum};
use crate::output::text::{Column, position, simulated_label, table, three_digits};
use crate::output::{Files, Outcome, Presentation, pictures_and_tables};

/// More outliers than this for one target are left to the files.
const MAX_PRINTED: usize = 5;

impl Presentation for Outcome<Narrowband> {
    fn files(&self) -> Result<Files<'_>> {
        Ok(pictures_and_tables(self.pictures()?, self.tables()))
    }

    fn table(&self) -> String {
        let Narrowband { trials, snr_threshold, targets, .. } = &self.results;
        let columns: [Column<&TargetSpectrum>; _] = [
            ("target", |target| Some(target.name.clone())),
            ("RA, Dec", |target| Some(position(target.ra, target.dec, 2))),
            ("lowest 95% limit on h0", |TargetSpectrum { best_limit: best, .. }| {
                Some(format!("{:.2e} at {} Hz", best.strain_limit, best.frequency_hz))
            }),
            ("highest SNR (p)", |target| Some(peak(&target.loudest))),
            ("outliers", |target| Some(target.outlier_count.to_string())),
        ];
        let mut text = simulated_label(self.simulated).to_owned() + &self.heading();
        text += &format!("; {trials} trials, in which an outlier needs SNR {snr_threshold:.2}\n");
        text += &table(targets, &columns);
        for target in targets {
            for outlier @ Outlier { bin, .. } in target.outliers.iter().take(MAX_PRINTED) {
                let (name, peak, strain) = (&target.name, peak(outlier), bin.power.abs().sqrt());
                text += &format!("\nOutlier toward {name}: SNR {peak}, h0 = {strain:.2e}");
            }
        }
        text
    }
}

/// Such as `4.12 (0.57) at 36.0625 Hz`.
fn peak(&Outlier { bin, snr, p_value, .. }: &Outlier) -> String {
    format!("{} ({}) at {} Hz", three_digits(snr), crate::output::text::p_value(p_value), bin.frequency_hz)
}
