//! Putting one detector's files in order.

use std::ops::Range;

use super::clock::Clock;
use super::spans::Spans;
use super::{Strain, StrainInfo, Veto};
use crate::detector::Detector;
use crate::error::ensure_data;
use crate::{Error, Result};

const SAMPLES_COMPARED_AT_ONCE: u64 = 1 << 20;

/// The part of a run that one file supplies.
pub(super) struct Piece<'a> {
    pub(super) strain: &'a dyn Strain,
    /// Where in the run the file's first sample lies.
    pub(super) offset: u64,
    /// Counted from the start of the run.
    pub(super) samples: Range<u64>,
}

/// Files whose samples follow one another without a break.
pub(super) struct Run<'a> {
    /// As the files and the vetoes count time.
    start_gps: f64,
    /// How much later than that the fold takes it to be, in a null run.
    delay_s: f64,
    pub(super) rate_hz: u32,
    pub(super) samples: u64,
    pub(super) pieces: Vec<Piece<'a>>,
    /// In order of their starts, each with the latest end so far, once the run is [`Self::close`]d.
    vetoes: Vec<(Veto, f64)>,
}

impl<'a> Run<'a> {
    fn new(strain: &'a dyn Strain) -> Self {
        let (start_gps, rate_hz) = (strain.info().start_gps, strain.info().rate_hz);
        let mut run =
            Self { start_gps, delay_s: 0.0, rate_hz, samples: 0, pieces: Vec::new(), vetoes: Vec::new() };
        run.append(strain, 0);
        run
    }

    fn append(&mut self, strain: &'a dyn Strain, offset: u64) {
        let end = offset + strain.info().samples;
        if end > self.samples {
            self.pieces.push(Piece { strain, offset, samples: self.samples..end });
            self.samples = end;
        }
        self.vetoes.extend(strain.info().vetoes.iter().map(|veto| (veto.clone(), veto.gps.end)));
    }

    /// Orders the vetoes, so that a segment need not look at all those of a long run.
    fn close(&mut self) {
        self.vetoes.sort_by(|(a, _), (b, _)| a.gps.start.total_cmp(&b.gps.start));
        let mut latest = f64::NEG_INFINITY;
        for (veto, latest_end) in &mut self.vetoes {
            latest = veto.gps.end.max(latest);
            *latest_end = latest;
        }
    }

    fn end_gps(&self) -> f64 {
        self.start_gps + self.samples as f64 / f64::from(self.rate_hz)
    }

    /// The times that it covers in the fold.
    pub(super) fn span_gps(&self) -> Range<f64> {
        self.start_gps + self.delay_s..self.end_gps() + self.delay_s
    }

    /// The sample nearest to a time of the fold, and how much later than that time it is.
    pub(super) fn nearest(&self, gps: f64) -> (i64, f64) {
        let (elapsed_s, rate_hz) = (gps - self.start_gps - self.delay_s, f64::from(self.rate_hz));
        let sample = (elapsed_s * rate_hz).round();
        (sample as i64, sample / rate_hz - elapsed_s)
    }

    /// When a sample was really taken.
    pub(super) fn gps_of(&self, sample: i64) -> f64 {
        self.start_gps + sample as f64 / f64::from(self.rate_hz)
    }

    /// The sample that was really taken nearest to `gps`, which may lie outside the run.
    pub(super) fn sample_at(&self, gps: f64) -> i64 {
        ((gps - self.start_gps) * f64::from(self.rate_hz)).round() as i64
    }

    /// Where `strain` starts, if it shares the run's samples and leaves no hole.
    fn offset_of(&self, strain: &dyn Strain) -> Option<u64> {
        let info = strain.info();
        let offset = self.sample_at(info.start_gps) as u64;
        let slip_s = (info.start_gps - self.start_gps) - offset as f64 / f64::from(self.rate_hz);
        (info.rate_hz == self.rate_hz && slip_s.abs() < StrainInfo::SAME_TIME_S && offset <= self.samples)
            .then_some(offset)
    }

    /// The vetoed parts of `samples`.
    pub(super) fn vetoed(&self, samples: Range<u64>) -> impl Iterator<Item = (Range<u64>, &Veto)> {
        let first = self
            .vetoes
            .partition_point(|&(_, latest_end)| self.sample_at(latest_end) <= samples.start as i64);
        let end =
            self.vetoes.partition_point(|(veto, _)| self.sample_at(veto.gps.start) < samples.end as i64);
        self.vetoes[first..end.max(first)].iter().filter_map(move |(veto, _)| {
            let [start, end] = [veto.gps.start, veto.gps.end]
                .map(|gps| (self.sample_at(gps).max(0) as u64).clamp(samples.start, samples.end));
            (start < end).then_some((start..end, veto))
        })
    }
}

