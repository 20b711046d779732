//! From one detector's files to its high-passed segments.

use std::ops::Range;

use super::highpass::HighPass;
use super::recipe::Recipe;
use super::timeline::{Run, Timeline};
use super::{Dropped, StrainReader};
use crate::Result;

/// Strain is filtered in blocks at fixed places, so that no bit of the result depends on files or threads.
pub(super) const BLOCK_S: u64 = 64;

/// One segment of high-passed strain.
pub(super) struct Cutout<'a> {
    pub(super) samples: &'a [f64],
    pub(super) rate_hz: u32,
    /// How much later than the segment its first sample is: up to half a sample either way.
    pub(super) lateness_s: f64,
}

/// Cuts segments out of a timeline. It is quickest when they are asked for in order.
pub(super) struct Conditioner<'a> {
    timeline: &'a Timeline<'a>,
    recipe: &'a Recipe,
    /// The run that `filtered` is from, and the sample at which it starts.
    place: (usize, u64),
    filtered: Vec<f64>,
    /// The open file, by its run and piece.
    open: Option<((usize, usize), Box<StrainReader<'a>>)>,
    raw: Vec<f64>,
    from_file: Vec<f64>,
}

impl<'a> Conditioner<'a> {
    pub(super) fn new(timeline: &'a Timeline<'a>, recipe: &'a Recipe) -> Self {
        let [filtered, raw, from_file] = Default::default();
        Self { timeline, recipe, place: (0, 0), filtered, open: None, raw, from_file }
    }

    /// The segment, or why it cannot be used.
    pub(super) fn cut(&mut self, segment: i64) -> Result<std::result::Result<Cutout<'_>, Dropped>> {
        let centre_gps = self.recipe.clock.centre_gps(segment);
        let Some(index) = self.timeline.run_at(centre_gps) else { return Ok(Err(Dropped::Edge)) };
        let run = &self.timeline.runs[index];
        let len = u64::from(self.recipe.segment_s) * u64::from(run.rate_hz);
        let centre = run.sample_at(centre_gps) as u64;
        if centre < len / 2 || centre + len / 2 > run.samples {
            return Ok(Err(Dropped::Edge));
        }
        let wanted = centre - len / 2..centre + len / 2;
        if let Some(reason) = run.vetoed(wanted.clone()).map(|(_, veto)| veto.reason).min() {
            return Ok(Err(reason));
        }
        self.hold(index, wanted.clone())?;
        let samples = &self.filtered[(wanted.start - self.place.1) as usize..][..len as usize];
        if samples.iter().fold(false, |gap, sample| gap | sample.is_nan()) {
            return Ok(Err(Dropped::Gap));
        }
        let lateness_s = (run.start_gps - centre_gps) + centre as f64 / f64::from(run.rate_hz);
        Ok(Ok(Cutout { samples, rate_hz: run.rate_hz, lateness_s }))
    }

    /// Makes `filtered` cover `wanted`.
    fn hold(&mut self, index: usize, wanted: Range<u64>) -> Result<()> {
        let run = &self.timeline.runs[index];
        let block = BLOCK_S * u64::from(run.rate_hz);
        let start = wanted.start / block * block;
        let stale = match start.checked_sub(self.place.1) {
            Some(passed) if self.place.0 == index => passed.min(self.filtered.len() as u64) as usize,
            _ => self.filtered.len(),
        };
        self.filtered.drain(..stale);
        self.place = (index, start);

        let filter = HighPass::new(self.recipe.corner_hz(), run.rate_hz.into());
        // One second more, in which to tell that the strain is stuck.
        let margin = filter.memory() as u64 + u64::from(run.rate_hz);
        for first in (start + self.filtered.len() as u64..wanted.end).step_by(block as usize) {
            let end = run.samples.min(first + block);
            let padded = first.saturating_sub(margin)..run.samples.min(end + margin);
            self.read(index, padded.clone())?;
            mark_gaps(run, padded.clone(), &mut self.raw);
            self.raw.split_mut(|sample| !sample.is_finite()).for_each(|stretch| filter.apply(stretch));
            self.filtered.extend(&self.raw[(first - padded.start) as usize..(end - padded.start) as usize]);
        }
        Ok(())
    }

    /// Fills `raw` from as many files as it takes.
    fn read(&mut self, index: usize, samples: Range<u64>) -> Result<()> {
        let pieces = &self.timeline.runs[index].pieces;
        let first = pieces.partition_point(|piece| piece.samples.end <= samples.start);
        self.raw.clear();
        for (number, piece) in pieces.iter().enumerate().skip(first) {
            let (start, end) = (samples.start.max(piece.samples.start), samples.end.min(piece.samples.end));
            if start >= end {
                break;
            }
            let read = match self.open.take().filter(|(place, _)| *place == (index, number)) {
                Some((_, read)) => read,
                None => piece.strain.open()?,
            };
            read(start - piece.offset..end - piece.offset, &mut self.from_file)?;
            self.raw.extend(&self.from_file);
            self.open = Some(((index, number), read));
        }
        Ok(())
    }
}

/// Turns all that is not strain into NaN. That includes a second or more of one value, as where a gap was
/// padded with zeros: it would look like a perfect detector.
fn mark_gaps(run: &Run, samples: Range<u64>, values: &mut [f64]) {
    for (vetoed, _) in run.vetoed(samples.clone()) {
        values[(vetoed.start - samples.start) as usize..(vetoed.end - samples.start) as usize].fill(f64::NAN);
    }
    for same in values.chunk_by_mut(|a, b| a == b) {
        if same.len() >= run.rate_hz as usize || same[0].is_infinite() {
            same.fill(f64::NAN);
        }
    }
}
