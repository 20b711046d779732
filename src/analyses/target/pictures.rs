//! The plots of a search toward targets.

use crate::Result;
use crate::estimate::narrowband::{Narrowband, NarrowbandBin, TargetSpectrum};
use crate::formats::picture::{Axis, Series};
use crate::output::{Outcome, drawn};

/// A plot has far fewer columns of pixels than there are bins, which it shows in this many groups.
const GROUPS: f64 = 400.0;

impl Outcome<Narrowband> {
    /// Plots, with their file names: the limits, and the SNR against its threshold.
    pub fn pictures(&self) -> Result<Vec<(&'static str, Vec<u8>)>> {
        let Narrowband { targets, snr_threshold, trials, .. } = &self.results;
        let x = || Axis::log("Frequency (Hz)");
        let title = "95% upper limits: the median and the range of neighbouring bins";
        let mut limits = self.plot(title, x(), Axis::log("Strain amplitude h₀"));
        let mut snrs = self.plot("The highest SNR of neighbouring bins", x(), Axis::linear("Power / σ"));
        for (colour, target) in targets.iter().enumerate() {
            let spread = |group: &[NarrowbandBin]| {
                let mut limits: Vec<f64> = group.iter().map(|bin| bin.strain_limit).collect();
                limits.sort_by(f64::total_cmp);
                let middle = group.len() / 2;
                [group[middle].frequency_hz, limits[0], limits[middle], limits[group.len() - 1]]
            };
            let spreads: Vec<_> = groups(target).map(spread).collect();
            let medians = spreads.iter().map(|&[f, _, median, _]| [f, median]);
            let medians = if spreads.len() > 1 { Series::line(medians) } else { Series::points(medians) };
            limits = limits
                .with(Series::band(spreads.iter().map(|&[f, low, _, high]| [f, low, high])).colour(colour))
                .with(medians.label(&target.name).colour(colour));
            let loudest =
                groups(target).filter_map(|group| group.iter().max_by(|a, b| a.snr().total_cmp(&b.snr())));
            let points = Series::points(loudest.map(|bin| [bin.frequency_hz, bin.snr()]));
            snrs = snrs.with(points.label(&target.name).colour(colour));
        }
        let false_alarm = self.job.target.as_ref().map_or(0.0, |search| search.false_alarm);
        let label = format!("Threshold for a false-alarm probability of {false_alarm} in {trials} trials");
        snrs = snrs.with(Series::horizontal(*snr_threshold).dashed().label(label));
        drawn([("limits.png", Some(limits)), ("snr.png", Some(snrs))])
    }
}

/// The bins in equal steps of ln f.
fn groups(target: &TargetSpectrum) -> impl Iterator<Item = &[NarrowbandBin]> {
    let [first, last] = [0, target.bins.len() - 1].map(|index| target.bins[index].frequency_hz);
    let group = move |bin: &NarrowbandBin| {
        (GROUPS * (bin.frequency_hz / first).ln() / (last / first).ln()).min(GROUPS - 1.0) as u32
    };
    target.bins.chunk_by(move |a, b| group(a) == group(b))
}
