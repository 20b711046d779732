//! The dirty map and the Fisher matrix at any directions, with their slopes.
//!
//! As on the pixels, X(n) = Σ_t A·S_t(τ) and Γ(n, m) = Σ_t A_n·A_m·K_t(τ_n − τ_m), where S and K are the sums of
//! the weighted data and of the weights over frequency.

use std::f64::consts::TAU;

use faer::Mat;

use super::Chart;
use crate::data::{NodeValues, chebyshev};
use crate::detector::Baseline;
use crate::mapping::product;
use crate::parallel;
use crate::sky::Direction;

/// A sum is read from this many evenly spaced delays, by Lagrange interpolation.
const NEIGHBOURS: usize = 12;
/// The phase between those delays at the highest frequency. With 12 neighbours the error is about 1e-9.
const PHASE_STEP: f64 = 0.4;
/// The geometry's slopes are differences over this angle. It has no fringes, so they err by about 1e-9.
const SLOPE_STEP: f64 = 2e-5;

/// The least-squares problem of point sources. Each has three basis functions: a source of unit power, and its
/// change for each radian east and north.
pub(crate) struct NormalEquations {
    /// The Fisher matrix of the basis functions.
    pub(crate) fisher: Mat<f64>,
    /// The data projected on them.
    pub(crate) dirty: Vec<f64>,
    /// How much of each the fit of an isotropic sky takes up, in standard deviations of that fit.
    pub(crate) isotropic: Vec<f64>,
}

impl NormalEquations {
    pub(crate) fn zeros(size: usize) -> Self {
        Self { fisher: Mat::zeros(size, size), dirty: vec![0.0; size], isotropic: vec![0.0; size] }
    }
}

/// S and K for every time of every data set.
pub(crate) struct DelaySums {
    sets: Vec<SetSums>,
    /// The coefficients of each neighbour's Lagrange polynomial, about the middle of them all.
    polynomials: [[f64; NEIGHBOURS]; NEIGHBOURS],
}

struct SetSums {
    baselines: Vec<Baseline>,
    steps_per_s: f64,
    data: Table,
    isotropic: Table,
    weights: Table,
}

/// A column for each time, and a row for each delay.
struct Table {
    /// The row of zero delay.
    origin: f64,
    values: Mat<f64>,
}

/// One direction at one time. Its basis function j is (`plain[j]` + `sloped[j]`·∂/∂τ)·exp(2πifτ).
#[derive(Clone, Copy)]
struct Sight {
    /// τ, in the tables' steps.
    delay: f64,
    plain: [f64; 3],
    sloped: [f64; 3],
}

impl DelaySums {
    /// From each data set's W·H² and W·C·H, on the same times and frequencies. Each row must stand for its own time.
    ///
    /// `isotropic` are the data of an isotropic sky with SNR 1. It is fitted along with any sources, and must have been fitted out of `data`.
    pub(crate) fn new(weights: &[NodeValues], data: &[NodeValues], isotropic: &[NodeValues]) -> Self {
        let sets = parallel::map(weights.iter().zip(data).zip(isotropic), |((weights, data), isotropic)| {
            let steps_per_s = TAU * weights.frequencies_hz.iter().copied().fold(0.0, f64::max) / PHASE_STEP;
            let span = steps_per_s * weights.pair.max_delay_s();
            SetSums {
                baselines: weights.angles.iter().map(|&angle| weights.pair.at(angle)).collect(),
                steps_per_s,
                data: Table::new(data, [span, span], steps_per_s),
                isotropic: Table::new(isotropic, [span, span], steps_per_s),
                // K is even.
                weights: Table::new(weights, [0.0, 2.0 * span], steps_per_s),
            }
        });
        let nodes: [f64; NEIGHBOURS] =
            std::array::from_fn(|index| index as f64 - 0.5 * (NEIGHBOURS - 1) as f64);
        let coefficients = chebyshev::lagrange_coefficients(&nodes);
        Self { sets, polynomials: std::array::from_fn(|node| coefficients.as_chunks().0[node]) }
    }

