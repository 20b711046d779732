//! Putting a file's pixels together as they stream by, and averaging them down if they are too many to hold.

use std::ops::Range;

use super::{PixelOrder, UNSEEN};
use crate::error::ensure_data;
use crate::sky::{Nside, SkyMap, nested_from_ring};
use crate::{Error, Result};

pub(super) const MAX_NSIDE: u64 = 4096;
/// The grid onto which finer maps are averaged: twice as fine as any simulated sky.
const AVERAGED_ORDER: u32 = 8;
/// Up to here f64 holds a multi-order map's pixel numbers exactly. Such a pixel is 0.013″ wide.
const MAX_UNIQ_ORDER: u32 = 24;
/// As many as a map of nside 1024 has.
const MAX_UNIQ_ROWS: usize = 12 << 20;

/// How a file numbers its pixels.
#[derive(Clone, Copy)]
pub(super) enum Numbering {
    /// On one grid of nside 2^`order`.
    Even { order: u32, scheme: PixelOrder },
    /// 4·4^order plus the NESTED number, with an order for each pixel. `per_pixel` values are totals, not densities.
    Uniq { per_pixel: bool },
}

pub(super) struct Gatherer {
    numbering: Numbering,
    /// The order of the grid of `sums`, which are in NESTED order unless they are the file's own pixels.
    order: u32,
    sums: Vec<f64>,
    /// A bit for each pixel that has come; in a multi-order map, for the first cell of each coarse pixel.
    listed: Vec<u64>,
    /// What each pixel of a multi-order map covers, at the finest order that there can be.
    covered: Vec<Range<u64>>,
    /// The file's own mark for a pixel with no value.
    mark: f64,
    with_value: u64,
}

/// A whole map.
pub(super) struct Gathered {
    pub(super) map: SkyMap,
    /// The file's finest nside.
    pub(super) finest: u32,
    /// How many of the file's pixels have no value.
    pub(super) unseen: usize,
    /// The share of the sky on which a multi-order map has no pixel.
    pub(super) uncovered: f64,
}

impl Gatherer {
    pub(super) fn new(numbering: Numbering, mark: f64) -> Self {
        let (order, bits) = match numbering {
            Numbering::Even { order, .. } if order <= Nside::MAX.get().ilog2() => (order, pixels(order)),
            Numbering::Even { order, .. } => (AVERAGED_ORDER, pixels(order)),
            Numbering::Uniq { .. } => (AVERAGED_ORDER, pixels(AVERAGED_ORDER)),
        };
        let (sums, listed) = (vec![0.0; pixels(order) as usize], vec![0; bits.div_ceil(64) as usize]);
        Self { numbering, order, sums, listed, covered: Vec::new(), mark, with_value: 0 }
    }

    pub(super) fn add(&mut self, number: f64, value: f64) -> Result<()> {
        // healpy's tolerance, since the mark is often rounded to f32.
        let is_mark = |mark: f64| (value - mark).abs() < 1e-5 * mark.abs();
        let has_value = !(value.is_nan() || is_mark(self.mark) || is_mark(UNSEEN));
        let value = if has_value { value } else { 0.0 };
        ensure_data!(
            value.abs() < 1e280,
            "pixel {number} is {value:e}; mark a pixel with no value as UNSEEN"
        );
        self.with_value += u64::from(has_value);
        match self.numbering {
            Numbering::Even { order, scheme } => self.add_even(number, value, order, scheme),
            Numbering::Uniq { per_pixel } => self.add_uniq(number, value, per_pixel),
        }
    }

    fn add_even(&mut self, number: f64, value: f64, order: u32, scheme: PixelOrder) -> Result<()> {
        let pixel = number as u64;
        ensure_data!(
            pixel as f64 == number && pixel < pixels(order),
            "a map of nside {} has no pixel {number}",
            1 << order
        );
        ensure_data!(self.is_first_listing(pixel), "pixel {pixel} is listed twice");
        if order == self.order {
            self.sums[pixel as usize] = value;
        } else {
            self.spread(
                order,
                if scheme == PixelOrder::Ring { nested_from_ring(order, pixel) } else { pixel },
                value,
            );
        }
        Ok(())
    }

    fn add_uniq(&mut self, number: f64, value: f64, per_pixel: bool) -> Result<()> {
        let uniq = number as u64;
        ensure_data!(uniq as f64 == number && uniq >= 4, "{number} is not the UNIQ number of a pixel");
        let order = uniq.ilog2() / 2 - 1;
        ensure_data!(
            order <= MAX_UNIQ_ORDER,
            "a pixel of order {order} is past the limit of {MAX_UNIQ_ORDER}"
        );
        ensure_data!(
            self.covered.len() < MAX_UNIQ_ROWS,
            "a multi-order map is limited to {MAX_UNIQ_ROWS} pixels"
        );
        let (nested, shift) = (uniq - (4 << (2 * order)), 2 * (MAX_UNIQ_ORDER - order));
        self.covered.push(nested << shift..(nested + 1) << shift);
        // A coarse pixel takes long to spread, so one that is listed again must not be.
        if order < self.order && !self.is_first_listing(nested << (2 * (self.order - order))) {
            return self.check_apart();
        }
        let area = 4.0 * std::f64::consts::PI / pixels(order) as f64;
        self.spread(order, nested, if per_pixel { value / area } else { value });
        Ok(())
    }

    fn is_first_listing(&mut self, pixel: u64) -> bool {
        let (word, bit) = (&mut self.listed[(pixel / 64) as usize], 1 << (pixel % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    /// Adds a pixel to the mean of each cell that it touches.
    fn spread(&mut self, order: u32, nested: u64, value: f64) {
        if let Some(finer) = order.checked_sub(self.order) {
            self.sums[(nested >> (2 * finer)) as usize] += value / (1_u64 << (2 * finer)) as f64;
        } else {
            let cells = 1 << (2 * (self.order - order));
            self.sums[nested as usize * cells..][..cells].fill(value);
        }
    }

    fn check_apart(&mut self) -> Result<()> {
        self.covered.sort_unstable_by_key(|range| range.start);
        let overlap = self.covered.array_windows().any(|[one, next]| next.start < one.end);
        if overlap { Err(Error::Data("some pixels of this multi-order map overlap".into())) } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> Result<Gathered> {
        ensure_data!(self.with_value > 0, "no pixel has a value");
        self.check_apart()?;
        let map = SkyMap::new(Nside::new(1 << self.order)?, self.sums)?;
        Ok(match self.numbering {
            Numbering::Even { order, scheme } => Gathered {
                map: if order == self.order && scheme == PixelOrder::Ring {
                    map
                } else {
                    map.ring_from_nested()
                },
                finest: 1 << order,
                unseen: (pixels(order) - self.with_value) as usize,
                uncovered: 0.0,
            },
            Numbering::Uniq { .. } => {
                let sizes = self.covered.iter().map(|range| range.end - range.start);
                let finest = 1 << (MAX_UNIQ_ORDER - sizes.clone().min().unwrap_or(1).ilog2() / 2);
                Gathered {
                    map: map.ring_from_nested().resampled(Nside::new(map.nside().get().min(finest))?),
                    finest,
                    unseen: self.covered.len() - self.with_value as usize,
                    uncovered: 1.0 - sizes.sum::<u64>() as f64 / pixels(MAX_UNIQ_ORDER) as f64,
                }
            }
        })
    }
}

fn pixels(order: u32) -> u64 {
    12 << (2 * order)
}
