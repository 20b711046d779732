//! Comparing folded data that are named as the public release's with the published isotropic spectrum.
//!
//! Both come from the same strain, so they share their noise bin by bin, and not only its size.

use super::power_per_omega;
use crate::data::published::{GRID, HUBBLE, ReleaseSet};
use crate::data::{BinSums, FrequencyGrid, median};

/// Fewer bins than this cannot tell a correlation from chance.
const FEWEST_BINS: usize = 50;
/// The two searches cut their data a little differently, so σ and the scatter may differ by this factor.
const ALLOWED_FACTOR: f64 = 1.15;
/// The share of the expected correlation that must be found.
const LEAST_CORRELATION: f64 = 0.7;
/// A correlation counts if it is so many σ from zero.
const CLEAR_SIGMAS: f64 = 4.5;
const MOST_SHIFTED_BINS: i32 = 8;
/// The median size of a standard normal number.
const MEDIAN_SIZE: f64 = 0.674_489_750_196_081_7;

/// How some data compare with one published spectrum.
#[derive(Clone, Copy, Debug)]
struct Comparison {
    bins: usize,
    /// The median of the data's σ over the published one.
    sigma_ratio: f64,
    /// How far the data's estimates scatter, over their σ.
    scatter: f64,
    /// Of the two estimates over their σ.
    correlation: f64,
    /// What it would be if the data were a part of the published ones, with the weight that they state.
    expected_correlation: f64,
}

impl Comparison {
    /// `place` gives the data's bin for one of the published grid.
    fn new(sums: &BinSums, set: ReleaseSet, place: impl Fn(usize) -> f64) -> Option<Self> {
        let both = set.sample().filter_map(|published| {
            let bin = Some(place(published.bin).round()).filter(|&bin| bin >= 0.0)? as usize;
            let root_weight = sums.weight.get(bin).filter(|&&weight| weight > 0.0)?.sqrt();
            // 3H₀²/(10π²f³), the unit of the published averages.
            let unit = power_per_omega(GRID.frequency_hz(published.bin), HUBBLE) / 5.0;
            Some((
                sums.mean(bin).re * root_weight,
                published.pull,
                (root_weight * unit * published.sigma).recip(),
            ))
        });
        let mut both = Vec::from_iter(both);
        // A line that only the published search notched would decide every sum.
        let reach = 5.0 * median(both.iter().map(|(own, ..)| own.abs()))? / MEDIAN_SIZE;
        both.retain(|(own, ..)| own.abs() <= reach);
        let mean =
            |value: fn(&(f64, f64, f64)) -> f64| both.iter().map(value).sum::<f64>() / both.len() as f64;
        let [own, published] =
            [mean(|(own, ..)| own * own), mean(|(_, published, _)| published * published)].map(f64::sqrt);
        let product = mean(|(own, published, _)| own * published);
        (both.len() >= FEWEST_BINS).then_some(Self {
            bins: both.len(),
            sigma_ratio: median(both.iter().map(|&(.., ratio)| ratio))?,
            // Where the noise is the same, so is its chance excess. One of O1 and O2 has mostly noise of its own.
            scatter: if set == ReleaseSet::O1AndO2 { own } else { own / published },
            correlation: product / (own * published).max(f64::MIN_POSITIVE),
            expected_correlation: mean(|(.., ratio)| ratio.recip().min(1.0)),
        })
    }

    /// The σ of a correlation that is really zero.
    fn chance(&self) -> f64 {
        (self.bins as f64).sqrt().recip()
    }

    fn is_correlated(&self) -> bool {
        self.correlation > CLEAR_SIGMAS * self.chance()
    }

    /// Whether a ratio that is measured with this error is one, as nearly as can be expected.
    fn is_one(ratio: f64, error: f64) -> bool {
        ratio.ln().abs() < ALLOWED_FACTOR.ln().hypot(3.0 * error)
    }

    /// What is wrong with the normalisation of data that have the published noise.
    fn wrong_scale(&self, is_part: bool) -> Option<String> {
        let Self { sigma_ratio, scatter, .. } = *self;
        let (weights, estimates) = (sigma_ratio.powi(-2), scatter * sigma_ratio);
        let has_sigma = Self::is_one(sigma_ratio, 0.0) || (is_part && sigma_ratio > 1.0);
        let settings = "check segDuration, winFactor and bias";
        Some(match (has_sigma, Self::is_one(scatter, self.chance() / 2_f64.sqrt())) {
            (true, true) => return None,
            (_, false) if is_part => format!(
                "Its estimates scatter {scatter:.2} times their σ, so its weights are {:.2} times what they should be, or its csd {scatter:.2} times; {settings}",
                scatter * scatter
            ),
            (true, false) => format!("Its csd is {estimates:.2} times the published one"),
            (false, false) if Self::is_one(estimates, self.chance()) => {
                format!("Its weights are {weights:.2} times the published ones; {settings}")
            }
            (false, _) => format!(
                "Its weights are {weights:.2} times the published ones, and its csd scatters {estimates:.2} times as much: \
                 its strain has another scale, or it holds another share of the run"
            ),
        })
    }
}