    /// The problem of sources at these directions.
    pub(crate) fn normal_equations(&self, directions: &[Direction]) -> NormalEquations {
        const TIMES_PER_TASK: usize = 256;
        let size = 3 * directions.len();
        let stencils: Vec<_> = directions.iter().map(|&direction| stencil(direction)).collect();
        let tasks = self.sets.iter().flat_map(|set| {
            parallel::blocks(set.baselines.len(), TIMES_PER_TASK).map(move |times| (set, times))
        });

        let parts = parallel::map(tasks, |(set, times)| {
            let (mut part, mut sights) = (NormalEquations::zeros(size), Vec::new());
            for time in times {
                sights.clear();
                sights.extend(stencils.iter().map(|stencil| set.sight(time, stencil)));
                self.add_time(&mut part, set, time, &sights);
            }
            part
        });
        let sum = |element: &dyn Fn(&NormalEquations) -> f64| parts.iter().map(element).sum::<f64>();
        let isotropic: Vec<f64> = (0..size).map(|row| sum(&|part| part.isotropic[row])).collect();
        NormalEquations {
            fisher: Mat::from_fn(size, size, |row, column| {
                sum(&|part| part.fisher[(row.max(column), row.min(column))])
                    - isotropic[row] * isotropic[column]
            }),
            dirty: (0..size).map(|row| sum(&|part| part.dirty[row])).collect(),
            isotropic,
        }
    }

    /// Adds to the lower triangle.
    fn add_time(&self, sums: &mut NormalEquations, set: &SetSums, time: usize, sights: &[Sight]) {
        for (index, own) in sights.iter().enumerate() {
            for (table, sums) in [(&set.data, &mut sums.dirty), (&set.isotropic, &mut sums.isotropic)] {
                let [value, slope, _] = self.read(table, time, own.delay);
                for j in 0..3 {
                    sums[3 * index + j] += own.plain[j] * value + own.sloped[j] * slope;
                }
            }
            for (other_index, other) in sights[..=index].iter().enumerate() {
                let apart = own.delay - other.delay;
                let [value, slope, bend] = self.read(&set.weights, time, apart.abs());
                let slope = slope * apart.signum();
                for k in 0..3 {
                    let with_plain = other.plain[k] * value - other.sloped[k] * slope;
                    let with_sloped = other.plain[k] * slope - other.sloped[k] * bend;
                    let column = &mut sums.fisher.col_as_slice_mut(3 * other_index + k)[3 * index..][..3];
                    for (j, element) in column.iter_mut().enumerate() {
                        *element += own.plain[j] * with_plain + own.sloped[j] * with_sloped;
                    }
                }
            }
        }
    }

    /// A sum and its first two derivatives.
    fn read(&self, table: &Table, time: usize, delay: f64) -> [f64; 3] {
        let position = table.origin + delay;
        let (cell, mut coefficients) = (position as usize, [0.0; NEIGHBOURS]);
        let samples = &table.values.col_as_slice(time)[cell + 1 - NEIGHBOURS / 2..][..NEIGHBOURS];
        for (sample, polynomial) in samples.iter().zip(&self.polynomials) {
            coefficients.iter_mut().zip(polynomial).for_each(|(sum, part)| *sum += sample * part);
        }
        let x = position - cell as f64 - 0.5;
        coefficients.iter().rev().fold([0.0; 3], |[value, slope, bend], coefficient| {
            [value * x + coefficient, slope * x + value, bend * x + 2.0 * slope]
        })
    }
}

impl SetSums {
    fn sight(&self, time: usize, stencil: &[Direction; 5]) -> Sight {
        let [centre, east, west, north, south] =
            stencil.map(|direction| self.baselines[time].response(direction));
        let slope = |ahead: f64, behind: f64| (ahead - behind) / (2.0 * SLOPE_STEP);
        let scale = centre.amplitude * self.steps_per_s;
        Sight {
            delay: centre.delay_s * self.steps_per_s,
            plain: [
                centre.amplitude,
                slope(east.amplitude, west.amplitude),
                slope(north.amplitude, south.amplitude),
            ],
            sloped: [
                0.0,
                scale * slope(east.delay_s, west.delay_s),
                scale * slope(north.delay_s, south.delay_s),
            ],
        }
    }
}

