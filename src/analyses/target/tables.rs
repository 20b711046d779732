//! A search as CSV files.

use crate::estimate::narrowband::{Narrowband, NarrowbandBin};
use crate::formats::table::{Cell, Csv};
use crate::output::{Outcome, kind_of_data};

impl Outcome<Narrowband> {
    /// CSV files, with their names: every frequency of every target, and the outliers.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let mut spectra = Csv::new(["target", "frequency", "power", "sigma", "snr", "strain_limit", "data"]);
        let mut outliers = Csv::new(["target", "frequency", "power", "sigma", "snr", "p_value", "data"]);
        for target in &self.results.targets {
            let row = |bin: &NarrowbandBin, last: f64| {
                let [frequency, power, sigma, snr, last] =
                    [bin.frequency_hz, bin.power, bin.sigma, bin.snr(), last].map(Cell::from);
                [
                    target.name.as_str().into(),
                    frequency,
                    power,
                    sigma,
                    snr,
                    last,
                    kind_of_data(self.simulated).into(),
                ]
            };
            target.bins.iter().for_each(|bin| spectra.row(row(bin, bin.strain_limit)));
            target.outliers.iter().for_each(|outlier| outliers.row(row(&outlier.bin, outlier.p_value)));
        }
        vec![("targets.csv", spectra.to_string()), ("outliers.csv", outliers.to_string())]
    }
}
