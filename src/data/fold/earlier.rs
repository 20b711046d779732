//! Adding folds that were made earlier.

use std::collections::BTreeSet;

use num_complex::Complex64;

use super::Dropped;
use super::clock::Clock;
use super::history::History;
use super::recipe::Recipe;
use super::spans::Spans;
use super::sums::Sums;
use crate::data::{FoldedData, FoldedSettings, Tile};
use crate::detector::GPS_RANGE;
use crate::error::ensure_data;
use crate::progress::Steps;
use crate::{Error, Result};

/// A fold in a file, which is opened only while it is added.
pub(crate) struct EarlierFold {
    pub(crate) file: String,
    pub(crate) settings: FoldedSettings,
    pub(crate) spans_gps: Vec<[f64; 2]>,
    /// For each of [`Dropped::ALL`].
    pub(crate) dropped_segments: Vec<f64>,
    pub(crate) time_shift_s: f64,
    /// The lowest sample rate of its strain, if it says.
    pub(crate) rate_hz: Option<u32>,
    pub(crate) history: History,
    pub(crate) open: Box<dyn Fn() -> Result<Box<dyn FoldedData>> + Send + Sync>,
}

impl EarlierFold {
    /// The segments that it holds, if it was made by `recipe`.
    pub(super) fn segments(&self, recipe: &Recipe) -> Result<Spans> {
        let (found, expected) = (self.settings, recipe.settings(self.settings.pair));
        let describe = |FoldedSettings { grid, stride_s, .. }: FoldedSettings| {
            format!("{} s segments from {} to {} Hz", 2.0 * stride_s, grid.first_hz, grid.last_hz())
        };
        ensure_data!(
            (found.grid, found.stride_s) == (expected.grid, expected.stride_s),
            "it was folded in {}, so it cannot be added to a fold in {}",
            describe(found),
            describe(expected)
        );
        ensure_data!(
            found == expected,
            "its winFactor and bias are {} and {}, not {} and {}; fold its strain again with this version",
            found.window_factor,
            found.bias,
            expected.window_factor,
            expected.bias
        );
        let shift = |seconds: f64| match seconds {
            0.0 => "no time shift".to_owned(),
            _ => format!("a time shift of {seconds} s"),
        };
        ensure_data!(
            self.time_shift_s == recipe.time_shift_s,
            "it was folded with {}, so it cannot be added to a fold with {}",
            shift(self.time_shift_s),
            shift(recipe.time_shift_s)
        );
        let possible = |&[start, end]: &[f64; 2]| GPS_RANGE.contains(&start) && GPS_RANGE.contains(&end);
        let countable = |count: &f64| (0.0..1e11).contains(count);
        if !(self.spans_gps.iter().all(possible) && self.dropped_segments.iter().all(countable)) {
            return Err(wrong_record());
        }
        let clock = recipe.clock;
        Ok(self
            .spans_gps
            .iter()
            .map(|&[start, end]| clock.first_from(start)..clock.first_from(end))
            .collect())
    }

    /// Takes one step for each sidereal bin that `held` fills.
    pub(super) fn add_to(&self, sums: &Sums, held: &Spans, clock: Clock, steps: &Steps) -> Result<()> {
        let (data, pair) = ((self.open)()?, self.settings.pair);
        // The one row of a part in which nothing could be folded holds nothing.
        let is_empty = held.count() == 0 && data.gps_times().len() == 1;
        let times = if is_empty { &[] } else { data.gps_times() };
        let segments: Vec<i64> = times.iter().map(|&gps| clock.nearest(gps)).collect();
        let filled = filled_bins(held, clock);
        if segments.len() != filled.len()
            || filled != segments.iter().map(|&segment| clock.bin(segment)).collect()
        {
            return Err(wrong_record());
        }
        let mut tile = Tile::default();
        for (row, segment) in segments.into_iter().enumerate() {
            data.read_tile(row..row + 1, 0..self.settings.grid.bins, &mut tile)?;
            for (bin, (csd, &weight)) in tile.csd.iter_mut().zip(&tile.sigma_sq_inv).enumerate() {
                if weight == 0.0 {
                    *csd = Complex64::ZERO;
                }
                ensure_data!(
                    weight >= 0.0 && (*csd * weight).is_finite(),
                    "csd is {csd:e} and sigma_sq_inv is {weight:e} in segment {row} (counting from 0) at {} Hz; \
                     fold its strain again",
                    self.settings.grid.frequency_hz(bin)
                );
            }
            sums.add_row(pair, segment, &tile.csd, tile.sigma_sq_inv.iter().copied())?;
            steps.advance(1)?;
        }
        held.ranges().iter().for_each(|range| sums.record_used(pair, range.clone()));
        for (reason, &count) in Dropped::ALL.into_iter().zip(&self.dropped_segments) {
            sums.record_dropped(pair, reason, count as u64);
        }
        sums.record_history(pair, &self.history);
        Ok(())
    }
}

/// The sidereal bins into which `segments` fall.
pub(super) fn filled_bins(segments: &Spans, clock: Clock) -> BTreeSet<i64> {
    let day = clock.bins_per_day as usize;
    let all = segments.ranges().iter().flat_map(|range| range.clone().take(day));
    let mut bins = BTreeSet::new();
    for segment in all {
        if bins.insert(clock.bin(segment)) && bins.len() == day {
            break;
        }
    }
    bins
}

fn wrong_record() -> Error {
    Error::Data("its record of the times that it holds does not fit its data; fold its strain again".into())
}
