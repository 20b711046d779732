//! The sums of a fold. At full size they take 1.2 GB for each pair, so they live in scratch space.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use num_complex::Complex64;

use super::clock::Clock;
use super::coherence::Coherence;
use super::history::History;
use super::recipe::Recipe;
use super::spans::Spans;
use super::{Dropped, Usage};
use crate::Result;
use crate::data::{FoldedData, FoldedSettings};
use crate::detector::Pair;

/// Empty space in which a fold keeps its sums: a temporary file, or for a small fold a `Cursor<Vec<u8>>`.
pub trait Scratch: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Scratch for T {}

/// Re and Im of Σ C/(P₁P₂), and Σ 1/(P₁P₂).
type Cell = [f64; 3];

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn in_scratch(error: io::Error) -> io::Error {
    let message =
        format!("cannot keep the fold's sums, which need as much space again as its files: {error}");
    io::Error::new(error.kind(), message)
}

/// Numbered rows of cells.
struct Rows {
    scratch: Mutex<Box<dyn Scratch>>,
    bins: usize,
}

impl Rows {
    fn at(&self, row: u64, bin: usize) -> io::Result<MutexGuard<'_, Box<dyn Scratch>>> {
        let mut scratch = locked(&self.scratch);
        scratch.seek(SeekFrom::Start((row * self.bins as u64 + bin as u64) * size_of::<Cell>() as u64))?;
        Ok(scratch)
    }

    fn read(&self, row: u64, bins: Range<usize>) -> io::Result<Vec<Cell>> {
        let mut cells = vec![Cell::default(); bins.len()];
        self.at(row, bins.start)?.read_exact(bytemuck::cast_slice_mut(&mut cells)).map_err(in_scratch)?;
        Ok(cells)
    }

    fn write(&self, row: u64, cells: &[Cell]) -> io::Result<()> {
        self.at(row, 0)?.write_all(bytemuck::cast_slice(cells)).map_err(in_scratch)
    }
}

/// What one pair's sums hold.
#[derive(Default)]
struct Account {
    /// The row of each sidereal bin that has one.
    rows: BTreeMap<i64, u64>,
    /// The end of each run of folded segments, by its start.
    used: BTreeMap<i64, i64>,
    dropped: [u64; Dropped::ALL.len()],
    history: History,
}

/// The sums of all pairs, while they grow.
pub(super) struct Sums {
    rows: Arc<Rows>,
    clock: Clock,
    accounts: Mutex<BTreeMap<Pair, Account>>,
}

impl Sums {
    pub(super) fn new(recipe: &Recipe, scratch: Box<dyn Scratch>) -> Self {
        let rows = Arc::new(Rows { scratch: Mutex::new(scratch), bins: recipe.grid.bins });
        Self { rows, clock: recipe.clock, accounts: Mutex::default() }
    }

    /// Adds to the sidereal bin of `segment`. Two threads must not add to one bin at once.
    pub(super) fn add_row(
        &self,
        pair: Pair,
        segment: i64,
        csd: &[Complex64],
        weights: impl Iterator<Item = f64>,
    ) -> Result<()> {
        let mut accounts = locked(&self.accounts);
        let unused = accounts.values().map(|account| account.rows.len() as u64).sum();
        let row = *accounts.entry(pair).or_default().rows.entry(self.clock.bin(segment)).or_insert(unused);
        drop(accounts);
        let bins = self.rows.bins;
        let mut cells =
            if row == unused { vec![Cell::default(); bins] } else { self.rows.read(row, 0..bins)? };
        for ((cell, csd), weight) in cells.iter_mut().zip(csd).zip(weights) {
            *cell = [cell[0] + weight * csd.re, cell[1] + weight * csd.im, cell[2] + weight];
        }
        Ok(self.rows.write(row, &cells)?)
    }

    pub(super) fn record_used(&self, pair: Pair, segments: Range<i64>) {
        let mut accounts = locked(&self.accounts);
        let used = &mut accounts.entry(pair).or_default().used;
        match used.range_mut(..segments.start).next_back() {
            Some((_, end)) if *end == segments.start => *end = segments.end,
            _ => _ = used.insert(segments.start, segments.end),
        }
    }

    pub(super) fn record_dropped(&self, pair: Pair, reason: Dropped, segments: u64) {
        locked(&self.accounts).entry(pair).or_default().dropped[reason as usize] += segments;
    }

