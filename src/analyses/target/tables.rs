//! A search as CSV files.

use crate::estimate::narrowband::{Narrowband, NarrowbandBin};
use crate::formats::table::CsvColumn;
use crate::output::{Outcome, labelled_csv};

impl Outcome<Narrowband> {
    /// CSV files, with their names: every frequency of every target, and the outliers.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let (mut spectra, mut outliers) = (Vec::new(), Vec::new());
        for target in &self.results.targets {
            spectra.extend(target.bins.iter().map(|bin| (&*target.name, bin, bin.strain_limit)));
            outliers.extend(target.outliers.iter().map(|each| (&*target.name, &each.bin, each.p_value)));
        }
        let table = |rows, last| {
            let columns: [CsvColumn<(&str, &NarrowbandBin, f64)>; _] = [
                ("target", &|&(name, ..)| name.into()),
                ("frequency", &|(_, bin, _)| bin.frequency_hz.into()),
                ("power", &|(_, bin, _)| bin.power.into()),
                ("sigma", &|(_, bin, _)| bin.sigma.into()),
                ("snr", &|(_, bin, _)| bin.snr().into()),
                (last, &|&(.., value)| value.into()),
            ];
            labelled_csv(self.data_kind(), rows, &columns)
        };
        vec![("targets.csv", table(spectra, "strain_limit")), ("outliers.csv", table(outliers, "p_value"))]
    }
}
