//! Finding lines that are coherent through the day.
//!
//! In noise, a bin's mean C times √ΣW has two standard normal parts, so its size passes z with the chance exp(−z²/2).

use std::collections::BTreeSet;

use num_complex::Complex64;

use super::{BinSums, FrequencyGrid, Notches, median};
use crate::wording::listed;

/// The chance that noise gives a line anywhere in a data set.
const FALSE_ALARM: f64 = 0.01;
/// Bins are judged against a block of about so many, over which a sky's signal changes little.
const BLOCK_BINS: usize = 128;
/// A glitch, or the heavy tails of a few segments, make a large mean with fewer segments than this in phase.
const FEWEST_IN_PHASE: f64 = 5.0;
/// The median size of a complex number with standard normal parts, √(2 ln 2).
const MEDIAN_SIZE: f64 = 1.177_410_022_515_474_7;
/// A line is narrow: at least half of it stands above the median of so many bins on each side. A loud sky's slope does not.
const NEIGHBOURS: usize = 16;
/// No bin below this many σ can be a line, even in a comb.
const LEAST_SIGMAS: f64 = 3.0;

/// A frequency at which the two detectors keep one phase all day. The sky turns, so it is most likely not the sky's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CoherentLine {
    /// Its place in the grid.
    pub(crate) bin: usize,
    /// Its size over the noise.
    pub(crate) sigmas: f64,
}

impl CoherentLine {
    /// In order of frequency.
    pub(super) fn find_all(sums: &BinSums) -> Vec<Self> {
        let sigmas = sigmas_of_bins(sums);
        let is_line = |bin: usize, trials: usize| {
            sigmas[bin].powi(2) > 2.0 * (trials as f64 / FALSE_ALARM).ln()
                && sums.segments_in_phase(bin) > FEWEST_IN_PHASE
        };
        let trials = sums.weight.iter().filter(|&&weight| weight > 0.0).count().max(1);
        let mut found: BTreeSet<usize> = (0..sigmas.len()).filter(|&bin| is_line(bin, trials)).collect();
        // A comb says where its other teeth are, and so few places need no threshold as high.
        loop {
            let places = next_teeth(&found, sigmas.len());
            let teeth = Vec::from_iter(places.iter().copied().filter(|&bin| is_line(bin, places.len())));
            if teeth.is_empty() {
                return found.into_iter().map(|bin| Self { bin, sigmas: sigmas[bin] }).collect();
            }
            found.extend(teeth);
        }
    }

    /// A notch for each line's bin.
    pub(crate) fn notches<'a>(lines: impl IntoIterator<Item = &'a Self>, grid: &FrequencyGrid) -> Notches {
        let notch = |line: &Self| [-0.5, 0.5].map(|side| grid.frequency_hz(line.bin) + side * grid.step_hz);
        Notches::new(lines.into_iter().map(notch).collect()).unwrap_or_default()
    }

    /// What to say of them, if there are any.
    pub(super) fn warning(lines: &[Self], grid: &FrequencyGrid) -> Option<String> {
        let each = lines.iter().map(|line| {
            format!(
                "{} Hz ({}σ)",
                crate::number::rounded(grid.frequency_hz(line.bin), 9),
                line.sigmas.round()
            )
        });
        let subject = match lines.len() {
            0 => return None,
            1 => "a line is".to_owned(),
            count => format!("{count} lines are"),
        };
        Some(format!(
            "{subject} coherent through the day, at {}; such lines are nearly always instrumental, and bias Ω and the maps",
            listed(each)
        ))
    }
}

/// How far each bin stands from those around it, in σ; zero where there are no data, or where it is not narrow.
fn sigmas_of_bins(sums: &BinSums) -> Vec<f64> {
    let measured = Vec::from_iter((0..sums.weight.len()).filter(|&bin| sums.weight[bin] > 0.0));
    let size =
        |bin: usize, signal: Complex64| (sums.mean(bin) - signal).norm_sqr().sqrt() * sums.weight[bin].sqrt();
    let block_bins = measured.len().div_ceil((measured.len() / BLOCK_BINS).max(1)).max(1);
    let (mut sizes, mut spreads) = (Vec::new(), Vec::new());
    for block in measured.chunks(block_bins) {
        let (signal, first) = (signal_in(sums, block), sizes.len());
        sizes.extend(block.iter().map(|&bin| size(bin, signal)));
        spreads.resize(sizes.len(), excess_spread(sizes[first..].iter().copied()));
    }
    // A σ that is a little too small shows only over the whole band.
    let overall =
        excess_spread(sizes.iter().zip(&spreads).filter(|&(_, &spread)| spread < 2.0).map(|(&size, _)| size));
    let mut sigmas = vec![0.0; sums.weight.len()];
    for (place, &bin) in measured.iter().enumerate() {
        let around = &measured[place.saturating_sub(NEIGHBOURS)..measured.len().min(place + NEIGHBOURS + 1)];
        let own = sizes[place] / spreads[place].max(overall);
        if own > LEAST_SIGMAS && size(bin, median_mean(sums, around)) > 0.5 * sizes[place] {
            sigmas[bin] = own;
        }
    }
    sigmas
}

/// The median of each part of the day's mean C.
fn median_mean(sums: &BinSums, bins: &[usize]) -> Complex64 {
    let [re, im] =
        sums.data.each_ref().map(|part| median(bins.iter().map(|&bin| part[bin] / sums.weight[bin])));
    Complex64::new(re.unwrap_or_default(), im.unwrap_or_default())
}

/// The median of C in a block if it stands 3σ from zero. Taking away a smaller one would only add noise.
fn signal_in(sums: &BinSums, block: &[usize]) -> Complex64 {
    let (signal, weight) = (median_mean(sums, block), median(block.iter().map(|&bin| sums.weight[bin])));
    let variance = std::f64::consts::FRAC_PI_2 / (block.len() as f64 * weight.unwrap_or_default());
    if signal.norm() > 3.0 * variance.sqrt() { signal } else { Complex64::ZERO }
}

/// How many times wider than noise these sizes are spread, or 1 unless that is so by 3σ.
fn excess_spread(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let error = 0.5 / (std::f64::consts::LN_2 * (sizes.clone().count() as f64).sqrt());
    median(sizes).map(|size| size / MEDIAN_SIZE).filter(|&spread| spread > 1.0 + 3.0 * error).unwrap_or(1.0)
}

/// The empty places one spacing from a line, for the commonest spacing of three or more lines. It need not be whole bins.
fn next_teeth(lines: &BTreeSet<usize>, bins: usize) -> BTreeSet<usize> {
    let mut gaps = Vec::from_iter(
        lines.iter().zip(lines.iter().skip(1)).map(|(low, high)| high - low).filter(|&gap| gap > 2),
    );
    gaps.sort_unstable();
    let alike = |gap: usize| {
        &gaps[gaps.partition_point(|&other| other < gap)..gaps.partition_point(|&other| other <= gap + 1)]
    };
    let commonest = gaps.iter().rev().map(|&gap| alike(gap)).max_by_key(|alike| alike.len());
    let Some(&[shortest, .., longest]) = commonest else { return BTreeSet::new() };
    let around = |&line: &usize| [shortest, longest].map(|gap| [line.wrapping_sub(gap), line + gap]);
    lines
        .iter()
        .flat_map(around)
        .flatten()
        .filter(|&bin| bin < bins && lines.range(bin.saturating_sub(1)..=bin + 1).next().is_none())
        .collect()
}

#[cfg(test)]
mod tests;
