//! Delay tables: the sum over frequencies, done once for each time rather than once for each pair of pixels.
//!
//! A table holds S(τ) = Σ_f Re(m(f)·exp(−2πifτ)) for the moments m of one time, as a polynomial in each
//! cell of τ. The cells, the frequencies and the times are as few as the moments and a [`ErrorBudget`] allow.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use faer::{Mat, MatRef};

use super::lookup::{Cell, Table};
use super::quarters::TurnedPair;
use super::times::{TimeGrid, product};
use super::vector::Number;
use crate::data::{NodeValues, chebyshev};
use crate::detector::Pair;
use crate::parallel;

/// The bound on each approximation in double precision, as a share of the whole network's summed moments.
pub(super) const FINE_TOLERANCE: f64 = 1e-9;
/// The highest harmonic of sidereal time in an amplitude A.
pub(crate) const AMPLITUDE_HARMONICS: usize = 4;
/// Tables made in one matrix product.
const TABLES_PER_TASK: usize = 8;
/// A batch is a whole number of groups, so sums over a group do not depend on the number of threads.
pub(super) const LARGEST_GROUP: usize = 32;

/// A network's moments, and the error that each pair may make. One budget for all lets a pair with little weight
/// have coarse tables.
pub(super) struct ErrorBudget<'a> {
    pub(super) pairs: Vec<PairSets<'a>>,
    /// The sum of all sizes.
    pub(super) total: f64,
    per_pair: f64,
}

/// The sets of one pair, with each of their frequencies and its size.
pub(super) struct PairSets<'a> {
    pair: Pair,
    pub(super) sets: Vec<&'a NodeValues>,
    sizes: Vec<(f64, f64)>,
}

impl<'a> ErrorBudget<'a> {
    /// Sets that hold nothing are left out.
    pub(super) fn new(sets: &'a [NodeValues], tolerance: f64) -> Self {
        let mut sized = parallel::map(sets, |set| (set, set.magnitudes().collect::<Vec<_>>()));
        sized.retain(|(_, sizes)| sizes.iter().any(|&(_, size)| size > 0.0));
        sized.sort_by_key(|(set, _)| set.pair);
        let gather = |sized: &[(&'a NodeValues, Vec<(f64, f64)>)]| PairSets {
            pair: sized[0].0.pair,
            sets: sized.iter().map(|(set, _)| *set).collect(),
            sizes: sized.iter().flat_map(|(_, sizes)| sizes).copied().collect(),
        };
        let pairs: Vec<_> = sized.chunk_by(|a, b| a.0.pair == b.0.pair).map(gather).collect();
        let total = pairs.iter().flat_map(|each| &each.sizes).map(|(_, size)| size).sum::<f64>().max(1e-300);
        Self { total, per_pair: tolerance * total / pairs.len() as f64, pairs }
    }

    /// How many times the tables of all pairs would have.
    pub(super) fn time_count(&self, reach: usize) -> usize {
        self.pairs.iter().map(|each| 4 * each.time_grid(reach, self.per_pair).angles.len()).sum()
    }
}

impl PairSets<'_> {
    fn time_grid(&self, reach: usize, budget: f64) -> TimeGrid {
        let turning = phase_harmonics(&self.sizes, reach as f64 * self.pair.turning_delay_s(), budget);
        TimeGrid::new(&self.sets, turning + reach * AMPLITUDE_HARMONICS)
    }
}

/// The tables of one pair for a whole day, as the product of two matrices.
pub(super) struct DelayTables<const TERMS: usize> {
    pair: Pair,
    times: TimeGrid,
    cells_per_s: f64,
    /// The position of zero delay. Weights give an even S, so their tables start there.
    pub(super) origin: f64,
    by_time: Mat<f64>,
    by_term: Mat<f64>,
}

impl<const TERMS: usize> DelayTables<TERMS> {
    /// The tables of each pair, for delays up to `reach` times the pair's light travel time. Their values are in
    /// units of the budget's `total`, which keeps them within the range of single precision.
    pub(super) fn for_each_pair(
        budget: &ErrorBudget,
        reach: usize,
        fewest_cells: usize,
    ) -> impl Iterator<Item = Self> {
        budget.pairs.iter().map(move |each| Self::new(each, reach, fewest_cells, budget))
    }

