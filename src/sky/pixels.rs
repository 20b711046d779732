//! The HEALPix grid (Górski et al. 2005). A pixel number is in RING order unless its name says `nested`.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Direction;
use crate::error::ensure_setting;
use crate::{Error, Result};

/// The resolution of a HEALPix grid: a power of two up to [`Nside::MAX`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u32")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Nside(u32);

impl Nside {
    /// The finest grid of any map.
    pub const MAX: Self = Self(1024);

    /// The grid of the paper's broadband maps.
    pub const PAPER: Self = Self(16);

    /// Checks that `nside` is a power of two within the limit.
    pub fn new(nside: u32) -> Result<Self> {
        ensure_setting!(nside <= Self::MAX.0, "nside {nside} is past the limit of {}", Self::MAX);
        ensure_setting!(
            nside.is_power_of_two(),
            "nside must be a power of two, such as 8 or 16, not {nside}"
        );
        Ok(Self(nside))
    }

    /// The number itself.
    pub fn get(self) -> u32 {
        self.0
    }

    /// How many pixels cover the sky.
    pub fn pixels(self) -> usize {
        12 * self.side().pow(2)
    }

    /// The solid angle ΔΩ of each pixel, in steradians.
    pub fn pixel_area(self) -> f64 {
        4.0 * PI / self.pixels() as f64
    }

    /// The pixel that holds `direction`.
    pub fn pixel_at(self, direction: Direction) -> usize {
        self.ring_from_nested(self.layer().hash(direction.to_radians()) as usize)
    }

    /// The centre of `pixel`.
    ///
    /// # Panics
    /// If the grid has no such pixel.
    pub fn centre(self, pixel: usize) -> Direction {
        let ring = self.ring_of(pixel);
        let pixels = self.ring_pixels(ring);
        let side = self.side() as f64;
        let from_pole = ring.min(4 * self.side() - ring) as f64;
        let height = if from_pole < side {
            1.0 - (from_pole / side).powi(2) / 3.0
        } else {
            (4.0 - 2.0 * from_pole / side) / 3.0
        };
        let z = if ring > 2 * self.side() { -height } else { height };
        let offset = if self.starts_on_meridian(ring) { 0.0 } else { 0.5 };
        let right_ascension = 2.0 * PI * ((pixel - pixels.start) as f64 + offset) / pixels.len() as f64;
        Direction::from_radians(right_ascension, z.asin())
    }

    /// The centres of all pixels.
    pub fn centres(self) -> impl ExactSizeIterator<Item = Direction> {
        (0..self.pixels()).map(move |pixel| self.centre(pixel))
    }

    /// The RING number of a NESTED pixel.
    pub(crate) fn ring_from_nested(self, nested: usize) -> usize {
        // In the HEALPix projection rings are 1/nside apart, from y = 2 at the north pole.
        let (_, y) = self.layer().center_of_projected_cell(nested as u64);
        let ring = ((2.0 - y) * self.side() as f64).round() as usize;
        let pixels = self.ring_pixels(ring);
        let steps = self.layer().center(nested as u64).lon / FRAC_PI_2 * (pixels.len() / 4) as f64;
        // A centre lies on a whole or a half step, so a quarter step more is safe from rounding.
        pixels.start + (steps + 0.25) as usize % pixels.len()
    }

    /// The pixels of a ring, counted from 1 at the north pole; the equator is ring 2·nside.
    pub(crate) fn ring_pixels(self, ring: usize) -> Range<usize> {
        let side = self.side();
        if ring < side {
            2 * ring * (ring - 1)..2 * ring * (ring + 1)
        } else if ring <= 3 * side {
            let start = 2 * side * (side - 1) + 4 * side * (ring - side);
            start..start + 4 * side
        } else {
            let mirror = self.ring_pixels(4 * side - ring);
            self.pixels() - mirror.end..self.pixels() - mirror.start
        }
    }

    /// The pixel on the opposite side of the sky.
    pub(crate) fn antipode(self, pixel: usize) -> usize {
        let ring = self.ring_of(pixel);
        let (own, mirror) = (self.ring_pixels(ring), self.ring_pixels(4 * self.side() - ring));
        mirror.start + (pixel - own.start + own.len() / 2) % own.len()
    }

    fn ring_of(self, pixel: usize) -> usize {
        assert!(pixel < self.pixels(), "nside {self} has no pixel {pixel}");
        let side = self.side();
        let cap = 2 * side * (side - 1);
        if pixel < cap {
            (2 * pixel + 1).isqrt().div_ceil(2)
        } else if pixel < self.pixels() - cap {
            side + (pixel - cap) / (4 * side)
        } else {
            4 * side - self.ring_of(self.pixels() - 1 - pixel)
        }
    }

    fn starts_on_meridian(self, ring: usize) -> bool {
        (self.side()..=3 * self.side()).contains(&ring) && (ring - self.side()) % 2 == 1
    }

    fn side(self) -> usize {
        self.0 as usize
    }

    fn layer(self) -> &'static healpix::Layer {
        healpix::get(self.0.ilog2() as u8)
    }
}

impl TryFrom<u32> for Nside {
    type Error = Error;

    fn try_from(nside: u32) -> Result<Self> {
        Self::new(nside)
    }
}

impl std::fmt::Display for Nside {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sampled_pixels() -> impl Iterator<Item = (Nside, usize)> {
        [1, 2, 4, 16, 1024].into_iter().flat_map(|side| {
            let nside = Nside::new(side).unwrap();
            (0..nside.pixels()).step_by(if side > 16 { 997 } else { 1 }).map(move |pixel| (nside, pixel))
        })
    }

    #[test]
    fn ring_numbers_and_centres_match_cdshealpix() {
        for (nside, nested) in sampled_pixels() {
            let layer = cdshealpix::nested::get(nside.get().ilog2() as u8);
            let ring = layer.to_ring(nested as u64) as usize;
            assert_eq!(nside.ring_from_nested(nested), ring);
            let (ra, dec) = layer.center(nested as u64);
            assert!((nside.centre(ring).vector() - Direction::from_radians(ra, dec).vector()).norm() < 1e-11);
        }
    }

    #[test]
    fn a_pixel_holds_its_centre_and_faces_its_antipode() {
        for (nside, pixel) in sampled_pixels() {
            assert_eq!(nside.pixel_at(nside.centre(pixel)), pixel);
            let opposite = nside.centre(nside.antipode(pixel));
            assert!((nside.centre(pixel).vector() + opposite.vector()).norm() < 1e-12);
        }
    }

    #[test]
    fn impossible_resolutions_are_refused() {
        for (nside, cause) in [(0, "power of two"), (12, "power of two"), (2048, "limit of 1024")] {
            assert!(Nside::new(nside).unwrap_err().to_string().contains(cause));
        }
    }
}
