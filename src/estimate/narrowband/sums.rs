//! The radiometer's sums over time, kept apart for each frequency, as folded data stream by.

use std::ops::Range;

use num_complex::Complex64;

use super::NarrowbandBin;
use crate::data::{DigestPlan, FoldedData, FrequencyGrid, LARGEST_VALUE, Reader, Tile, add_to};
use crate::detector::SiderealAngle;
use crate::error::ensure_data;
use crate::estimate::omega::flat_limit;
use crate::sky::Direction;
use crate::{Progress, Result, parallel};

/// Bins whose phases are a table times one exact phase.
const BLOCK: usize = 256;

/// The sums of some directions, over any number of data sets whose bins coincide.
pub(crate) struct Radiometer {
    grid: FrequencyGrid,
    directions: Vec<Direction>,
    sums: Vec<Sums>,
}

/// For one direction, in each bin.
#[derive(Clone)]
struct Sums {
    /// Σ_t W·Re(γ*·C).
    dirty: Vec<f64>,
    /// Σ_t W·|γ|².
    fisher: Vec<f64>,
}

impl Sums {
    fn zeros(bins: usize, directions: usize) -> Vec<Self> {
        vec![Self { dirty: vec![0.0; bins], fisher: vec![0.0; bins] }; directions]
    }
}

impl Radiometer {
    /// With no data yet. `grid` covers all that will be added.
    pub(crate) fn new(grid: FrequencyGrid, directions: Vec<Direction>) -> Self {
        Self { sums: Sums::zeros(grid.bins, directions.len()), grid, directions }
    }

    /// The width of a bin.
    pub(crate) fn step_hz(&self) -> f64 {
        self.grid.step_hz
    }

    /// Adds the bins of `folded` that `plan` keeps.
    pub(crate) fn add(
        &mut self,
        folded: &dyn FoldedData,
        plan: &DigestPlan,
        progress: Progress,
    ) -> Result<()> {
        let reader = Reader::new(folded, plan)?;
        let first = self
            .grid
            .bins_below(folded.settings().grid.frequency_hz(reader.bins.start) - 0.5 * self.grid.step_hz);
        let task = |segments: Range<usize>, tile: &mut Tile| {
            let mut part = Part {
                folded,
                reader: &reader,
                directions: &self.directions,
                sums: Sums::zeros(reader.bins.len(), self.directions.len()),
                weighted: Default::default(),
            };
            for rows in reader.tile_rows(segments) {
                for bins in reader.tile_columns() {
                    folded.read_tile(rows.clone(), bins.clone(), tile)?;
                    let cells =
                        tile.sigma_sq_inv.chunks_exact(bins.len()).zip(tile.csd.chunks_exact(bins.len()));
                    rows.clone()
                        .zip(cells)
                        .try_for_each(|(segment, row)| part.add(segment, bins.start, row))?;
                }
            }
            Ok(part.sums)
        };
        reader.for_each_task(progress, task, |part| {
            for (sums, part) in self.sums.iter_mut().zip(part) {
                add_to(&mut sums.dirty[first..], &part.dirty);
                add_to(&mut sums.fisher[first..], &part.fisher);
            }
        })
    }

    /// For each direction, the power in each run of `window` bins that all have data.
    pub(crate) fn spectra(&self, window: usize) -> Vec<Vec<NarrowbandBin>> {
        parallel::map(&self.sums, |sums| {
            let estimate = |(first, (dirty, fisher)): (usize, (&[f64], &[f64]))| {
                fisher.iter().all(|fisher| fisher.is_normal()).then(|| {
                    let density: f64 = dirty.iter().zip(fisher).map(|(dirty, fisher)| dirty / fisher).sum();
                    let variance: f64 = fisher.iter().map(|fisher| fisher.recip()).sum();
                    let [power, sigma] = [density, variance.sqrt()].map(|each| each * self.grid.step_hz);
                    let frequency_hz = self.grid.frequency_hz(first + window / 2);
                    NarrowbandBin {
                        frequency_hz,
                        power,
                        sigma,
                        strain_limit: flat_limit(power, sigma).sqrt(),
                    }
                })
            };
            sums.dirty
                .windows(window)
                .zip(sums.fisher.windows(window))
                .enumerate()
                .filter_map(estimate)
                .collect()
        })
    }
}

/// What a run of segments adds, over the reader's bins.
struct Part<'a> {
    folded: &'a dyn FoldedData,
    reader: &'a Reader<'a>,
    directions: &'a [Direction],
    sums: Vec<Sums>,
    /// W, and the real and the imaginary part of W·C, in one row of a tile.
    weighted: [Vec<f64>; 3],
}

