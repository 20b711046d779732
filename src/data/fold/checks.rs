//! Whether the segments of a fold scatter as Gaussian noise would.

use serde::Serialize;

use super::cut::Verdict;
use super::history::{History, SegmentEstimate};
use super::recipe::INDEPENDENT_SHARE;
use crate::wording::listed;

/// A distribution is suspect below this p-value, if its distance from the normal one is at least [`FAR`].
const UNLIKELY: f64 = 1e-3;
/// Enough short segments show that their sums of few products are not quite normal, which harms no map.
const FAR: f64 = 0.03;
/// No segment of Gaussian noise is so many σ out, not even a short one with its longer tails.
const OUTLIER_SIGMAS: f64 = 8.0;
/// Fewer segments that are cut are a glitch or two, and no pattern.
const MANY_CUT: usize = 5;

/// How the used segments' estimates lie about their mean, each in units of its own σ.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Distribution {
    pub(crate) segments: usize,
    /// Their standard deviation, which should be 1.
    pub(crate) spread: f64,
    /// Kolmogorov and Smirnov's distance from the standard normal distribution.
    pub(crate) ks_distance: f64,
    pub(crate) p_value: f64,
    /// The one furthest out, and when it was.
    pub(crate) loudest: f64,
    pub(crate) loudest_gps: f64,
}

impl History {
    pub(crate) fn used(&self) -> impl Iterator<Item = &SegmentEstimate> + Clone {
        self.segments.iter().filter(|segment| segment.verdict != Verdict::Cut)
    }

    /// The time, the weighted mean of the power so far and its σ, after each used segment.
    pub(crate) fn running(&self) -> impl Iterator<Item = [f64; 3]> {
        self.used().scan((0.0, 0.0), |(data, information), segment| {
            *data += segment.power / segment.sigma.powi(2);
            *information += segment.sigma.powi(-2);
            Some([segment.centre_gps, *data / *information, (INDEPENDENT_SHARE * *information).powf(-0.5)])
        })
    }

    /// How many of its σ each used segment lies from the mean of all. A loud background does not widen that.
    pub(crate) fn deviations(&self) -> Vec<f64> {
        let mean = self.running().last().map_or(0.0, |[_, mean, _]| mean);
        self.used().map(|segment| (segment.power - mean) / segment.sigma).collect()
    }

    /// Nothing for fewer than two segments.
    pub(crate) fn distribution(&self) -> Option<Distribution> {
        let mut deviations = self.deviations();
        let (&loudest, at) =
            deviations.iter().zip(self.used()).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        let count = deviations.len() as f64;
        deviations.sort_by(f64::total_cmp);
        let distance = |(rank, deviation): (usize, &f64)| {
            let expected = 0.5 * libm::erfc(-deviation / std::f64::consts::SQRT_2);
            (expected - rank as f64 / count).max((rank + 1) as f64 / count - expected)
        };
        let ks_distance = deviations.iter().enumerate().map(distance).fold(0.0, f64::max);
        (count >= 2.0).then(|| Distribution {
            segments: deviations.len(),
            spread: (deviations.iter().map(|deviation| deviation * deviation).sum::<f64>() / (count - 1.0))
                .sqrt(),
            ks_distance,
            p_value: chance_of_distance(ks_distance, INDEPENDENT_SHARE * count),
            loudest,
            loudest_gps: at.centre_gps,
        })
    }

    /// The centres of the segments that were used though they are loud.
    pub(crate) fn transients_gps(&self) -> Vec<f64> {
        self.used()
            .filter(|segment| segment.verdict == Verdict::Transient)
            .map(|segment| segment.centre_gps)
            .collect()
    }

    /// What a person should know before trusting a map of these segments.
    pub(super) fn warnings(&self) -> Vec<String> {
        let (mut warnings, transients) = (Vec::new(), self.transients_gps());
        if !transients.is_empty() {
            let times = listed(transients.iter().map(|gps| format!("{gps:.1}")));
            warnings.push(format!(
                "both detectors are loud at once in the segments around GPS {times}, as from a passing wave; they are \
                 left in, and may look like a source. If that is not what you are after, give those times to --veto"
            ));
        }
        let cut = self.segments.len() - self.used().count();
        if 4 * cut > self.segments.len() && cut >= MANY_CUT {
            warnings.push(format!(
                "{cut} of {} segments fail the Δσ cut; gates with a lower threshold, notches for unsteady lines, or \
                 shorter segments may save some",
                self.segments.len()
            ));
        }
        let Some(Distribution { spread, ks_distance, p_value, loudest, loudest_gps, .. }) =
            self.distribution()
        else {
            return warnings;
        };
        if p_value < UNLIKELY && ks_distance >= FAR {
            warnings.push(format!(
                "the segments' Ω/σ is not normal (spread {spread:.2}, p = {p_value:.0e}), so the errors of a map may be \
                 wrong; a line, or a very loud point source, can do that"
            ));
        }
        if loudest.abs() > OUTLIER_SIGMAS && !transients.contains(&loudest_gps) {
            warnings.push(format!(
                "the segment around GPS {loudest_gps:.1} lies {:.0}σ from the others, and may look like a source; unless \
                 it holds a signal, give its time to --veto",
                loudest.abs()
            ));
        }
        warnings
    }
}

/// The chance that `count` draws are this far from their own distribution: Kolmogorov's series, with Stephens'
/// correction for few draws.
fn chance_of_distance(distance: f64, count: f64) -> f64 {
    let scaled = distance * (count.sqrt() + 0.12 + 0.11 / count.sqrt());
    let term = |k: i32| -2.0 * (-1.0_f64).powi(k) * (-2.0 * (f64::from(k) * scaled).powi(2)).exp();
    // Below that the series converges slowly, to within 1e-12 of 1.
    if scaled < 0.2 { 1.0 } else { (1..=30).map(term).sum::<f64>().clamp(0.0, 1.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_have_their_tabled_chances() {
        // Miller (1956), for 20 draws; and Smirnov's limit for many.
        for (distance, count, chance) in
            [(0.294_08, 20.0, 0.05), (0.352_41, 20.0, 0.01), (1.358_1e-4, 1e8, 0.05)]
        {
            assert!((chance_of_distance(distance, count) / chance - 1.0).abs() < 0.03);
        }
    }
}
