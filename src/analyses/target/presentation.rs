//! The results as a folder of files, and as a table.

use crate::estimate::narrowband::{Narrowband, Outlier, TargetSpectrum};
use crate::output::text::{aligned, three_digits};
use crate::output::{Files, Outcome, Presentation, pictures_and_tables};

/// More outliers than this for one target are left to the files.
const MAX_PRINTED: usize = 5;

impl Presentation for Outcome<Narrowband> {
    fn files(&self) -> Files<'_> {
        pictures_and_tables(self.pictures(), self.tables())
    }

    fn table(&self) -> String {
        let Narrowband { trials, snr_threshold, targets, .. } = &self.results;
        let header = ["target", "RA, Dec", "lowest 95% limit on h0", "highest SNR (p)", "outliers"];
        let rows: Vec<_> =
            [header.map(String::from).to_vec()].into_iter().chain(targets.iter().map(row)).collect();
        let mut text = format!(
            "{}; {trials} trials, in which an outlier needs SNR {snr_threshold:.2}\n{}",
            self.heading(),
            aligned(&rows)
        );
        for target in targets {
            for outlier @ Outlier { bin, .. } in target.outliers.iter().take(MAX_PRINTED) {
                let (name, peak, strain) = (&target.name, peak(outlier), bin.power.abs().sqrt());
                text += &format!("\nOutlier toward {name}: SNR {peak}, h0 = {strain:.2e}");
            }
        }
        text
    }
}

fn row(target: &TargetSpectrum) -> Vec<String> {
    vec![
        target.name.clone(),
        format!("{:.2}°, {:+.2}°", target.ra, target.dec),
        format!("{:.2e} at {} Hz", target.best_limit.strain_limit, target.best_limit.frequency_hz),
        peak(&target.loudest),
        target.outlier_count.to_string(),
    ]
}

/// Such as `4.12 (0.57) at 36.0625 Hz`.
fn peak(&Outlier { bin, snr, p_value, .. }: &Outlier) -> String {
    format!("{} ({}) at {} Hz", three_digits(snr), crate::output::text::p_value(p_value), bin.frequency_hz)
}