impl Part<'_> {
    fn add(&mut self, segment: usize, first_bin: usize, row: (&[f64], &[Complex64])) -> Result<()> {
        self.weigh(segment, first_bin, row)?;
        let [weights, real, imaginary] = &self.weighted;
        if weights.iter().all(|&weight| weight == 0.0) {
            return Ok(());
        }
        let (settings, gps_time) = (self.folded.settings(), self.folded.gps_times()[segment]);
        ensure_data!(gps_time.is_finite(), "segment {segment} has weight, but its GPS time is {gps_time}");
        let baseline = settings.pair.at(SiderealAngle::at_gps(gps_time));
        let offset = first_bin - self.reader.bins.start;
        for (&direction, sums) in self.directions.iter().zip(&mut self.sums) {
            let response = baseline.response(direction);
            let step = Complex64::cis(std::f64::consts::TAU * settings.grid.step_hz * response.delay_s);
            let (mut cosines, mut sines, mut turn) = ([0.0; BLOCK], [0.0; BLOCK], Complex64::ONE);
            for (cos, sin) in cosines.iter_mut().zip(&mut sines) {
                (*cos, *sin, turn) = (turn.re, turn.im, turn * step);
            }
            for block in parallel::blocks(weights.len(), BLOCK) {
                let start = response.overlap(settings.grid.frequency_hz(first_bin + block.start));
                let data = real[block.clone()].iter().zip(&imaginary[block.clone()]);
                let cells =
                    sums.dirty[offset + block.start..].iter_mut().zip(data).zip(cosines.iter().zip(&sines));
                for ((sum, (re, im)), (cos, sin)) in cells {
                    *sum += re * (start.re * cos - start.im * sin) + im * (start.re * sin + start.im * cos);
                }
            }
            let square = response.amplitude.powi(2);
            sums.fisher[offset..].iter_mut().zip(weights).for_each(|(sum, weight)| *sum += square * weight);
        }
        Ok(())
    }

    /// What has no weight counts as zero, whatever it holds.
    fn weigh(
        &mut self,
        segment: usize,
        first_bin: usize,
        (stored, csd): (&[f64], &[Complex64]),
    ) -> Result<()> {
        self.weighted.iter_mut().for_each(|values| values.resize(stored.len(), 0.0));
        let [weights, real, imaginary] = &mut self.weighted;
        let inputs = stored.iter().zip(csd).zip(&self.reader.factors[first_bin..]);
        let outputs = weights.iter_mut().zip(real).zip(imaginary);
        for (index, (((&stored, &csd), &factor), ((weight, re), im))) in inputs.zip(outputs).enumerate() {
            *weight = if factor == 0.0 { 0.0 } else { factor * stored };
            (*re, *im) = if *weight == 0.0 { (0.0, 0.0) } else { (*weight * csd.re, *weight * csd.im) };
            ensure_data!(
                (0.0..LARGEST_VALUE).contains(weight) && re.abs() + im.abs() < LARGEST_VALUE,
                "sigma_sq_inv is {stored:e} and csd is {csd:e} in segment {segment} (counting from 0) at {} Hz; notch \
                 it or mend the file",
                self.folded.settings().grid.frequency_hz(first_bin + index)
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Notches;
    use crate::sky::Frame;
    use crate::testing::{random_folded, relative_error};

    fn direction() -> Direction {
        Direction::from_degrees(Frame::Equatorial, 245.0, -15.6)
    }

    #[test]
    fn the_streamed_sums_equal_the_plain_ones_over_data_sets_with_different_ranges() {
        let whole = FrequencyGrid::new(900.0, 0.25, 700).unwrap();
        let sets = [("HL", whole), ("LV", FrequencyGrid::new(950.0, 0.25, 300).unwrap())]
            .map(|(pair, grid)| random_folded(grid.bins as u64, pair.parse().unwrap(), grid, 37));
        let plan = DigestPlan { f_min: 901.0, ..DigestPlan::default() };
        let mut radiometer = Radiometer::new(whole, vec![direction()]);
        let (mut dirty, mut fisher) = (vec![0.0; 700], vec![0.0; 700]);
        for set in &sets {
            radiometer.add(set, &plan, Progress::NONE).unwrap();
            let grid = set.settings.grid;
            for (index, (csd, stored)) in set.values.csd.iter().zip(&set.values.sigma_sq_inv).enumerate() {
                let (time, frequency) =
                    (set.gps_times[index / grid.bins], grid.frequency_hz(index % grid.bins));
                let overlap = set
                    .settings
                    .pair
                    .at(SiderealAngle::at_gps(time))
                    .response(direction())
                    .overlap(frequency);
                let (weight, bin) =
                    (stored * set.settings.weight_factor(), ((frequency - 900.0) * 4.0) as usize);
                dirty[bin] += weight * (overlap.conj() * csd).re;
                fisher[bin] += weight * overlap.norm_sqr();
            }
        }
        let bins = &radiometer.spectra(1)[0];
        let powers: Vec<f64> = (4..700).map(|bin| 0.25 * dirty[bin] / fisher[bin]).collect();
        let sigmas: Vec<f64> = (4..700).map(|bin| 0.25 / fisher[bin].sqrt()).collect();
        assert!(relative_error(&Vec::from_iter(bins.iter().map(|bin| bin.power)), &powers) < 1e-11);
        assert!(relative_error(&Vec::from_iter(bins.iter().map(|bin| bin.sigma)), &sigmas) < 1e-13);
    }

    #[test]
    fn a_nan_with_weight_is_named_unless_it_is_notched() {
        let grid = FrequencyGrid::new(20.0, 1.0, 10).unwrap();
        let mut folded = random_folded(1, "HL".parse().unwrap(), grid, 5);
        folded.values.csd[23].im = f64::NAN;
        let mut radiometer = Radiometer::new(grid, vec![direction()]);
        let refusal =
            radiometer.add(&folded, &DigestPlan::default(), Progress::NONE).unwrap_err().to_string();
        assert!(refusal.contains("segment 2 (counting from 0) at 23 Hz"), "{refusal}");
        let plan = DigestPlan { notches: Notches::new(vec![[22.5, 23.5]]).unwrap(), ..DigestPlan::default() };
        radiometer.add(&folded, &plan, Progress::NONE).unwrap();
        let centres = Vec::from_iter(radiometer.spectra(3)[0].iter().map(|bin| bin.frequency_hz));
        assert_eq!(centres, [21.0, 25.0, 26.0, 27.0, 28.0]);
    }
}
