//! Cutting one detector's high-passed strain into segments, and gating them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Dropped;
use super::filtered::{Filtered, Held, ZEROED};
use super::gates::{Gain, Gate, TAPER_S, apply_gate};
use super::glitches::{GlitchSearch, STRETCH_S};
use super::recipe::Recipe;
use super::timeline::{Run, Timeline};
use super::whitening::Whitener;
use crate::Result;
use crate::detector::sensitivity::Segments;

/// A gate reaches this far on each side of a glitch's peak.
const HALF_GATE_S: f64 = 1.0;
/// Zeros that last longer are a gap, and not someone's gate.
const LONGEST_ZEROS_S: f64 = 16.0;
/// No strain further than this from a segment decides its gates.
pub(super) const CONTEXT_S: f64 = 2.0 * STRETCH_S + 2.0 * (HALF_GATE_S + TAPER_S);

/// One detector's strain, and how to gate it.
pub(super) struct Channel<'a> {
    pub(super) timeline: Timeline<'a>,
    /// From this height a peak of whitened strain is gated.
    pub(super) threshold: Option<f64>,
    pub(super) listed_gates: Segments,
}

/// One segment of high-passed, gated strain.
pub(super) struct Cutout<'a> {
    pub(super) samples: &'a [f64],
    pub(super) rate_hz: u32,
    /// How much later than the segment its first sample is: up to half a sample either way.
    pub(super) lateness_s: f64,
    pub(super) gates: Vec<Gate>,
    pub(super) gain: Gain,
}

/// It is quickest when segments are asked for in order.
pub(super) struct Conditioner<'a> {
    channel: &'a Channel<'a>,
    recipe: &'a Recipe,
    /// By sample rate.
    whiteners: &'a BTreeMap<u32, Whitener>,
    filtered: Filtered<'a>,
    /// With the position of its run.
    search: Option<(usize, GlitchSearch<'a>)>,
    gated: Vec<f64>,
}

impl<'a> Conditioner<'a> {
    pub(super) fn new(
        channel: &'a Channel<'a>,
        recipe: &'a Recipe,
        whiteners: &'a BTreeMap<u32, Whitener>,
    ) -> Self {
        let filtered = Filtered::new(&channel.timeline, recipe.corner_hz());
        Self { channel, recipe, whiteners, filtered, search: None, gated: Vec::new() }
    }

    /// The segment, or why it cannot be used.
    pub(super) fn cut(&mut self, segment: i64) -> Result<std::result::Result<Cutout<'_>, Dropped>> {
        let (timeline, centre_gps) = (&self.channel.timeline, self.recipe.clock.centre_gps(segment));
        let Some(index) = timeline.run_at(centre_gps) else { return Ok(Err(Dropped::Edge)) };
        let run = &timeline.runs[index];
        let (centre, lateness_s) = run.nearest(centre_gps);
        let wanted = widened(&(centre..centre), f64::from(self.recipe.segment_s) / 2.0, run);
        if wanted.start < 0 || wanted.end as u64 > run.samples {
            return Ok(Err(Dropped::Edge));
        }
        if let Some(reason) = run.vetoed(within(&wanted, run)).map(|(_, veto)| veto.reason).min() {
            return Ok(Err(reason));
        }
        if self.search.as_ref().is_none_or(|&(searched, _)| searched != index) {
            let (whitener, corner_hz) = (&self.whiteners[&run.rate_hz], self.recipe.corner_hz());
            let search = |threshold| (index, GlitchSearch::new(run, whitener, corner_hz, threshold));
            self.search = self.channel.threshold.map(search);
        }
        let (near, around) = (
            widened(&wanted, HALF_GATE_S + TAPER_S, run),
            widened(&wanted, LONGEST_ZEROS_S + 3.0 * TAPER_S, run),
        );
        let needed = self.search.as_ref().map_or(around.clone(), |(_, search)| search.needs(&near));
        let strain = self.filtered.hold(index, within(&needed, run))?;

        let Some(mut gates) = gates_in_strain(strain.part(around), &wanted, run) else {
            return Ok(Err(Dropped::Gap));
        };
        gates.extend(listed_gates(&self.channel.listed_gates, &near, run));
        for peak in self.search.as_mut().map(|(_, search)| search.find(&near, strain)).unwrap_or_default() {
            gates.push(gate(&widened(&(peak.sample..peak.sample), HALF_GATE_S, run), peak.height, run));
        }
        let mut gates = Gate::join(gates);
        gates.retain(|gate| overlap(&widened(&zeros_of(gate, run), TAPER_S, run), &wanted));

        let rate_hz = f64::from(run.rate_hz);
        let zeros = gates.iter().map(|gate| zeros_of(gate, run));
        let zeros = zeros.map(|zeros| (zeros.start - wanted.start) as f64..(zeros.end - wanted.start) as f64);
        let mut samples = strain.part(wanted.clone()).values();
        if !gates.is_empty() {
            samples.clone_into(&mut self.gated);
            zeros.clone().for_each(|zeros| apply_gate(&mut self.gated, zeros, TAPER_S * rate_hz));
            samples = &self.gated;
        }
        let gain = self.recipe.gate_loss.gain(zeros.map(|zeros| zeros.start / rate_hz..zeros.end / rate_hz));
        Ok(Ok(Cutout { samples, rate_hz: run.rate_hz, lateness_s, gates, gain }))
    }
}

/// A gate over each short stretch of zeros. It covers the taper that they may have too, whose shape is not known.
///
/// Nothing if any other hole touches `wanted`.
fn gates_in_strain(strain: Held, wanted: &Range<i64>, run: &Run) -> Option<Vec<Gate>> {
    let longest = (LONGEST_ZEROS_S * f64::from(run.rate_hz)) as usize;
    let is_gate =
        |hole: &Held| hole.values().len() <= longest && hole.values().iter().all(|&value| value == ZEROED);
    let (gates, gaps): (Vec<_>, Vec<_>) = strain.holes().partition(is_gate);
    let gates = gates.into_iter().map(|zeros| gate(&widened(&zeros.samples(), TAPER_S, run), f64::NAN, run));
    (!gaps.iter().any(|gap| overlap(&gap.samples(), wanted))).then(|| gates.collect())
}

fn listed_gates(list: &Segments, samples: &Range<i64>, run: &Run) -> impl Iterator<Item = Gate> {
    let [from, to] = [samples.start, samples.end].map(|sample| run.gps_of(sample));
    let later = &list.intervals()[list.intervals().partition_point(|&[_, end]| end < from)..];
    let touching = later.iter().take_while(move |&&[start, _]| start <= to);
    touching.map(|&[start_gps, end_gps]| Gate { start_gps, end_gps, peak: f64::NAN })
}

fn gate(zeros: &Range<i64>, peak: f64, run: &Run) -> Gate {
    Gate { start_gps: run.gps_of(zeros.start), end_gps: run.gps_of(zeros.end), peak }
}

fn zeros_of(gate: &Gate, run: &Run) -> Range<i64> {
    run.sample_at(gate.start_gps)..run.sample_at(gate.end_gps)
}

fn widened(samples: &Range<i64>, seconds: f64, run: &Run) -> Range<i64> {
    let more = (seconds * f64::from(run.rate_hz)) as i64;
    samples.start - more..samples.end + more
}

fn within(samples: &Range<i64>, run: &Run) -> Range<u64> {
    samples.start.max(0) as u64..run.samples.min(samples.end as u64)
}

fn overlap(first: &Range<i64>, second: &Range<i64>) -> bool {
    first.start < second.end && second.start < first.end
}
