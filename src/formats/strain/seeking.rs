//! Reading any range of samples that can only be decoded in order.
//!
//! An hour of strain may be one compressed stream. So each reader keeps the range that it read last, which the next
//! one overlaps, and all readers of a series share copies of the decoder from which they can start again.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::{RecentFiles, Samples, Window};
use crate::Result;
use crate::data::fold::StrainReader;
use crate::formats::ReadAt;

/// The most copies of the decoder for one series: one a minute in a file of 4096 s.
const RESTARTS: u64 = 64;
/// So few that the bytes and the values stay in the processor's cache.
const SAMPLES_AT_ONCE: u64 = 1 << 13;

/// A place in a series, with all that is needed to go on from there.
pub(crate) trait Decoder: Clone + Send + Sync + 'static {
    /// Whether damage shows only at the end of the series, so that no sample can be trusted before.
    const IS_CHECKED_AT_END: bool;

    /// The number of the next sample.
    fn position(&self) -> u64;

    /// Appends the next `count` samples, which the series has.
    fn decode(&mut self, file: &mut Window, count: usize, values: &mut Vec<f64>) -> Result<()>;

    /// Moves on toward the sample `target`, as far as that is possible without decoding.
    fn leap(&mut self, _file: &mut Window, _target: u64) -> Result<()> {
        Ok(())
    }
}

/// For each of the [`RESTARTS`] parts of a series, the first decoder that came into it.
type Restarts<D> = Mutex<BTreeMap<u64, D>>;

/// The samples that a decoder gives.
pub(crate) struct Streamed<D> {
    start: D,
    samples: u64,
    /// They live while a reader is open, and among the [`RecentFiles`].
    restarts: Mutex<Weak<Restarts<D>>>,
    is_trusted: Mutex<bool>,
}

impl<D: Decoder> Streamed<D> {
    /// `start` is at the first of the `samples`. It should be small, since one is kept for each file of a run.
    pub(crate) fn new(start: D, samples: u64) -> Self {
        Self { start, samples, restarts: Mutex::default(), is_trusted: Mutex::new(!D::IS_CHECKED_AT_END) }
    }

    fn restarts(&self) -> Arc<Restarts<D>> {
        let mut known = lock(&self.restarts);
        let restarts = known.upgrade().unwrap_or_default();
        *known = Arc::downgrade(&restarts);
        restarts
    }
}

impl<D: Decoder> Samples for Streamed<D> {
    fn open<'a>(&'a self, source: Arc<dyn ReadAt>, recent: &'a RecentFiles) -> Result<Box<StrainReader<'a>>> {
        let mut reader = Reader {
            series: self,
            recent,
            restarts: self.restarts(),
            file: Window::new(source)?,
            decoder: self.start.clone(),
            held: Vec::new(),
        };
        let mut is_trusted = lock(&self.is_trusted);
        if !*is_trusted {
            reader.seek(self.samples)?;
            *is_trusted = true;
        }
        let reader = RefCell::new(reader);
        Ok(Box::new(move |samples, values| reader.borrow_mut().read(samples, values)))
    }
}

struct Reader<'a, D: Decoder> {
    series: &'a Streamed<D>,
    recent: &'a RecentFiles,
    restarts: Arc<Restarts<D>>,
    file: Window,
    decoder: D,
    /// The samples just before the decoder's position.
    held: Vec<f64>,
}

impl<D: Decoder> Reader<'_, D> {
    fn read(&mut self, samples: Range<u64>, values: &mut Vec<f64>) -> Result<()> {
        assert!(samples.start <= samples.end && samples.end <= self.series.samples);
        // A decoder that has failed is between two places.
        self.hold(samples.clone()).inspect_err(|_| self.restart_from(self.series.start.clone()))?;
        values.clear();
        values.extend_from_slice(&self.held[..(samples.end - samples.start) as usize]);
        Ok(())
    }

    /// Makes `held` start with `samples`.
    fn hold(&mut self, samples: Range<u64>) -> Result<()> {
        match self.decoder.position().checked_sub(samples.start) {
            Some(overlap) if overlap <= self.held.len() as u64 => {
                self.held.drain(..self.held.len() - overlap as usize);
            }
            _ => self.seek(samples.start)?,
        }
        while self.decoder.position() < samples.end {
            self.step(samples.end)?;
        }
        Ok(())
    }

    /// Brings the decoder to the sample `target`, with nothing held.
    fn seek(&mut self, target: u64) -> Result<()> {
        if self.decoder.position() > target {
            self.restart_from(self.series.start.clone());
        }
        let on_the_way = self.decoder.position() + 1..=target;
        let nearest =
            lock(&self.restarts).values().rfind(|each| on_the_way.contains(&each.position())).cloned();
        if let Some(nearest) = nearest {
            self.restart_from(nearest);
        }
        self.decoder.leap(&mut self.file, target)?;
        self.held.clear();
        while self.decoder.position() < target {
            self.step(target)?;
            self.held.clear();
        }
        Ok(())
    }

    /// Decodes some of the samples before `end`.
    fn step(&mut self, end: u64) -> Result<()> {
        let count = SAMPLES_AT_ONCE.min(end - self.decoder.position());
        self.decoder.decode(&mut self.file, count as usize, &mut self.held)?;
        let part = self.decoder.position() / self.series.samples.div_ceil(RESTARTS);
        lock(&self.restarts).entry(part).or_insert_with(|| self.decoder.clone());
        Ok(())
    }

    fn restart_from(&mut self, decoder: D) {
        self.decoder = decoder;
        self.held.clear();
    }
}

impl<D: Decoder> Drop for Reader<'_, D> {
    fn drop(&mut self) {
        self.recent.keep(Arc::clone(&self.restarts) as _);
    }
}

/// No value here is ever half changed, so another thread's panic spoils none.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
