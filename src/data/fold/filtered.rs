//! From one detector's files to its high-passed strain.

use std::ops::Range;

use super::StrainReader;
use super::highpass::HighPass;
use super::timeline::{Run, Timeline};
use crate::Result;

/// Strain is filtered in blocks at fixed places, so that no bit of the result depends on files or threads.
pub(super) const BLOCK_S: u64 = 64;
/// Stands for a sample that someone set to zero. In every other hole there is NaN.
pub(super) const ZEROED: f64 = f64::INFINITY;
/// Zeros are no chance once there are this many, and they last a sixteenth of a second.
const FEWEST_ZEROS: usize = 8;

/// Some of a run's filtered samples.
#[derive(Clone, Copy)]
pub(super) struct Held<'a> {
    first: i64,
    values: &'a [f64],
}

impl<'a> Held<'a> {
    /// As many of `samples` as are held, which are counted from the start of the run.
    pub(super) fn part(self, samples: Range<i64>) -> Self {
        let place = |sample: i64| (sample - self.first).clamp(0, self.values.len() as i64);
        let (start, end) = (place(samples.start), place(samples.end));
        Self { first: self.first + start, values: &self.values[start as usize..end as usize] }
    }

    pub(super) fn samples(self) -> Range<i64> {
        self.first..self.first + self.values.len() as i64
    }

    pub(super) fn values(self) -> &'a [f64] {
        self.values
    }

    pub(super) fn has_hole(self) -> bool {
        // With no early exit the loop is vectorised.
        self.values.iter().fold(false, |hole, value| hole | !value.is_finite())
    }

    /// Each unbroken stretch of samples that are not strain.
    pub(super) fn holes(self) -> impl Iterator<Item = Self> {
        let values = if self.has_hole() { self.values } else { &[] };
        let stretches =
            values.chunk_by(|a, b| a.is_finite() == b.is_finite()).scan(self.first, |next, values| {
                Some(Self { first: std::mem::replace(next, *next + values.len() as i64), values })
            });
        stretches.filter(|stretch| !stretch.values[0].is_finite())
    }
}

/// A window on a timeline. It is quickest when it only moves forward.
pub(super) struct Filtered<'a> {
    timeline: &'a Timeline<'a>,
    corner_hz: f64,
    /// The run that `filtered` is from, and the sample at which it starts.
    place: (usize, u64),
    filtered: Vec<f64>,
    /// The open file, by its run and piece.
    open: Option<((usize, usize), Box<StrainReader<'a>>)>,
    raw: Vec<f64>,
    from_file: Vec<f64>,
}

impl<'a> Filtered<'a> {
    pub(super) fn new(timeline: &'a Timeline<'a>, corner_hz: f64) -> Self {
        let [filtered, raw, from_file] = Default::default();
        Self { timeline, corner_hz, place: (0, 0), filtered, open: None, raw, from_file }
    }

    /// The samples `wanted` of a run.
    pub(super) fn hold(&mut self, index: usize, wanted: Range<u64>) -> Result<Held<'_>> {
        let run = &self.timeline.runs[index];
        let block = BLOCK_S * u64::from(run.rate_hz);
        let start = wanted.start / block * block;
        let stale = match start.checked_sub(self.place.1) {
            Some(passed) if self.place.0 == index => passed.min(self.filtered.len() as u64) as usize,
            _ => self.filtered.len(),
        };
        self.filtered.drain(..stale);
        self.place = (index, start);

        let filter = HighPass::new(self.corner_hz, run.rate_hz.into());
        // One second more, in which to tell that the strain is stuck.
        let margin = filter.memory() as u64 + u64::from(run.rate_hz);
        for first in (start + self.filtered.len() as u64..wanted.end).step_by(block as usize) {
            let end = run.samples.min(first + block);
            let padded = first.saturating_sub(margin)..run.samples.min(end + margin);
            self.read(index, padded.clone())?;
            mark_holes(run, padded.clone(), &mut self.raw);
            self.raw.split_mut(|sample| !sample.is_finite()).for_each(|stretch| filter.apply(stretch));
            self.filtered.extend(&self.raw[(first - padded.start) as usize..(end - padded.start) as usize]);
        }
        let values = &self.filtered[(wanted.start - start) as usize..(wanted.end - start) as usize];
        Ok(Held { first: wanted.start as i64, values })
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

/// Marks all that is not strain. That includes a second or more of one value: it would look like a perfect detector.
fn mark_holes(run: &Run, samples: Range<u64>, values: &mut [f64]) {
    for (vetoed, _) in run.vetoed(samples.clone()) {
        values[(vetoed.start - samples.start) as usize..(vetoed.end - samples.start) as usize].fill(f64::NAN);
    }
    // With no early exit this is vectorised, and most strain has nothing to mark.
    if !values
        .array_windows()
        .fold(false, |found, [a, b]| found | (a == b) | a.is_infinite() | b.is_infinite())
    {
        return;
    }
    let second = run.rate_hz as usize;
    for same in values.chunk_by_mut(|a, b| a == b) {
        if same[0] == 0.0 && same.len() >= FEWEST_ZEROS.max(second / 16) {
            same.fill(ZEROED);
        } else if same.len() >= second || same[0].is_infinite() {
            same.fill(f64::NAN);
        }
    }
}