    fn new(of_pair: &PairSets, reach: usize, fewest_cells: usize, budget: &ErrorBudget) -> Self {
        let PairSets { pair, ref sets, ref sizes } = *of_pair;
        let (span_s, times) = (reach as f64 * pair.max_delay_s(), of_pair.time_grid(reach, budget.per_pair));

        let needed_cells = (span_s / cell_width_s(sizes, TERMS, budget.per_pair)).ceil() as usize;
        let span_cells = needed_cells.max(fewest_cells);
        let cells_per_s = span_cells as f64 / span_s;
        let signed = sets[0].imaginary.is_some();
        let origin = if signed { span_cells } else { 0 };
        let centres: Vec<f64> = (0..=origin + span_cells).map(|cell| cell as f64 - origin as f64).collect();

        let nodes_hz = common_nodes(sizes, span_s);
        let at_nodes = move_to_nodes(sets, &nodes_hz, budget.total);
        let waves = wave_polynomials(&nodes_hz, &centres, cells_per_s, TERMS, signed);
        // The tables are shares × at_nodes × waves; the cheaper order depends on how many rows there are.
        let (by_time, by_term) = if at_nodes.nrows() < at_nodes.ncols() {
            (times.shares(sets), product(at_nodes.as_ref(), waves.as_ref()))
        } else {
            (times.spread(sets, at_nodes.as_ref()), waves)
        };
        Self { pair, times, cells_per_s, origin: origin as f64, by_time, by_term }
    }

    /// How many tables to sum before their sum is added to the others'. Long sums in single precision lose digits.
    pub(super) fn group_size(&self) -> usize {
        (self.times.angles.len() / 8).next_power_of_two().clamp(4, LARGEST_GROUP)
    }

    /// The whole day's tables, a few at a time, each batch with its share of the day.
    pub(super) fn batches<N: Number>(&self) -> impl Iterator<Item = (Vec<Table<N, TERMS>>, f64)> {
        let count = self.times.angles.len();
        parallel::blocks(count, LARGEST_GROUP * parallel::threads().div_ceil(2)).map(move |batch| {
            let tasks = parallel::blocks(batch.len(), TABLES_PER_TASK);
            let tables =
                parallel::map(tasks, |task| self.tables(batch.start + task.start..batch.start + task.end));
            (tables.into_iter().flatten().collect(), batch.len() as f64 / count as f64)
        })
    }

    fn tables<N: Number>(&self, quartets: Range<usize>) -> Vec<Table<N, TERMS>> {
        let values =
            product(self.by_time.subrows(4 * quartets.start, 4 * quartets.len()), self.by_term.as_ref());
        let table = |(index, &angle)| {
            let quad = |column: usize| {
                std::array::from_fn(|lane| N::nearest(values.col_as_slice(column)[4 * index + lane]))
            };
            let cell = |cell: usize| Cell(std::array::from_fn(|power| quad(cell * TERMS + power)));
            Table {
                pair: TurnedPair::new(self.pair, angle, self.cells_per_s),
                cells: (0..values.ncols() / TERMS).map(cell).collect(),
            }
        };
        self.times.angles[quartets].iter().enumerate().map(table).collect()
    }
}

/// The harmonic of sidereal time at which exp(2πif·`delay_s`·cos t) can end, given the size at each frequency.
pub(crate) fn phase_harmonics(sizes: &[(f64, f64)], delay_s: f64, budget: f64) -> usize {
    let error = |order: usize| -> f64 {
        sizes
            .iter()
            .map(|&(frequency, size)| size * chebyshev::bessel_bound(order + 1, TAU * frequency * delay_s))
            .sum()
    };
    let (mut low, mut high) = (0, 1);
    while error(high) > budget {
        (low, high) = (high + 1, 2 * high);
    }
    while low < high {
        let middle = low.midpoint(high);
        if error(middle) > budget { low = middle + 1 } else { high = middle }
    }
    high
}

