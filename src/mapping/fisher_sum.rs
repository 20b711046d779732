//! The hot loop: Γ_pq = ΔΩ² Σ_t A_p A_q K_t(τ_p − τ_q). `plain_sum.rs` says the same without the speed.

use faer::Mat;

use super::lookup::{Lookups, Table};
use super::quarters::{Orbit, OrbitResponse, northern_orbits};
use super::tables::{DelayTables, ErrorBudget};
use super::vector::{Kernel, Number, Quad, Vector, Widest};
use super::{FisherMatrix, Precision};
use crate::data::NodeValues;
use crate::sky::{Direction, Nside};
use crate::{Progress, Result, Stage, parallel};

/// Rows of sums that stay in the cache while a group of tables passes over them.
const ROWS_PER_TASK: usize = 8;
const LOOKUPS_PER_PASS: usize = 16;
/// A table of this many cubic cells still fits in the first-level cache. A smaller one would be less accurate and no
/// quicker to read.
const FREE_CUBIC_CELLS: usize = 256;
const PROGRESS_STEPS_PER_PAIR: f64 = 1000.0;

/// The sums for two orbits. `[ahead][side][lane]` is Γ between pixel `lane + ahead` of the first and pixel
/// `lane` of the second (side 0) or that pixel's antipode (side 1).
type OrbitSums = [[Quad; 2]; 4];

impl FisherMatrix {
    /// The Fisher matrix of a network (eqs. 27 and 28 of the paper), from each data set's W·H².
    pub(crate) fn new(weights: &[NodeValues], nside: Nside, progress: Progress) -> Result<Self> {
        Self::with_precision(weights, nside, Precision::Double, progress)
    }

    pub(crate) fn with_precision(
        weights: &[NodeValues],
        nside: Nside,
        precision: Precision,
        progress: Progress,
    ) -> Result<Self> {
        let (orbits, budget) = (northern_orbits(nside), ErrorBudget::new(weights, precision.tolerance()));
        let centres: Vec<Direction> = orbits.iter().map(|orbit| nside.centre(orbit[0])).collect();
        // Γ is symmetric, so each orbit meets only itself and the later ones.
        let mut sums = vec![OrbitSums::default(); orbits.len() * (orbits.len() + 1) / 2];
        let mut rest = &mut sums[..];
        let mut rows: Vec<_> = (1..=orbits.len()).rev().filter_map(|len| rest.split_off_mut(..len)).collect();
        match precision {
            // A cubic cell of single numbers is one line of the cache.
            Precision::Single => add_all::<f32, 4>(&budget, FREE_CUBIC_CELLS, &centres, &mut rows, progress)?,
            // For this tolerance cubic cells are too many for the cache, and terms past six cost more than they save.
            Precision::Double => add_all::<f64, 6>(&budget, 1, &centres, &mut rows, progress)?,
        }
        Ok(Self { precision, ..Self::from_blocks(nside, parity_blocks(nside, budget.total, &orbits, &rows)) })
    }
}

fn add_all<N: Widest, const TERMS: usize>(
    budget: &ErrorBudget,
    fewest_cells: usize,
    centres: &[Direction],
    rows: &mut [&mut [OrbitSums]],
    progress: Progress,
) -> Result<()> {
    let steps = progress.start(Stage::FisherMatrix, budget.pairs.len() * PROGRESS_STEPS_PER_PAIR as usize)?;
    for day in DelayTables::<TERMS>::for_each_pair(budget, 2, fewest_cells) {
        for (tables, share) in day.batches::<N>() {
            let responses: Vec<Vec<_>> = parallel::map(&tables, |table| {
                centres.iter().map(|&centre| table.pair.response(centre)).collect()
            });
            parallel::map(rows.chunks_mut(ROWS_PER_TASK), |rows| {
                for (tables, responses) in
                    tables.chunks(day.group_size()).zip(responses.chunks(day.group_size()))
                {
                    N::run(AddTables { tables, responses, rows });
                }
            });
            steps.advance((share * PROGRESS_STEPS_PER_PAIR) as usize)?;
        }
    }
    Ok(())
}

struct AddTables<'a, 'b, N, const TERMS: usize> {
    tables: &'a [Table<N, TERMS>],
    /// For each table, the response to each orbit.
    responses: &'a [Vec<OrbitResponse<N>>],
    rows: &'a mut [&'b mut [OrbitSums]],
}

