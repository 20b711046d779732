//! The hot loop: Γ_pq = ΔΩ² Σ_t A_p A_q K_t(τ_p − τ_q). `plain_sum.rs` says the same without the speed.

use faer::Mat;

use super::FisherMatrix;
use super::lookup::{Lookups, Table};
use super::quarters::{Kernel, Lanes, Orbit, OrbitResponse, Quad, each_turn, northern_orbits};
use super::tables::{DelayTables, by_pair};
use crate::data::Moments;
use crate::sky::{Direction, Nside};
use crate::{Progress, Result, Stage, parallel};

/// Quintic cells: cubic ones need tables too long for the cache, and more terms cost more than they save.
const TERMS: usize = 6;
/// Rows of sums that stay in the cache while a batch of tables passes over them.
const ROWS_PER_TASK: usize = 4;
const ORBITS_PER_PASS: usize = 8;
const PROGRESS_STEPS_PER_PAIR: f64 = 1000.0;

/// The sums for two orbits. `[ahead][side][lane]` is Γ between pixel `lane` of the first and pixel
/// `lane + ahead` of the second (side 0) or that pixel's antipode (side 1).
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct OrbitSums([[Quad; 2]; 4]);

impl FisherMatrix {
    /// The Fisher matrix of a network, from each data set's W·H².
    pub(crate) fn new(weights: &[Moments], nside: Nside, progress: Progress) -> Result<Self> {
        let steps =
            progress.start(Stage::FisherMatrix, by_pair(weights).len() * PROGRESS_STEPS_PER_PAIR as usize)?;
        let orbits = northern_orbits(nside);
        let centres: Vec<Direction> = orbits.iter().map(|orbit| nside.centre(orbit[0])).collect();
        // Γ is symmetric, so each orbit meets only itself and the later ones.
        let mut rows: Vec<Vec<OrbitSums>> =
            (0..orbits.len()).map(|row| vec![OrbitSums::default(); orbits.len() - row]).collect();
        for day in DelayTables::<TERMS>::for_each_pair(weights, 2) {
            for (tables, share) in day.batches() {
                let responses = parallel::map(&tables, |table| {
                    centres.iter().map(|&centre| table.pair.response(centre)).collect()
                });
                parallel::map(rows.chunks_mut(ROWS_PER_TASK), |rows| {
                    AddTables { tables: &tables, responses: &responses, rows }.run();
                });
                steps.advance((share * PROGRESS_STEPS_PER_PAIR) as usize)?;
            }
        }
        Ok(Self::from_blocks(nside, parity_blocks(nside, &orbits, &rows)))
    }
}

struct AddTables<'a> {
    tables: &'a [Table<TERMS>],
    /// For each table, the response to each orbit.
    responses: &'a [Vec<OrbitResponse>],
    rows: &'a mut [Vec<OrbitSums>],
}

impl Kernel for AddTables<'_> {
    #[inline(always)]
    fn run_with(self, lanes: impl Lanes) {
        let mut planned = [[Lookups::default(); 4]; ORBITS_PER_PASS];
        for (table, responses) in self.tables.iter().zip(self.responses) {
            for row in self.rows.iter_mut() {
                let responses = &responses[responses.len() - row.len()..];
                let own = responses[0];
                // Finding the cells in a pass of its own is vectorised, and frees the reads from waiting for it.
                for (sums, others) in row.chunks_mut(ORBITS_PER_PASS).zip(responses.chunks(ORBITS_PER_PASS)) {
                    for (lookups, other) in planned.iter_mut().zip(others) {
                        each_turn(
                            #[inline(always)]
                            |ahead| lookups[ahead] = plan(&own, other, ahead),
                        );
                    }
                    for (OrbitSums(sums), lookups) in sums.iter_mut().zip(&planned) {
                        for (sums, lookups) in sums.iter_mut().zip(lookups) {
                            table.add(lanes, lookups, sums);
                        }
                    }
                }
            }
        }
    }
}

/// The terms of the four pairs of pixels in which the other is `ahead` turns further along its orbit.
#[inline(always)]
fn plan(own: &OrbitResponse, other: &OrbitResponse, ahead: usize) -> Lookups {
    let mut lookups = Lookups::default();
    each_turn(
        #[inline(always)]
        |turns| {
            let (delay, other_turns) = (own.delays[turns], (turns + ahead) % 4);
            let delays = [delay - other.delays[other_turns], delay + other.delays[other_turns]];
            lookups.set(turns, own.amplitudes[turns] * other.amplitudes[other_turns], delays);
        },
    );
    lookups
}

/// Γ_pq ± Γ_p,−q for p and q in the first half of the sky.
fn parity_blocks(nside: Nside, orbits: &[Orbit], rows: &[Vec<OrbitSums>]) -> Vec<Mat<f64>> {
    let half = nside.pixels() / 2;
    let mut places = vec![(0, 0); half];
    for (index, orbit) in orbits.iter().enumerate() {
        // The second half of the equator is the antipode of the first.
        for (turns, &pixel) in orbit.iter().enumerate().filter(|&(_, &pixel)| pixel < half) {
            places[pixel] = (index, turns);
        }
    }
    let area_squared = nside.pixel_area().powi(2);
    parallel::map([1.0, -1.0], |sign| {
        Mat::from_fn(half, half, |p, q| {
            let ((first, lane), (second, other_lane)) = (places[p].min(places[q]), places[p].max(places[q]));
            let [same_side, far_side] = &rows[first][second - first].0[(other_lane + 4 - lane) % 4];
            area_squared * (same_side[lane] + sign * far_side[lane])
        })
    })
}
