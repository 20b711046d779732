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

    /// The same sky on another grid: averaged onto a coarser one, repeated onto a finer one.
    #[must_use]
    pub fn resampled(&self, nside: Nside) -> Self {
        let finer = self.nside.max(nside);
        let (from, to) = (finer.pixels() / self.nside.pixels(), finer.pixels() / nside.pixels());
        let mut values = vec![0.0; nside.pixels()];
        for nested in 0..finer.pixels() {
            values[nside.ring_from_nested(nested / to)] +=
                self.values[self.nside.ring_from_nested(nested / from)] / to as f64;
        }
        Self { nside, values }
    }

    /// The map whose values these are in NESTED order.
    #[cfg(feature = "fits")]
    pub(crate) fn ring_from_nested(&self) -> Self {
        let mut values = vec![0.0; self.values.len()];
        for (nested, &value) in self.values.iter().enumerate() {
            values[self.nside.ring_from_nested(nested)] = value;
        }
        Self { nside: self.nside, values }
    }

    /// The map whose values these are in another frame. Each equatorial pixel takes their mean over its area, so
    /// that a lone bright pixel keeps its power. The mean is over the centres of the finer grid `samples`.
    #[cfg(feature = "fits")]
    pub(crate) fn equatorial_from(&self, frame: super::Frame, samples: Nside) -> Self {
        let nside = self.nside;
        let share = nside.pixels() as f64 / samples.pixels() as f64;
        let mut values = vec![0.0; nside.pixels()];
        for direction in samples.centres() {
            let (longitude, latitude) = direction.to_degrees(frame);
            let stored = Direction::from_radians(longitude.to_radians(), latitude.to_radians());
            values[nside.pixel_at(direction)] += share * self.at(stored);
        }
        Self { nside, values }
    }

    /// ∫ value dΘ over the whole sky.
    pub fn integral(&self) -> f64 {
        self.values.iter().sum::<f64>() * self.nside.pixel_area()
    }

    /// Each pixel over the same pixel of `sigma`; zero where that is zero, as nothing is measured there.
    pub(crate) fn over(&self, sigma: &Self) -> Self {
        Self::from_fn(self.nside, |pixel| if sigma[pixel] > 0.0 { self[pixel] / sigma[pixel] } else { 0.0 })
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::from_fn(self.nside, |pixel| factor * self[pixel])
    }

    /// This map plus `factor` times another on the same grid.
    pub(crate) fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(self.nside, |pixel| self[pixel] + factor * other[pixel])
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resampling_keeps_each_source_in_place_and_its_power() {
        let [coarse, fine] = [2, 16].map(|side| Nside::new(side).unwrap());
        let source = SkyMap::from_fn(fine, |pixel| f64::from(pixel == 1000));
        let averaged = source.resampled(coarse);
        assert_eq!(averaged.peak(), (coarse.pixel_at(fine.centre(1000)), 1.0 / 64.0));
        assert_eq!(averaged.resampled(fine)[1000], 1.0 / 64.0);
        assert!((averaged.resampled(fine).integral() / source.integral() - 1.0).abs() < 1e-14);
    }
}
