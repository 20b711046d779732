//! A value for each pixel.

use super::{Direction, Nside};
use crate::Result;
use crate::error::ensure_data;

/// A HEALPix map in RING order and equatorial coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct SkyMap {
    nside: Nside,
    values: Vec<f64>,
}

impl SkyMap {
    /// A map of `values`, which must number 12·nside².
    pub fn new(nside: Nside, values: Vec<f64>) -> Result<Self> {
        ensure_data!(
            values.len() == nside.pixels(),
            "a map of nside {nside} has {} pixels, not {}",
            nside.pixels(),
            values.len()
        );
        Ok(Self { nside, values })
    }

    /// The map whose value in each pixel is `value(pixel)`.
    pub fn from_fn(nside: Nside, value: impl FnMut(usize) -> f64) -> Self {
        Self { nside, values: (0..nside.pixels()).map(value).collect() }
    }

    /// The resolution.
    pub fn nside(&self) -> Nside {
        self.nside
    }

    /// The value of each pixel.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The value of the pixel that holds `direction`.
    pub fn at(&self, direction: Direction) -> f64 {
        self.values[self.nside.pixel_at(direction)]
    }

    /// The pixel with the largest signed value, and that value.
    pub fn peak(&self) -> (usize, f64) {
        let higher = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
        self.values.iter().copied().enumerate().fold((0, f64::NEG_INFINITY), higher)
    }
}

impl std::ops::Index<usize> for SkyMap {
    type Output = f64;

    fn index(&self, pixel: usize) -> &f64 {
        &self.values[pixel]
    }
}
