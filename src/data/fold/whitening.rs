//! Whitening strain, as GWpy does for its gates.

use std::f64::consts::{LN_2, PI};
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

/// The length of the pieces whose periodograms give the noise, and of the filter.
pub(super) const PIECE_S: usize = 2;
/// The filter is applied in transforms of this length, of which all but its own length is whole.
const CHUNK_S: usize = 8;
/// The median of fewer periodograms is too rough, and may be a glitch's.
const FEWEST_PIECES: usize = 4;
/// The medians of this many bins are taken together, so that each line of the cache is read once.
const BINS_AT_ONCE: usize = 16;

/// A one-sided PSD. Each value is the upper half of an f64, which sorts alike and is quicker to sort.
pub(super) type Periodogram = Vec<u32>;

/// The transforms for one sample rate.
pub(super) struct Whitener {
    rate: usize,
    piece_fft: Arc<dyn Fft<f64>>,
    chunk_fft: Arc<dyn Fft<f64>>,
    /// Hann's, as long as a piece.
    window: Vec<f64>,
}

/// Room that only saves allocating.
#[derive(Default)]
pub(super) struct Work {
    values: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Work {
    fn transform(&mut self, fft: &dyn Fft<f64>) {
        self.scratch.resize(self.scratch.len().max(fft.get_inplace_scratch_len()), Complex64::ZERO);
        fft.process_with_scratch(&mut self.values, &mut self.scratch);
    }

    fn fill(&mut self, values: impl Iterator<Item = Complex64>) {
        self.values.clear();
        self.values.extend(values);
    }
}

impl Whitener {
    pub(super) fn new(rate_hz: u32) -> Self {
        let (rate, mut planner) = (rate_hz as usize, FftPlanner::new());
        let len = PIECE_S * rate;
        Self {
            rate,
            piece_fft: planner.plan_fft_forward(len),
            chunk_fft: planner.plan_fft_forward(CHUNK_S * rate),
            window: (0..len).map(|index| (PI * index as f64 / len as f64).sin().powi(2)).collect(),
        }
    }

    /// Two real pieces share each transform, as its real and its imaginary part.
    pub(super) fn periodograms(&self, pieces: &[&[f64]], work: &mut Work) -> Vec<Periodogram> {
        let len = self.window.len();
        // Σw² = 3·len/8, and each piece's transform is half of a sum.
        let scale = 2.0 / (self.rate as f64 * 0.375 * len as f64) / 4.0;
        let mut periodograms = Vec::new();
        for two in pieces.chunks(2) {
            let samples = two[0].iter().zip(two[two.len() - 1]).zip(&self.window);
            work.fill(samples.map(|((&first, &second), weight)| Complex64::new(first, second) * weight));
            work.transform(&*self.piece_fft);
            for sign in &[1.0, -1.0][..two.len()] {
                let mirrors = work.values[..1].iter().chain(work.values.iter().rev());
                let bins = work.values[..=len / 2].iter().zip(mirrors);
                let densities = bins.map(|(value, mirror)| scale * (value + sign * mirror.conj()).norm_sqr());
                periodograms.push(densities.map(|density| (density.to_bits() >> 32) as u32).collect());
            }
        }
        periodograms
    }

    /// The response of the filter that gives this noise a spread of 1 and removes all below `corner_hz`, if there are
    /// enough periodograms.
    pub(super) fn response(
        &self,
        noise: &[&Periodogram],
        corner_hz: f64,
        work: &mut Work,
    ) -> Option<Vec<f64>> {
        let asd = (noise.len() >= FEWEST_PIECES).then(|| median_asd(noise))?;
        let (len, finer, reach) = (self.chunk_fft.len(), CHUNK_S / PIECE_S, self.window.len() / 2);
        let inverse = |bin: usize| {
            let (below, share) = (bin / finer, (bin % finer) as f64 / finer as f64);
            let inverse = ((1.0 - share) * asd[below] + share * asd[bin.div_ceil(finer)]).recip();
            if bin as f64 >= corner_hz * CHUNK_S as f64 && inverse.is_finite() { inverse } else { 0.0 }
        };
        // It is real and even, so that its forward transform is its inverse one too.
        work.fill((0..len).map(|bin| inverse(bin.min(len - bin)).into()));
        work.transform(&*self.chunk_fft);
        for (index, tap) in work.values.iter_mut().enumerate() {
            *tap *= self.window.get(reach + index.min(len - index)).unwrap_or(&0.0);
        }
        work.transform(&*self.chunk_fft);
        // One length undoes the two transforms above, and the other the two that apply it.
        let scale = (2.0 / self.rate as f64).sqrt() / (len as f64).powi(2);
        Some(work.values.iter().map(|gain| scale * gain.re).collect())
    }

