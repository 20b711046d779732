//! From a segment of strain to its spectrum, and from spectra to densities on the fold's grid.

use std::f64::consts::{PI, TAU};
use std::ops::{Add, Mul, Range};
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::data::FrequencyGrid;

const HANN_MEAN_SQUARE: f64 = 3.0 / 8.0;

/// Averages the transform's own fine bins into those of the grid. One on a border is shared between two.
pub(super) struct CoarseGraining {
    /// The fine bins that are needed, counted from zero hertz.
    pub(super) fine: Range<usize>,
    /// How many fine bins wide a bin of the grid is.
    pub(super) width: f64,
    /// For each bin of the grid, its first fine bin (counted from `fine.start`) and its part of `shares`.
    bins: Vec<(usize, Range<usize>)>,
    shares: Vec<f64>,
}

impl CoarseGraining {
    pub(super) fn new(grid: &FrequencyGrid, segment_s: u32) -> Self {
        // Whole numbers over a power of two, or over themselves, so all borders are exact.
        let width = f64::from(segment_s) / grid.step_hz.recip().round();
        let first = (grid.first_hz / grid.step_hz).round();
        // On this axis fine bin j reaches from j to j + 1.
        let border = |bin: usize| (first + bin as f64 - 0.5) * width + 0.5;
        let fine = border(0).floor() as usize..border(grid.bins).ceil() as usize;
        let (mut bins, mut shares) = (Vec::new(), Vec::new());
        for bin in 0..grid.bins {
            let (low, high) = (border(bin), border(bin + 1));
            let touched = low.floor() as usize..high.ceil() as usize;
            bins.push((touched.start - fine.start, shares.len()..shares.len() + touched.len()));
            shares.extend(touched.map(|j| (high.min(j as f64 + 1.0) - low.max(j as f64)) / width));
        }
        Self { fine, width, bins, shares }
    }

    /// For each bin of the grid, the shares of its fine bins, which add up to one.
    pub(super) fn shares(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.bins.iter().map(|(_, shares)| &self.shares[shares.clone()])
    }

    pub(super) fn psd(&self, spectrum: &[Complex64]) -> Vec<f64> {
        self.average(|fine| spectrum[fine].norm_sqr())
    }

    /// C = 2·conj(s̃₁)·s̃₂/(T·mean(w²)).
    pub(super) fn csd(&self, first: &[Complex64], second: &[Complex64]) -> Vec<Complex64> {
        self.average(|fine| first[fine].conj() * second[fine])
    }

    fn average<T: Default + Add<Output = T> + Mul<f64, Output = T>>(
        &self,
        value: impl Fn(usize) -> T,
    ) -> Vec<T> {
        let mean = |(&(first, _), shares): (&(usize, _), &[f64])| {
            shares.iter().zip(first..).fold(T::default(), |sum, (&share, fine)| sum + value(fine) * share)
        };
        self.bins.iter().zip(self.shares()).map(mean).collect()
    }
}

/// The Hann-windowed Fourier transform of segments at one sample rate.
pub(super) struct Transform {
    /// Of half the length: it takes the even samples as real parts and the odd ones as imaginary parts.
    fft: Arc<dyn Fft<f64>>,
    /// With the factor that makes |s̃|² a one-sided PSD.
    window: Vec<f64>,
    fine: Range<usize>,
    /// exp(−2πij/n) for each fine bin j, by which the odd samples' spectrum lags.
    lags: Vec<Complex64>,
}

impl Transform {
    pub(super) fn new(segment_s: u32, rate_hz: u32, fine: Range<usize>) -> Self {
        let len = segment_s as usize * rate_hz as usize;
        let scale = (2.0 / (f64::from(segment_s) * HANN_MEAN_SQUARE)).sqrt() / f64::from(rate_hz);
        Self {
            fft: FftPlanner::new().plan_fft_forward(len / 2),
            window: (0..len).map(|index| scale * (PI * index as f64 / len as f64).sin().powi(2)).collect(),
            lags: fine.clone().map(|j| Complex64::cis(-TAU * j as f64 / len as f64)).collect(),
            fine,
        }
    }

    /// Replaces `spectrum` by the fine bins of `samples`. `work` only saves allocating.
    pub(super) fn apply(&self, samples: &[f64], work: &mut Vec<Complex64>, spectrum: &mut Vec<Complex64>) {
        let half = self.fft.len();
        work.resize(half + self.fft.get_inplace_scratch_len(), Complex64::ZERO);
        let (packed, scratch) = work.split_at_mut(half);
        let windowed: &mut [f64] = bytemuck::cast_slice_mut(packed);
        for ((windowed, sample), weight) in windowed.iter_mut().zip(samples).zip(&self.window) {
            *windowed = sample * weight;
        }
        self.fft.process_with_scratch(packed, scratch);
        spectrum.clear();
        spectrum.extend(self.fine.clone().zip(&self.lags).map(|(j, lag)| {
            let (value, mirror) = (packed[j], packed[half - j].conj());
            let (even, odd) = (value + mirror, (value - mirror) * -Complex64::I);
            0.5 * (even + lag * odd)
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Purpose, Random};

    #[test]
    fn the_transform_is_the_windowed_fourier_sum() {
        let mut random = Random::new(1, Purpose::DataNoise, 0);
        let samples: Vec<f64> = (0..3 * 50).map(|_| random.normal()).collect();
        let mut spectrum = Vec::new();
        Transform::new(3, 50, 1..75).apply(&samples, &mut Vec::new(), &mut spectrum);
        assert_eq!(spectrum.len(), 74);
        for (found, j) in spectrum.iter().zip(1..) {
            let term = |(index, sample): (usize, &f64)| {
                let turn = TAU * index as f64 / 150.0;
                Complex64::from_polar(sample * 0.5 * (1.0 - turn.cos()) / 50.0, -turn * f64::from(j))
            };
            let sum: Complex64 = samples.iter().enumerate().map(term).sum();
            assert!((found - sum * (2.0_f64 / (3.0 * 0.375)).sqrt()).norm() < 1e-13);
        }
    }

    #[test]
    fn coarse_bins_are_centred_and_count_each_fine_bin_once() {
        for (segment_s, step_hz) in
            [(3, 1.0 / 3.0), (32, 0.03125), (50, 0.03125), (96, 0.03125), (192, 0.03125)]
        {
            let grid = FrequencyGrid::new(20.0, step_hz, 40).unwrap();
            let graining = CoarseGraining::new(&grid, segment_s);
            let centres = graining.average(|fine| (graining.fine.start + fine) as f64 / f64::from(segment_s));
            for (bin, centre) in centres.iter().enumerate() {
                assert!((centre - grid.frequency_hz(bin)).abs() < 0.06 * step_hz);
            }
            for lone in 1..graining.fine.len() - 1 {
                let total: f64 = graining.average(|fine| f64::from(fine == lone)).iter().sum();
                assert!((total * graining.width - 1.0).abs() < 1e-12);
            }
        }
    }
}
