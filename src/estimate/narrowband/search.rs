//! Limits, and outliers with the number of trials allowed for.

use super::{NarrowbandBin, Outlier, TargetSpectrum};
use crate::estimate::normal::{normal_above, upper_tail};

const MAX_LISTED: usize = 100;
/// The median absolute value of a standard normal.
const MEDIAN_ABSOLUTE: f64 = 0.674_489_750_196_081_7;

/// Independent looks at Gaussian noise.
pub(crate) struct Trials {
    count: f64,
    /// The SNR that any of them passes with the false-alarm probability.
    pub(crate) threshold: f64,
}

impl Trials {
    /// Šidák's correction: all of N trials stay below a level with the N-th power of one's probability.
    pub(crate) fn new(count: usize, false_alarm: f64) -> Self {
        let count = count as f64;
        Self { count, threshold: normal_above(-((-false_alarm).ln_1p() / count).exp_m1()) }
    }

    /// The outliers among `bins`; nothing if there are no bins. Of bins nearer to each other than `apart_hz`,
    /// which share data, only the loudest counts.
    pub(crate) fn search(
        &self,
        (name, ra, dec): (&str, f64, f64),
        bins: Vec<NarrowbandBin>,
        apart_hz: f64,
    ) -> Option<TargetSpectrum> {
        let louder = |a: &&NarrowbandBin, b: &&NarrowbandBin| a.snr().total_cmp(&b.snr());
        let is_peak = |bin: &&NarrowbandBin| {
            let [from, to] = [-apart_hz, apart_hz]
                .map(|offset| bins.partition_point(|other| other.frequency_hz < bin.frequency_hz + offset));
            bins[from..to].iter().max_by(louder) == Some(bin)
        };
        let mut peaks: Vec<_> =
            bins.iter().filter(|bin| bin.snr() > self.threshold).filter(is_peak).collect();
        peaks.sort_by(|a, b| louder(b, a));
        let mut sizes: Vec<f64> = bins.iter().map(|bin| bin.snr().abs()).collect();
        sizes.sort_by(f64::total_cmp);
        Some(TargetSpectrum {
            name: name.to_owned(),
            ra,
            dec,
            loudest: self.outlier(bins.iter().max_by(louder)?),
            best_limit: *bins.iter().min_by(|a, b| a.strain_limit.total_cmp(&b.strain_limit))?,
            outlier_count: peaks.len(),
            outliers: peaks.iter().take(MAX_LISTED).map(|bin| self.outlier(bin)).collect(),
            snr_spread: sizes[sizes.len() / 2] / MEDIAN_ABSOLUTE,
            bins,
        })
    }

    fn outlier(&self, bin: &NarrowbandBin) -> Outlier {
        let p_value = -(self.count * (-upper_tail(bin.snr())).ln_1p()).exp_m1();
        Outlier { bin: *bin, snr: bin.snr(), p_value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_trial_has_the_tabulated_thresholds_and_many_have_higher_ones() {
        for (false_alarm, expected) in [(0.05, 1.644_853_627), (0.975, -1.959_963_985), (1e-9, 5.997_807_015)]
        {
            assert!((Trials::new(1, false_alarm).threshold - expected).abs() < 1e-8);
        }
        let single = upper_tail(Trials::new(100_000, 0.05).threshold);
        assert!(((1.0 - single).powi(100_000) - 0.95).abs() < 1e-9);
    }
}