impl<N: Number, const TERMS: usize> Kernel<N> for AddTables<'_, '_, N, TERMS> {
    /// The tables are summed in their own precision, and then added to the rows in double precision.
    #[inline(always)]
    fn run_with<V: Vector<Number = N>>(self, zero: V) {
        let mut group_sums: Vec<_> =
            self.rows.iter().map(|row| vec![[zero; 2]; row.len() * 4 / V::QUADS]).collect();
        for (table, responses) in self.tables.iter().zip(self.responses) {
            for (row, sums) in self.rows.iter().zip(&mut group_sums) {
                add_row(zero, table, &responses[responses.len() - row.len()..], sums);
            }
        }
        for (row, sums) in self.rows.iter_mut().zip(&group_sums) {
            for (totals, [near, far]) in row.as_flattened_mut().chunks_exact_mut(V::QUADS).zip(sums) {
                for (total, (near, far)) in totals.iter_mut().zip(near.quads().iter().zip(far.quads())) {
                    for lane in 0..4 {
                        total[0][lane] += near[lane].into();
                        total[1][lane] += far[lane].into();
                    }
                }
            }
        }
    }
}

/// Adds one table's terms between the first of `responses` and each of them. The quads of `sums` go through the
/// four values of `ahead` for one orbit after another.
#[inline(always)]
fn add_row<V: Vector, const TERMS: usize>(
    zero: V,
    table: &Table<V::Number, TERMS>,
    responses: &[OrbitResponse<V::Number>],
    sums: &mut [[V; 2]],
) {
    let vectors_per_orbit = 4 / V::QUADS;
    let mut own = [(zero, zero); 4];
    for (index, own) in own[..vectors_per_orbit].iter_mut().enumerate() {
        let ahead = |quad: Quad<V::Number>, place: usize| {
            std::array::from_fn(|lane| quad[(lane + index * V::QUADS + place) % 4])
        };
        *own = (
            zero.with_quads(|place| ahead(responses[0].amplitudes, place)),
            zero.with_quads(|place| ahead(responses[0].delays, place)),
        );
    }
    let mut planned = [Lookups::new(zero, [zero; 2]); LOOKUPS_PER_PASS];
    // Finding the cells in a pass of its own frees the reads from waiting for it.
    for (sums, others) in
        sums.chunks_mut(LOOKUPS_PER_PASS).zip(responses.chunks(LOOKUPS_PER_PASS / vectors_per_orbit))
    {
        for (planned, other) in planned.chunks_exact_mut(vectors_per_orbit).zip(others) {
            let (amplitudes, delays) = (zero.repeat(other.amplitudes), zero.repeat(other.delays));
            for (lookups, &(own_amplitudes, own_delays)) in planned.iter_mut().zip(&own) {
                *lookups =
                    Lookups::new(own_amplitudes * amplitudes, [own_delays - delays, own_delays + delays]);
            }
        }
        for (sums, lookups) in sums.iter_mut().zip(&planned) {
            table.add(lookups, sums);
        }
    }
}

/// Γ_pq ± Γ_p,−q for p and q in the first half of the sky, from sums in units of `unit`.
fn parity_blocks(nside: Nside, unit: f64, orbits: &[Orbit], rows: &[&mut [OrbitSums]]) -> Vec<Mat<f64>> {
    let half = nside.pixels() / 2;
    let mut places = vec![(0, 0); half];
    for (index, orbit) in orbits.iter().enumerate() {
        // The second half of the equator is the antipode of the first.
        for (turns, &pixel) in orbit.iter().enumerate().filter(|&(_, &pixel)| pixel < half) {
            places[pixel] = (index, turns);
        }
    }
    let scale = unit * nside.pixel_area().powi(2);
    parallel::map([1.0, -1.0], |sign| {
        Mat::from_fn(half, half, |p, q| {
            let ((first, own_lane), (second, lane)) = (places[p].min(places[q]), places[p].max(places[q]));
            let [same_side, far_side] = &rows[first][second - first][(own_lane + 4 - lane) % 4];
            scale * (same_side[lane] + sign * far_side[lane])
        })
    })
}