    pub(super) fn record_history(&self, pair: Pair, history: &History) {
        locked(&self.accounts).entry(pair).or_default().history.extend(history);
    }

    /// The fold of each pair, even of one that has no segment.
    pub(super) fn finish(self, recipe: &Recipe) -> Vec<Fold> {
        let clock = self.clock;
        let fold = |(pair, account): (Pair, Account)| {
            let held: Spans = account.used.iter().map(|(&start, &end)| start..end).collect();
            // Each bin gets its time in the day that starts with the first segment.
            let first = held.ranges().first().map_or(0, |range| range.start);
            let in_order: BTreeMap<i64, u64> =
                account.rows.iter().map(|(&bin, &row)| (first + clock.bin(bin - first), row)).collect();
            let edges = |range: &Range<i64>| [range.start, range.end].map(|segment| clock.edge_gps(segment));
            let mut gps_times = Vec::from_iter(in_order.keys().map(|&segment| clock.centre_gps(segment)));
            if gps_times.is_empty() {
                // A folded file has at least one row. This one has no weight.
                gps_times.push(clock.centre_gps(recipe.span.start));
            }
            Fold {
                settings: recipe.settings(pair),
                gps_times,
                row_numbers: in_order.into_values().collect(),
                rows: Arc::clone(&self.rows),
                spans_gps: held.ranges().iter().map(edges).collect(),
                usage: Usage { step_s: clock.step_s(), used: held.count(), dropped: account.dropped },
                time_shift_s: recipe.time_shift_s,
                rate_hz: recipe.rate_hz,
                history: account.history.sorted(),
                coherence: Coherence::default(),
            }
        };
        std::mem::take(&mut *locked(&self.accounts)).into_iter().map(fold).collect()
    }
}

/// The folded data of one pair.
pub struct Fold {
    settings: FoldedSettings,
    gps_times: Vec<f64>,
    row_numbers: Vec<u64>,
    rows: Arc<Rows>,
    spans_gps: Vec<[f64; 2]>,
    usage: Usage,
    time_shift_s: f64,
    /// The lowest sample rate of its strain, if that is known.
    pub(crate) rate_hz: Option<u32>,
    pub(crate) history: History,
    pub(crate) coherence: Coherence,
}

impl Fold {
    /// The pair, the frequencies and the factors of the weights.
    pub fn settings(&self) -> &FoldedSettings {
        &self.settings
    }

    /// A GPS time for each sidereal bin that holds data. A part with no data has one all the same.
    pub fn gps_times(&self) -> &[f64] {
        &self.gps_times
    }

    /// How many sidereal bins hold data.
    pub fn sidereal_bins(&self) -> usize {
        self.row_numbers.len()
    }

    /// The start and end of each stretch that was folded.
    pub fn spans_gps(&self) -> &[[f64; 2]] {
        &self.spans_gps
    }

    /// How much time was used, and why the rest was not.
    pub fn usage(&self) -> &Usage {
        &self.usage
    }

    /// The time shift of a null run, and otherwise zero.
    pub fn time_shift_s(&self) -> f64 {
        self.time_shift_s
    }

    /// How many segments were dropped for each of [`Dropped::ALL`].
    pub(crate) fn dropped_segments(&self) -> Vec<f64> {
        self.usage.dropped.iter().map(|&count| count as f64).collect()
    }

    fn read<T>(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<T>,
        value: impl Fn(Cell) -> T,
    ) -> Result<()> {
        values.clear();
        for segment in segments {
            let cells = match self.row_numbers.get(segment) {
                Some(&row) => self.rows.read(row, bins.clone())?,
                None => vec![Cell::default(); bins.len()],
            };
            values.extend(cells.into_iter().map(&value));
        }
        Ok(())
    }
}

impl FoldedData for Fold {
    fn settings(&self) -> &FoldedSettings {
        &self.settings
    }

    fn gps_times(&self) -> &[f64] {
        &self.gps_times
    }

    fn read_csd(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        let mean = |[re, im, weight]: Cell| {
            if weight > 0.0 { Complex64::new(re, im) / weight } else { Complex64::ZERO }
        };
        self.read(segments, bins, values, mean)
    }

    fn read_sigma_sq_inv(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        self.read(segments, bins, values, |[_, _, weight]| weight)
    }
}
