//! One thread's work: folding consecutive segments of all pairs.

use std::collections::{BTreeMap, VecDeque};
use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::Dropped;
use super::conditioning::{CONTEXT_S, Channel, Conditioner};
use super::cut::{Verdict, judge};
use super::filtered::BLOCK_S;
use super::gates::{Gain, Gate};
use super::history::{Estimator, History, SegmentEstimate};
use super::noise::{Estimate, Power};
use super::recipe::Recipe;
use super::spans::Spans;
use super::spectrum::Transform;
use super::sums::Sums;
use super::whitening::Whitener;
use crate::Result;
use crate::detector::Pair;
use crate::error::ensure_data;
use crate::progress::Steps;

/// Products of two PSDs, and their inverses, stay within f64.
const POSSIBLE_PSD: Range<f64> = 1e-140..1e140;
/// An open file's cache of chunks.
const OPEN_FILE_BYTES: f64 = 20e6;

type OrDropped<T> = std::result::Result<T, Dropped>;

/// A pair and the segments to try for it.
pub(super) struct PairPlan {
    pub(super) pair: Pair,
    /// The positions of its detectors' channels.
    pub(super) channels: [usize; 2],
    pub(super) wanted: Spans,
}

/// What all threads share.
pub(super) struct Shared<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) channels: &'a [Channel<'a>],
    pub(super) pairs: &'a [PairPlan],
    /// For each pair.
    pub(super) estimators: Vec<Estimator>,
    /// By sample rate.
    pub(super) transforms: BTreeMap<u32, Transform>,
    pub(super) whiteners: BTreeMap<u32, Whitener>,
    pub(super) sums: &'a Sums,
    pub(super) steps: Steps<'a>,
}

impl Shared<'_> {
    /// About the most that one [`Worker`] holds.
    pub(super) fn worker_bytes(&self) -> f64 {
        let rate_hz = f64::from(self.transforms.keys().copied().max().unwrap_or(0));
        let Recipe { segment_s, grid, graining, noise, .. } = self.recipe;
        let segment = 8.0 * rate_hz * f64::from(*segment_s);
        let block = 8.0 * rate_hz * BLOCK_S as f64;
        let densities = 8.0 * (grid.bins * (2 * noise.reach + 4)) as f64;
        // The strain on both sides, its periodograms, and the stretch that is being whitened.
        let search = 8.0 * rate_hz * 4.5 * CONTEXT_S;
        let detector = 2.25 * segment
            + search
            + 5.0 * block
            + 16.0 * graining.fine.len() as f64
            + densities
            + OPEN_FILE_BYTES;
        2.0 * segment
            + 2.0 * block
            + self.channels.len() as f64 * detector
            + self.pairs.len() as f64 * 2.0 * densities
    }
}

/// What one detector's strain gives in one segment.
struct Seen {
    power: OrDropped<Power>,
    gates: Vec<Gate>,
    gain: Gain,
}

/// A pair's cross-spectrum, corrected for gates.
struct Cross {
    csd: Vec<Complex64>,
    /// What the gates leave of its weight.
    kept_weight: f64,
}

/// The densities of one segment.
struct Observed {
    detectors: Vec<Seen>,
    /// For each pair; nothing unless the segment is to be folded and gates leave enough of it in both detectors.
    crosses: Vec<Option<Cross>>,
}