/// All the strain of one detector.
pub(super) struct Timeline<'a> {
    pub(super) detector: Detector,
    /// In order of time.
    pub(super) runs: Vec<Run<'a>>,
}

impl<'a> Timeline<'a> {
    /// Samples that several files repeat count once. Files that disagree about a time are refused.
    pub(super) fn new(
        detector: Detector,
        all: &[&'a dyn Strain],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut files: Vec<_> = all.iter().copied().filter(|file| file.info().detector == detector).collect();
        files.sort_by(|a, b| a.info().start_gps.total_cmp(&b.info().start_gps));
        let (mut runs, mut repeats) = (Vec::<Run>::new(), Vec::new());
        for strain in files {
            let Some(run) = runs.last_mut() else {
                runs.push(Run::new(strain));
                continue;
            };
            let offset = run.offset_of(strain);
            if let Some(last) = run.pieces.last()
                && strain.info().start_gps < run.end_gps() - StrainInfo::SAME_TIME_S
            {
                check_repeat(last.strain, strain, offset.map(|offset| offset - last.offset))?;
                repeats.push([last.strain.file(), strain.file()]);
            }
            match offset {
                Some(offset) => run.append(strain, offset),
                None => runs.push(Run::new(strain)),
            }
        }
        if let Some([first, second]) = repeats.first() {
            let more = match repeats.len() - 1 {
                0 => String::new(),
                1 => ", and another file repeats others".into(),
                others => format!(", and {others} more files repeat others"),
            };
            warnings.push(format!("{second} repeats {detector} samples of {first}{more}; each counts once"));
        }
        runs.iter_mut().for_each(Run::close);
        Ok(Self { detector, runs })
    }

    /// Rules out times, besides those that the files do.
    pub(super) fn veto(&mut self, vetoes: &[Veto]) {
        for run in &mut self.runs {
            let (start, end) = (run.start_gps, run.end_gps());
            let within = vetoes.iter().filter(|veto| veto.gps.start < end && start < veto.gps.end);
            run.vetoes.extend(within.map(|veto| (veto.clone(), veto.gps.end)));
            run.close();
        }
    }

    /// Makes all the strain seem later by `delay_s`.
    pub(super) fn delay(&mut self, delay_s: f64) {
        self.runs.iter_mut().for_each(|run| run.delay_s = delay_s);
    }

    /// The position of the last run that starts by `gps`.
    pub(super) fn run_at(&self, gps: f64) -> Option<usize> {
        self.runs.partition_point(|run| run.span_gps().start <= gps).checked_sub(1)
    }

    /// The segments whose centres the files cover.
    pub(super) fn segments(&self, clock: Clock) -> Spans {
        self.runs
            .iter()
            .map(Run::span_gps)
            .map(|gps| clock.first_from(gps.start)..clock.first_from(gps.end))
            .collect()
    }

    /// The longest unbroken time that both cover.
    pub(super) fn longest_with_s(&self, other: &Self) -> f64 {
        let shared = |a: Range<f64>, b: Range<f64>| a.end.min(b.end) - a.start.max(b.start);
        self.runs
            .iter()
            .flat_map(|a| other.runs.iter().map(move |b| shared(a.span_gps(), b.span_gps())))
            .fold(0.0, f64::max)
    }

    pub(super) fn describe(&self) -> String {
        let start = self.runs.first().map_or(0.0, |run| run.start_gps);
        format!("{} from GPS {start} to {}", self.detector, self.runs.last().map_or(0.0, Run::end_gps))
    }
}

/// Checks that `later`, which starts `offset` samples into `earlier`, only repeats it.
fn check_repeat(earlier: &dyn Strain, later: &dyn Strain, offset: Option<u64>) -> Result<()> {
    let (first, second) = (earlier.info(), later.info());
    let both = format!(
        "{} and {} both hold {} strain from GPS {} to {}",
        earlier.file(),
        later.file(),
        first.detector,
        second.start_gps,
        first.end_gps().min(second.end_gps())
    );
    ensure_data!(
        first.rate_hz == second.rate_hz,
        "{both}, at {} and at {} Hz; leave one of them out",
        first.rate_hz,
        second.rate_hz
    );
    let differ = || Error::Data(format!("{both}, but their samples differ; leave one of them out"));
    let offset = offset.ok_or_else(differ)?;
    let shared = first.samples.saturating_sub(offset).min(second.samples);
    let (read_earlier, read_later) = (earlier.open()?, later.open()?);
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for start in (0..shared).step_by(SAMPLES_COMPARED_AT_ONCE as usize) {
        let end = shared.min(start + SAMPLES_COMPARED_AT_ONCE);
        read_earlier(offset + start..offset + end, &mut old)?;
        read_later(start..end, &mut new)?;
        if !old.iter().zip(&new).all(|(old, new)| old == new || (old.is_nan() && new.is_nan())) {
            return Err(differ());
        }
    }
    Ok(())
}