/// Says whether the data with these sums agree with the published spectrum of `set`, and if not, why.
pub(crate) fn release_check(sums: &BinSums, grid: &FrequencyGrid, set: ReleaseSet) -> String {
    let place = |bin: usize| (GRID.frequency_hz(bin) - grid.first_hz) / grid.step_hz;
    let name = set.name();
    let found = Comparison::new(sums, set, place);
    let Some(found @ Comparison { sigma_ratio, correlation, expected_correlation, .. }) = found else {
        return format!(
            "it has too few frequencies in common with the published spectrum of {name} to be checked against it"
        );
    };
    let is_part = set == ReleaseSet::O1AndO2;
    let is_same_noise = correlation > LEAST_CORRELATION * expected_correlation - 3.0 * found.chance();
    let fault = match (found.is_correlated(), found.wrong_scale(is_part)) {
        (true, Some(fault)) => Some(fault),
        (true, None) if is_same_noise => None,
        // A small part of the weight, in a narrow range, cannot show its correlation.
        (false, None)
            if is_same_noise
                && is_part
                && correlation > 0.0
                && mistake(sums, set, &place, &found).is_none() =>
        {
            return format!(
                "its σ suits the published spectrum of {name}, but it has too few frequencies to show that it has the same noise"
            );
        }
        _ => Some(
            mistake(sums, set, &place, &found)
                .unwrap_or_else(|| "It seems to hold other data, in whole or in part".to_owned()),
        ),
    };
    let expected = if is_part {
        format!(" ({expected_correlation:.2} is expected of its share of the weight)")
    } else {
        String::new()
    };
    // Adding zero turns −0 into 0.
    let correlation = (100.0 * correlation).round() / 100.0 + 0.0;
    let figures = format!(
        "its σ is {sigma_ratio:.2} times the published one, and their estimates correlate at {correlation:.2}{expected}"
    );
    match fault {
        None => format!("it agrees with the published spectrum of {name}: {figures}"),
        Some(fault) => format!(
            "it DOES NOT AGREE with the published spectrum of {name}: {figures}. {fault}. Do not trust its results"
        ),
    }
}

/// The sign, the data set or the frequencies with which the data do have the published noise.
fn mistake(
    sums: &BinSums,
    set: ReleaseSet,
    place: &dyn Fn(usize) -> f64,
    found: &Comparison,
) -> Option<String> {
    let turned = Comparison { correlation: -found.correlation, ..*found };
    let mut guesses = vec![(Some(turned), "Its csd has the wrong sign".to_owned())];
    for other in ReleaseSet::ALL.into_iter().filter(|&other| other != set) {
        guesses.push((Comparison::new(sums, other, place), format!("It holds the data of {}", other.name())));
    }
    for shift in (-MOST_SHIFTED_BINS..=MOST_SHIFTED_BINS).filter(|&shift| shift != 0) {
        let (count, side) = (shift.abs(), if shift > 0 { "high" } else { "low" });
        let fault = format!(
            "Its frequencies are shifted: they are {count} bin{} too {side}",
            if count > 1 { "s" } else { "" }
        );
        guesses.push((Comparison::new(sums, set, |bin| place(bin) + f64::from(shift)), fault));
    }
    let own_grid = "Its frequency step is wrong: its bins are the published ones, every 1/32 Hz from 20 Hz";
    // A pure shift fits this as well, and is the plainer name.
    guesses.insert(0, (Comparison::new(sums, set, |bin| bin as f64), own_grid.to_owned()));
    let sigmas = |comparison: &Comparison| (comparison.correlation / comparison.chance()).round();
    let likely = guesses.into_iter().filter_map(|(comparison, fault)| Some((comparison?, fault)));
    let best = likely
        .filter(|(comparison, _)| comparison.is_correlated() && sigmas(comparison) > 2.0 * sigmas(found))
        .max_by(|(a, _), (b, _)| sigmas(a).total_cmp(&sigmas(b)));
    best.map(|(_, fault)| fault)
}