    /// Replaces `whitened` by the filtered `samples`, less half a piece at each end.
    pub(super) fn apply(&self, response: &[f64], samples: &[f64], work: &mut Work, whitened: &mut Vec<f64>) {
        let (len, reach) = (response.len(), self.window.len() / 2);
        let (whole, count) = (len - 2 * reach, samples.len() - 2 * reach);
        whitened.clear();
        for start in (0..count).step_by(2 * whole) {
            work.fill(std::iter::repeat_n(Complex64::ZERO, len));
            work.values.iter_mut().zip(&samples[start..]).for_each(|(value, &sample)| value.re = sample);
            let later = samples.get(start + whole..).unwrap_or_default();
            work.values.iter_mut().zip(later).for_each(|(value, &sample)| value.im = sample);
            work.transform(&*self.chunk_fft);
            // Conjugating before and after turns the forward transform into the inverse.
            work.values.iter_mut().zip(response).for_each(|(value, gain)| *value = value.conj() * gain);
            work.transform(&*self.chunk_fft);
            whitened.extend(work.values[reach..][..whole].iter().map(|value| value.re));
            whitened.extend(work.values[reach..][..whole].iter().map(|value| -value.im));
        }
        whitened.truncate(count);
    }
}

/// The median of a periodogram of Gaussian noise is ln 2 times its mean.
fn median_asd(periodograms: &[&Periodogram]) -> Vec<f64> {
    let (count, bins) = (periodograms.len(), periodograms[0].len());
    let (mut asd, mut columns) = (Vec::with_capacity(bins), vec![0; BINS_AT_ONCE * count]);
    for some in crate::parallel::blocks(bins, BINS_AT_ONCE) {
        for (piece, periodogram) in periodograms.iter().enumerate() {
            for (column, &density) in periodogram[some.clone()].iter().enumerate() {
                columns[column * count + piece] = density;
            }
        }
        for column in columns.chunks_mut(count).take(some.len()) {
            let median = *column.select_nth_unstable(count / 2).1;
            asd.push((f64::from_bits(u64::from(median) << 32) / LN_2).sqrt());
        }
    }
    asd
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Purpose, Random};
    use crate::testing::mean_and_spread;

    #[test]
    fn red_noise_comes_out_white_with_a_spread_of_one() {
        let mut random = Random::new(1, Purpose::DataNoise, 0);
        let white: Vec<f64> = (0..256 * 301).map(|_| random.normal()).collect();
        let red = white.iter().scan(0.0, |last, value| {
            *last = 0.9 * *last + 1e-21 * value;
            Some(*last)
        });
        let (red, whitener, mut work) = (Vec::from_iter(red), Whitener::new(256), Work::default());
        let noise = whitener.periodograms(&Vec::from_iter(red.chunks_exact(512).skip(1)), &mut work);
        let response = whitener.response(&Vec::from_iter(&noise), 0.0, &mut work).unwrap();
        let mut whitened = Vec::new();
        whitener.apply(&response, &red, &mut work, &mut whitened);
        assert_eq!((noise.len(), whitened.len()), (149, red.len() - 512));
        assert!((mean_and_spread(&whitened).1 - 1.0).abs() < 0.015);
        let with_next = whitened.array_windows().map(|[a, b]| a * b).sum::<f64>() / whitened.len() as f64;
        assert!(with_next.abs() < 0.015);
    }
}