pub(super) struct Worker<'a> {
    shared: &'a Shared<'a>,
    conditioners: Vec<Conditioner<'a>>,
    /// Each detector's latest spectrum, and the lateness of its samples.
    spectra: Vec<(Vec<Complex64>, f64)>,
    work: Vec<Complex64>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(shared: &'a Shared<'a>) -> Self {
        let Shared { channels, recipe, whiteners, .. } = shared;
        let conditioners =
            channels.iter().map(|channel| Conditioner::new(channel, recipe, whiteners)).collect();
        Self { shared, conditioners, spectra: vec![Default::default(); channels.len()], work: Vec::new() }
    }

    pub(super) fn fold(&mut self, segments: Range<i64>) -> Result<()> {
        let reach = self.shared.recipe.noise.reach;
        let mut window = VecDeque::new();
        for newest in segments.start - reach as i64..segments.end + reach as i64 {
            window.push_back(self.observe(newest, segments.contains(&newest))?);
            if window.len() > 2 * reach {
                self.fold_middle(newest - reach as i64, &window)?;
                window.pop_front();
                self.shared.steps.advance(1)?;
            }
        }
        Ok(())
    }

    fn observe(&mut self, segment: i64, to_be_folded: bool) -> Result<Observed> {
        let detectors: Vec<_> = (0..self.conditioners.len())
            .map(|detector| self.see(detector, segment))
            .collect::<Result<_>>()?;
        let cross = |plan: &PairPlan| {
            let [first, second] = plan.channels.map(|at| &detectors[at]);
            let is_there = to_be_folded && first.power.is_ok() && second.power.is_ok();
            let kept = is_there.then(|| self.shared.recipe.gate_loss.kept(&first.gain, &second.gain))??;
            let mut csd = self.csd(plan.channels);
            csd.iter_mut().for_each(|value| *value *= kept.power.recip());
            Some(Cross { csd, kept_weight: kept.weight })
        };
        Ok(Observed { crosses: self.shared.pairs.iter().map(cross).collect(), detectors })
    }

    /// Also leaves the detector's spectrum in `spectra`.
    fn see(&mut self, detector: usize, segment: i64) -> Result<Seen> {
        let Shared { recipe, transforms, channels, .. } = self.shared;
        let cutout = match self.conditioners[detector].cut(segment)? {
            Ok(cutout) => cutout,
            Err(reason) => return Ok(Seen { power: Err(reason), gates: Vec::new(), gain: Gain::default() }),
        };
        let (gates, gain) = (cutout.gates, cutout.gain);
        let Some(kept) = recipe.gate_loss.kept(&gain, &gain) else {
            return Ok(Seen { power: Err(Dropped::Gated), gates, gain });
        };
        let (spectrum, lateness_s) = &mut self.spectra[detector];
        transforms[&cutout.rate_hz].apply(cutout.samples, &mut self.work, spectrum);
        *lateness_s = cutout.lateness_s;
        let mut psd = recipe.graining.psd(spectrum);
        psd.iter_mut().for_each(|density| *density *= kept.power.recip());
        ensure_data!(
            psd.iter().all(|density| POSSIBLE_PSD.contains(density)),
            "the values of {} around GPS {:.0} are too large or too small to be strain; replace them by NaN",
            channels[detector].timeline.detector,
            recipe.clock.centre_gps(segment)
        );
        Ok(Seen { power: Ok(recipe.noise.power(psd)), gates, gain })
    }

    fn csd(&self, detectors: [usize; 2]) -> Vec<Complex64> {
        let Recipe { grid, graining, .. } = self.shared.recipe;
        let [(first, first_late_s), (second, second_late_s)] = detectors.map(|at| &self.spectra[at]);
        let mut csd = graining.csd(first, second);
        // Detectors with different rates start their segments up to a sample apart.
        let slip_s = second_late_s - first_late_s;
        if slip_s != 0.0 {
            for (bin, value) in csd.iter_mut().enumerate() {
                *value *= Complex64::cis(-TAU * grid.frequency_hz(bin) * slip_s);
            }
        }
        csd
    }

    /// Each detector's noise in the middle segment.
    fn estimates<'w>(&self, window: &'w VecDeque<Observed>) -> Vec<OrDropped<Estimate<'w>>> {
        let (recipe, noise) = (self.shared.recipe, &self.shared.recipe.noise);
        let neighbourhood = |detector: usize| {
            let own = window[noise.reach].detectors[detector].power.as_ref().map_err(|reason| *reason)?;
            let around =
                Vec::from_iter(window.iter().map(|each| each.detectors[detector].power.as_ref().ok()));
            noise.neighbourhood(own, &around).ok_or(Dropped::NoNeighbours)
        };
        let all = Vec::from_iter((0..self.conditioners.len()).map(neighbourhood));
        let raised = |place| all.iter().flatten().filter(|near| near.levels.is_raised(place)).count();
        let shared =
            Vec::from_iter((0..window.len()).map(|place| recipe.has_short_segments() && raised(place) > 1));
        all.into_iter().map(|near| noise.estimate(near?, &shared).ok_or(Dropped::NoNeighbours)).collect()
    }

    fn fold_middle(&self, segment: i64, window: &VecDeque<Observed>) -> Result<()> {
        let Shared { recipe, pairs, estimators, sums, .. } = self.shared;
        let middle = &window[recipe.noise.reach];
        let estimates = self.estimates(window);
        for ((plan, cross), estimator) in pairs.iter().zip(&middle.crosses).zip(estimators) {
            if !plan.wanted.contains(segment) {
                continue;
            }
            let gates = plan.channels.map(|at| middle.detectors[at].gates.clone());
            let both = plan.channels.map(|at| estimates[at].as_ref());
            let segments = if let ([Ok(first), Ok(second)], Some(cross)) = (both, cross) {
                vec![self.fold_pair(plan.pair, segment, [first, second], cross, estimator)?]
            } else {
                let reason = both.into_iter().filter_map(|estimate| estimate.err()).min();
                sums.record_dropped(plan.pair, *reason.unwrap_or(&Dropped::Gated), 1);
                Vec::new()
            };
            sums.record_history(plan.pair, &History { segments, gates });
        }
        Ok(())
    }

    /// Adds a segment to the pair's sums, unless it is cut.
    fn fold_pair(
        &self,
        pair: Pair,
        segment: i64,
        [first, second]: [&Estimate; 2],
        Cross { csd, kept_weight }: &Cross,
        estimator: &Estimator,
    ) -> Result<SegmentEstimate> {
        let Shared { recipe, sums, .. } = self.shared;
        let (verdict, for_drift) = judge(recipe, pair, [first, second], csd);
        let inverses = first.inverse_psd.iter().zip(&second.inverse_psd);
        let weights = Vec::from_iter(inverses.map(|(a, b)| a * b * (kept_weight * for_drift)));
        let (power, sigma) = estimator.estimate(csd, &weights);
        if verdict == Verdict::Cut {
            sums.record_dropped(pair, Dropped::NonStationary, 1);
        } else {
            sums.add_row(pair, segment, csd, weights.into_iter())?;
            sums.record_used(pair, segment..segment + 1);
        }
        Ok(SegmentEstimate { centre_gps: recipe.clock.centre_gps(segment), power, sigma, verdict })
    }
}
