//! One thread's work: folding consecutive segments of all pairs.

use std::collections::{BTreeMap, VecDeque};
use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::Dropped;
use super::conditioning::{BLOCK_S, Conditioner};
use super::noise::{Estimate, Power};
use super::recipe::Recipe;
use super::spans::Spans;
use super::spectrum::Transform;
use super::sums::Sums;
use super::timeline::Timeline;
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
    /// The positions of its detectors' timelines.
    pub(super) timelines: [usize; 2],
    pub(super) wanted: Spans,
}

/// What all threads share.
pub(super) struct Shared<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) timelines: &'a [Timeline<'a>],
    pub(super) pairs: &'a [PairPlan],
    /// By sample rate.
    pub(super) transforms: BTreeMap<u32, Transform>,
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
        let detector =
            segment + 5.0 * block + 16.0 * graining.fine.len() as f64 + densities + OPEN_FILE_BYTES;
        2.0 * segment
            + 2.0 * block
            + self.timelines.len() as f64 * detector
            + self.pairs.len() as f64 * 2.0 * densities
    }
}

/// The densities of one segment.
struct Observed {
    /// For each detector.
    powers: Vec<OrDropped<Power>>,
    /// For each pair; empty unless the segment is to be folded and both detectors have it.
    csds: Vec<Vec<Complex64>>,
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
        let Shared { timelines, recipe, .. } = shared;
        let conditioners = timelines.iter().map(|timeline| Conditioner::new(timeline, recipe)).collect();
        Self { shared, conditioners, spectra: vec![Default::default(); timelines.len()], work: Vec::new() }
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
        let powers: Vec<_> = (0..self.conditioners.len())
            .map(|detector| self.power(detector, segment))
            .collect::<Result<_>>()?;
        let csd = |plan: &PairPlan| match to_be_folded && plan.timelines.iter().all(|&at| powers[at].is_ok())
        {
            true => self.csd(plan.timelines),
            false => Vec::new(),
        };
        Ok(Observed { csds: self.shared.pairs.iter().map(csd).collect(), powers })
    }

    /// Also leaves the detector's spectrum in `spectra`.
    fn power(&mut self, detector: usize, segment: i64) -> Result<OrDropped<Power>> {
        let Shared { recipe, transforms, timelines, .. } = self.shared;
        let cutout = match self.conditioners[detector].cut(segment)? {
            Ok(cutout) => cutout,
            Err(reason) => return Ok(Err(reason)),
        };
        let (spectrum, lateness_s) = &mut self.spectra[detector];
        transforms[&cutout.rate_hz].apply(cutout.samples, &mut self.work, spectrum);
        *lateness_s = cutout.lateness_s;
        let psd = recipe.graining.psd(spectrum);
        ensure_data!(
            psd.iter().all(|density| POSSIBLE_PSD.contains(density)),
            "the values of {} around GPS {:.0} are too large or too small to be strain; replace them by NaN",
            timelines[detector].detector,
            recipe.clock.centre_gps(segment)
        );
        Ok(Ok(recipe.noise.power(psd)))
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

    fn fold_middle(&self, segment: i64, window: &VecDeque<Observed>) -> Result<()> {
        let Shared { recipe, pairs, sums, .. } = self.shared;
        let middle = &window[recipe.noise.reach];
        let estimate = |(detector, own): (usize, &OrDropped<Power>)| {
            let around: Vec<_> =
                window.iter().map(|observed| observed.powers[detector].as_ref().ok()).collect();
            recipe
                .noise
                .estimate(own.as_ref().map_err(|reason| *reason)?, &around)
                .ok_or(Dropped::NoNeighbours)
        };
        let estimates: Vec<OrDropped<Estimate>> = middle.powers.iter().enumerate().map(estimate).collect();
        for (plan, csd) in pairs.iter().zip(&middle.csds).filter(|(plan, _)| plan.wanted.contains(segment)) {
            match plan.timelines.map(|at| &estimates[at]) {
                [Ok(first), Ok(second)] if recipe.noise.is_stationary(first, second) => {
                    let weights = first.inverse_psd.iter().zip(&second.inverse_psd).map(|(a, b)| a * b);
                    sums.add_row(plan.pair, segment, csd, weights)?;
                    sums.record_used(plan.pair, segment..segment + 1);
                }
                both => {
                    let reason = both.into_iter().filter_map(|estimate| estimate.as_ref().err()).min();
                    sums.record_dropped(plan.pair, *reason.unwrap_or(&Dropped::NonStationary), 1);
                }
            }
        }
        Ok(())
    }
}