impl Table {
    /// Σ_f Re(m·exp(−2πifτ)) from `before` steps below zero to `after` steps above.
    fn new(moments: &NodeValues, [before, after]: [f64; 2], steps_per_s: f64) -> Self {
        let [origin, end] = [before, after].map(|steps| steps as usize + 1 + NEIGHBOURS / 2);
        let mut values = Mat::zeros(origin + end + 1, moments.angles.len());
        for (part, wave) in moments.parts().zip([f64::cos, f64::sin]) {
            let waves = Mat::from_fn(values.nrows(), part.ncols(), |row, node| {
                wave(TAU * moments.frequencies_hz[node] * (row as f64 - origin as f64) / steps_per_s)
            });
            values += product(waves.as_ref(), part.transpose());
        }
        Self { origin: origin as f64, values }
    }
}

/// A direction, and its neighbours to the east, west, north and south.
fn stencil(direction: Direction) -> [Direction; 5] {
    let chart = Chart::about(direction);
    let step = SLOPE_STEP;
    [direction, chart.at([step, 0.0]), chart.at([-step, 0.0]), chart.at([0.0, step]), chart.at([0.0, -step])]
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::detector::SiderealAngle;
    use crate::random::{Purpose, Random};
    use crate::sky::Frame;
    use crate::testing::{all_pairs, relative_error};

    #[test]
    fn the_tables_give_the_plain_sums_of_sources_and_of_their_slopes() {
        let mut random = Random::new(3, Purpose::DataNoise, 0);
        let directions = [(10.0, 90.0), (200.0, -40.0), (201.0, -40.5)]
            .map(|(ra, dec)| Direction::from_degrees(Frame::Equatorial, ra, dec));
        for pair in all_pairs() {
            let weights = NodeValues {
                pair,
                angles: [0.3, 2.0, 4.1].map(SiderealAngle).to_vec(),
                harmonics: None,
                frequencies_hz: vec![20.0, 170.0, 433.0],
                real: Mat::from_fn(3, 3, |_, _| random.uniform()),
                imaginary: None,
            };
            let csd = Mat::from_fn(3, 3, |_, _| Complex64::new(random.normal(), random.normal()));
            let basis = |index: usize, row: usize, node: usize| {
                let overlap = |step: f64| {
                    let offset = [1, 2].map(|axis| step * f64::from(index % 3 == axis));
                    let direction = Chart::about(directions[index / 3]).at(offset);
                    pair.at(weights.angles[row]).response(direction).overlap(weights.frequencies_hz[node])
                };
                // In units of a hundredth of a radian, so that all elements are of like size.
                if index.is_multiple_of(3) { overlap(0.0) } else { (overlap(1e-6) - overlap(-1e-6)) / 2e-4 }
            };
            let plain = |index: usize, other: &dyn Fn(usize, usize) -> Complex64| -> f64 {
                let term = |(row, node)| {
                    weights.real[(row, node)] * (basis(index, row, node).conj() * other(row, node)).re
                };
                (0..9).map(|cell| term((cell / 3, cell % 3))).sum()
            };
            let data = weights.observing(|row, node| csd[(row, node)]);
            let found = DelaySums::new(
                std::slice::from_ref(&weights),
                &[data],
                &[weights.clone().weighted_by(|_| 0.0)],
            )
            .normal_equations(&directions);
            let unit = |index: usize| if index.is_multiple_of(3) { 1.0 } else { 0.01 };
            let (dirty, expected): (Vec<_>, Vec<_>) =
                (0..9).map(|i| (found.dirty[i] * unit(i), plain(i, &|row, node| csd[(row, node)]))).unzip();
            assert!(relative_error(&dirty, &expected) < 1e-7, "{pair}");
            let element = |(i, j)| {
                (found.fisher[(i, j)] * unit(i) * unit(j), plain(i, &|row, node| basis(j, row, node)))
            };
            let (fisher, expected): (Vec<_>, Vec<_>) =
                (0..81).map(|cell| element((cell / 9, cell % 9))).unzip();
            assert!(relative_error(&fisher, &expected) < 1e-7, "{pair}");
        }
    }
}
