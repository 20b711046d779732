//! Sums with one pixel in them: the dirty map and the diagonal of the Fisher matrix.

use faer::Mat;

use super::lookup::{Lookups, Table};
use super::quarters::{Kernel, Lanes, Quad, TurnedPair, each_turn, northern_orbits};
use super::tables::{AMPLITUDE_HARMONICS, DelayTables, by_pair};
use super::times::TimeGrid;
use crate::data::Moments;
use crate::sky::{Direction, Nside, SkyMap};
use crate::{Progress, Result, Stage, parallel};

/// More terms than for the Fisher matrix: here making the tables costs more than reading them.
const TERMS: usize = 10;
const ORBITS_PER_TASK: usize = 128;

/// The sums for one orbit and for its antipodes.
struct OrbitSums {
    centre: Direction,
    sides: [Quad; 2],
}

/// The dirty map X_p = ΔΩ Σ_tf W H Re(γ_p* C), from each data set's W·C·H.
pub(crate) fn dirty_map(data: &[Moments], nside: Nside, progress: Progress) -> Result<SkyMap> {
    let steps = progress.start(Stage::DirtyMap, by_pair(data).len())?;
    sum_over_orbits(nside, nside.pixel_area(), |sums| {
        for day in DelayTables::<TERMS>::for_each_pair(data, 1) {
            for (tables, _) in day.batches() {
                parallel::map(sums.chunks_mut(ORBITS_PER_TASK), |sums| {
                    AddTables { tables: &tables, origin: day.origin, sums }.run();
                });
                steps.advance(0)?;
            }
            steps.advance(1)?;
        }
        Ok(())
    })
}

/// Γ_pp = ΔΩ² Σ_tf W H² A_p², from each data set's W·H².
pub(crate) fn fisher_diagonal(weights: &[Moments], nside: Nside) -> Result<SkyMap> {
    sum_over_orbits(nside, nside.pixel_area().powi(2), |sums| {
        for sets in by_pair(weights) {
            let times = TimeGrid::new(&sets, 2 * AMPLITUDE_HARMONICS);
            let totals: Vec<f64> =
                sets.iter().flat_map(|set| set.real.row_iter().map(|row| row.sum())).collect();
            let totals = times.spread(&sets, Mat::from_fn(totals.len(), 1, |row, _| totals[row]).as_ref());
            for (&angle, &totals) in times.angles.iter().zip(totals.col_as_slice(0).as_chunks().0) {
                let pair = TurnedPair::new(sets[0].pair, angle, 0.0);
                parallel::map(sums.chunks_mut(ORBITS_PER_TASK), |sums| {
                    AddSquares { pair: &pair, totals, sums }.run()
                });
            }
        }
        Ok(())
    })
}

fn sum_over_orbits(
    nside: Nside,
    scale: f64,
    add: impl FnOnce(&mut [OrbitSums]) -> Result<()>,
) -> Result<SkyMap> {
    let orbits = northern_orbits(nside);
    let mut sums: Vec<OrbitSums> = orbits
        .iter()
        .map(|orbit| OrbitSums { centre: nside.centre(orbit[0]), sides: [[0.0; 4]; 2] })
        .collect();
    add(&mut sums)?;
    let mut values = vec![0.0; nside.pixels()];
    for (orbit, sums) in orbits.iter().zip(&sums) {
        for (turns, &pixel) in orbit.iter().enumerate() {
            values[pixel] = scale * sums.sides[0][turns];
            values[nside.antipode(pixel)] = scale * sums.sides[1][turns];
        }
    }
    SkyMap::new(nside, values)
}

struct AddTables<'a> {
    tables: &'a [Table<TERMS>],
    origin: f64,
    sums: &'a mut [OrbitSums],
}

impl Kernel for AddTables<'_> {
    #[inline(always)]
    fn run_with(self, lanes: impl Lanes) {
        for table in self.tables {
            for OrbitSums { centre, sides } in self.sums.iter_mut() {
                let response = table.pair.response(*centre);
                let mut lookups = Lookups::default();
                each_turn(
                    #[inline(always)]
                    |turns| {
                        let delay = response.delays[turns];
                        lookups.set(
                            turns,
                            response.amplitudes[turns],
                            [self.origin + delay, self.origin - delay],
                        );
                    },
                );
                table.add(lanes, &lookups, sides);
            }
        }
    }
}

struct AddSquares<'a> {
    pair: &'a TurnedPair,
    totals: Quad,
    sums: &'a mut [OrbitSums],
}

impl Kernel for AddSquares<'_> {
    #[inline(always)]
    fn run_with(self, lanes: impl Lanes) {
        for OrbitSums { centre, sides } in self.sums {
            for (turns, amplitude) in self.pair.response(*centre).amplitudes.into_iter().enumerate() {
                *sides = [lanes.add_turned(sides[0], self.totals, amplitude * amplitude, turns); 2];
            }
        }
    }
}
