//! Finding glitches: the high peaks of whitened strain.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::filtered::Held;
use super::timeline::Run;
use super::whitening::{PIECE_S, Periodogram, Whitener, Work};

/// Strain is searched in stretches that start at multiples of this in GPS time, so that separate folds find the same
/// glitches. Each is whitened by the noise of itself and of the two beside it.
pub(super) const STRETCH_S: f64 = 60.0;
/// Of two peaks that are closer than this, the higher is the glitch.
const CLUSTER_S: f64 = 0.5;
/// So near a hole the filter rings, from the hole's own edge or from the taper of someone else's gate.
const BLIND_S: f64 = 1.5;

#[derive(Clone, Copy)]
pub(super) struct Peak {
    /// Counted from the start of the run.
    pub(super) sample: i64,
    pub(super) height: f64,
}

/// Searches one run, and remembers its latest stretches.
pub(super) struct GlitchSearch<'a> {
    run: &'a Run<'a>,
    whitener: &'a Whitener,
    corner_hz: f64,
    threshold: f64,
    /// By the number of the stretch.
    noise: BTreeMap<i64, Vec<Periodogram>>,
    peaks: BTreeMap<i64, Vec<Peak>>,
    work: Work,
    padded: Vec<f64>,
    whitened: Vec<f64>,
}

impl<'a> GlitchSearch<'a> {
    pub(super) fn new(run: &'a Run<'a>, whitener: &'a Whitener, corner_hz: f64, threshold: f64) -> Self {
        let (noise, peaks, work, padded, whitened) = Default::default();
        Self { run, whitener, corner_hz, threshold, noise, peaks, work, padded, whitened }
    }

    /// The strain that [`Self::find`] needs for `samples`.
    pub(super) fn needs(&self, samples: &Range<i64>) -> Range<i64> {
        let Range { start, end } = self.stretches(samples);
        self.samples_of(start - 1).start..self.samples_of(end).end
    }

    /// The glitches that peak in `samples`, in order.
    pub(super) fn find(&mut self, samples: &Range<i64>, strain: Held) -> Vec<Peak> {
        let stretches = self.stretches(samples);
        self.noise.retain(|&stretch, _| stretch >= stretches.start - 1);
        self.peaks.retain(|&stretch, _| stretch >= stretches.start);
        for stretch in stretches.clone() {
            if !self.peaks.contains_key(&stretch) {
                let peaks = self.search(stretch, strain);
                self.peaks.insert(stretch, peaks);
            }
        }
        // A glitch on the border of two stretches has a peak in each.
        let mut peaks =
            self.clustered(self.peaks.range(stretches).flat_map(|(_, peaks)| peaks.clone()).collect());
        peaks.retain(|peak| samples.contains(&peak.sample));
        peaks
    }

    /// Those that hold `samples`, or a peak that could outdo one there.
    fn stretches(&self, samples: &Range<i64>) -> Range<i64> {
        let at = |sample, beyond_s: f64| ((self.run.gps_of(sample) + beyond_s) / STRETCH_S).floor() as i64;
        at(samples.start, -CLUSTER_S)..at(samples.end, CLUSTER_S) + 1
    }

    fn samples_of(&self, stretch: i64) -> Range<i64> {
        let start = self.run.sample_at(stretch as f64 * STRETCH_S);
        start..start + self.samples_in(STRETCH_S)
    }

    fn samples_in(&self, seconds: f64) -> i64 {
        (seconds * f64::from(self.run.rate_hz)) as i64
    }

    fn measure_noise(&mut self, stretch: i64, strain: Held) {
        let len = PIECE_S * self.run.rate_hz as usize;
        let pieces =
            self.samples_of(stretch).step_by(len).map(|start| strain.part(start..start + len as i64));
        let whole = pieces.filter(|piece| piece.values().len() == len && !piece.has_hole()).map(Held::values);
        let periodograms = || self.whitener.periodograms(&Vec::from_iter(whole), &mut self.work);
        self.noise.entry(stretch).or_insert_with(periodograms);
    }

    fn search(&mut self, stretch: i64, strain: Held) -> Vec<Peak> {
        (stretch - 1..=stretch + 1).for_each(|each| self.measure_noise(each, strain));
        let noise =
            Vec::from_iter(self.noise.range(stretch - 1..=stretch + 1).flat_map(|(_, pieces)| pieces));
        let Some(response) = self.whitener.response(&noise, self.corner_hz, &mut self.work) else {
            return Vec::new();
        };
        let (samples, reach) = (self.samples_of(stretch), self.samples_in(PIECE_S as f64 / 2.0));
        let padded = strain.part(samples.start - reach..samples.end + reach);
        if padded.values().len() <= 2 * reach as usize {
            return Vec::new();
        }
        self.padded.clear();
        self.padded.extend(padded.values().iter().map(|&value| if value.is_finite() { value } else { 0.0 }));
        self.whitener.apply(&response, &self.padded, &mut self.work, &mut self.whitened);

        let blind = self.samples_in(BLIND_S);
        let near = strain.part(samples.start - blind..samples.end + blind);
        let holes = Vec::from_iter(near.holes().map(Held::samples));
        let is_seen = |sample: i64| {
            let next = holes.partition_point(|hole| hole.end + blind <= sample);
            holes.get(next).is_none_or(|hole| sample < hole.start - blind)
        };
        let height = |index: usize| self.whitened.get(index).map_or(0.0, |value| value.abs());
        let tops = (0..self.whitened.len()).filter(|&index| {
            height(index) >= self.threshold
                && height(index) >= height(index.wrapping_sub(1)).max(height(index + 1))
        });
        let first = padded.samples().start + reach;
        let peaks = tops.map(|index| Peak { sample: first + index as i64, height: height(index) });
        self.clustered(peaks.filter(|peak| is_seen(peak.sample)).collect())
    }

    /// Keeps each peak, from the highest down, unless it is close to one that was kept.
    fn clustered(&self, mut peaks: Vec<Peak>) -> Vec<Peak> {
        let (close, mut kept) = (self.samples_in(CLUSTER_S), BTreeSet::new());
        peaks.sort_by(|a, b| b.height.total_cmp(&a.height));
        peaks.retain(|&Peak { sample, .. }| {
            kept.range(sample - close + 1..sample + close).next().is_none() && kept.insert(sample)
        });
        peaks.sort_by_key(|peak| peak.sample);
        peaks
    }
}