/// Interpolating cos(2πfτ) at n Chebyshev nodes of a cell of width h errs by at most 2·(πfh/2)ⁿ/n!.
fn cell_width_s(sizes: &[(f64, f64)], terms: usize, budget: f64) -> f64 {
    let factorial: f64 = (1..=terms).map(|factor| factor as f64).product();
    let error_at_unit_width: f64 = sizes
        .iter()
        .map(|&(frequency, size)| size / budget * 2.0 * (0.5 * PI * frequency).powi(terms as i32))
        .sum();
    (factorial / error_at_unit_width).powf(1.0 / terms as f64)
}

/// Chebyshev nodes over the whole band, enough for exp(2πifτ) with |τ| up to `span_s`.
pub(crate) fn common_nodes(sizes: &[(f64, f64)], span_s: f64) -> Vec<f64> {
    let frequencies = || sizes.iter().map(|&(frequency, _)| frequency);
    let (low, high) = (frequencies().fold(f64::INFINITY, f64::min), frequencies().fold(0.0, f64::max));
    let too_few =
        |&count: &usize| chebyshev::bessel_bound(count, PI * (high - low) * span_s) > 0.1 * FINE_TOLERANCE;
    chebyshev::nodes(low, high, 1 + (1..).take_while(too_few).count())
}

/// The rows of all `sets`, moved to `nodes_hz` and in units of `unit`: the real parts, then any imaginary parts.
fn move_to_nodes(sets: &[&NodeValues], nodes_hz: &[f64], unit: f64) -> Mat<f64> {
    const ROWS_PER_TASK: usize = 256;
    let rows = sets.iter().map(|set| set.angles.len()).sum();
    let mut moved = Mat::zeros(rows, sets[0].parts().count() * nodes_hz.len());
    let mut first_row = 0;
    for set in sets {
        let mut shares = chebyshev::lagrange_matrix(&set.frequencies_hz, nodes_hz);
        shares *= faer::Scale(unit.recip());
        for (index, part) in set.parts().enumerate() {
            let move_rows = |rows: Range<usize>| {
                (rows.start, product(part.subrows(rows.start, rows.len()), shares.as_ref()))
            };
            for (start, block) in parallel::map(parallel::even_blocks(part.nrows(), ROWS_PER_TASK), move_rows)
            {
                let place = moved.submatrix_mut(
                    first_row + start,
                    index * nodes_hz.len(),
                    block.nrows(),
                    block.ncols(),
                );
                { place }.copy_from(&block);
            }
        }
        first_row += set.angles.len();
    }
    moved
}

/// The polynomials of cos(2πfτ), and if `signed` then of sin(2πfτ): a row for each frequency and a column for
/// each term of each cell.
fn wave_polynomials(
    nodes_hz: &[f64],
    centres: &[f64],
    cells_per_s: f64,
    terms: usize,
    signed: bool,
) -> Mat<f64> {
    let offsets = chebyshev::nodes(-0.5, 0.5, terms);
    let to_powers = chebyshev::lagrange_coefficients(&offsets);
    let phase_per_cell = |node: usize| TAU * nodes_hz[node] / cells_per_s;
    let within_cell = |wave: fn(f64) -> f64| {
        let samples =
            Mat::from_fn(nodes_hz.len(), terms, |node, index| wave(phase_per_cell(node) * offsets[index]));
        product(samples.as_ref(), MatRef::from_row_major_slice(&to_powers, terms, terms))
    };
    let (cosine, sine) = (within_cell(f64::cos), within_cell(f64::sin));
    let mut waves = Mat::zeros((1 + usize::from(signed)) * nodes_hz.len(), centres.len() * terms);
    let cells = parallel::column_blocks(waves.as_mut(), parallel::blocks(centres.len() * terms, terms));
    parallel::map(centres.iter().zip(cells), |(centre, mut cell)| {
        for node in 0..nodes_hz.len() {
            let (sin, cos) = (phase_per_cell(node) * centre).sin_cos();
            for power in 0..terms {
                cell[(node, power)] = cos * cosine[(node, power)] - sin * sine[(node, power)];
                if signed {
                    cell[(nodes_hz.len() + node, power)] =
                        sin * cosine[(node, power)] + cos * sine[(node, power)];
                }
            }
        }
    });
    waves
}
