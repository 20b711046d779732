//! Sums with one pixel in them: the dirty map and the diagonal of the Fisher matrix.

use faer::Mat;

use super::lookup::{Lookups, Table};
use super::quarters::{OrbitResponse, TurnedPair, northern_orbits};
use super::tables::{AMPLITUDE_HARMONICS, DelayTables, ErrorBudget, FINE_TOLERANCE};
use super::times::TimeGrid;
use super::vector::{Kernel, Quad, Vector, Widest};
use crate::data::NodeValues;
use crate::detector::isotropic_response;
use crate::sky::{Direction, Nside, SkyMap};
use crate::{Progress, Result, Stage, parallel};

/// More terms than for the Fisher matrix: here making the tables costs more than reading them.
const TERMS: usize = 10;
const ORBITS_PER_TASK: usize = 128;

/// Summed weights outside this range overflow or vanish further on.
pub(crate) const USABLE_WEIGHTS: std::ops::Range<f64> = 1e-250..1e280;

/// The sums for one orbit and for its antipodes.
struct OrbitSums {
    centre: Direction,
    sides: [Quad; 2],
}

/// The dirty map X_p = ΔΩ Σ_tf W H Re(γ_p* C) (eqs. 26 and 28 of the paper), from each data set's W·C·H.
pub(crate) fn dirty_map(data: &[NodeValues], nside: Nside, progress: Progress) -> Result<SkyMap> {
    let budget = ErrorBudget::new(data, FINE_TOLERANCE);
    let steps = progress.start(Stage::DirtyMap, budget.pairs.len())?;
    sum_over_orbits(nside, budget.total * nside.pixel_area(), |sums| {
        for day in DelayTables::<TERMS>::for_each_pair(&budget, 1, 1) {
            for (tables, _) in day.batches() {
                parallel::map(sums.chunks_mut(ORBITS_PER_TASK), |sums| {
                    f64::run(AddTables { tables: &tables, origin: day.origin, sums });
                });
                steps.advance(0)?;
            }
            steps.advance(1)?;
        }
        Ok(())
    })
}

/// Γ_pp = ΔΩ² Σ_tf W H² A_p², from each data set's W·H².
pub(crate) fn fisher_diagonal(weights: &[NodeValues], nside: Nside) -> Result<SkyMap> {
    sum_over_orbits(nside, nside.pixel_area().powi(2), |sums| {
        for sets in ErrorBudget::new(weights, FINE_TOLERANCE).pairs.into_iter().map(|each| each.sets) {
            let times = TimeGrid::new(&sets, 2 * AMPLITUDE_HARMONICS);
            let totals = parallel::map(&sets, |set| set.sum_by_time()).concat();
            let totals = times.spread(&sets, Mat::from_fn(totals.len(), 1, |row, _| totals[row]).as_ref());
            for (&angle, &totals) in times.angles.iter().zip(totals.col_as_slice(0).as_chunks().0) {
                let pair = TurnedPair::new(sets[0].pair, angle, 0.0);
                parallel::map(sums.chunks_mut(ORBITS_PER_TASK), |sums| {
                    f64::run(AddSquares { pair: &pair, totals, sums });
                });
            }
        }
        Ok(())
    })
}

/// Each data set's W·C·H projected on an isotropic sky with ∫P dΘ = 1.
pub(crate) fn isotropic_projection(data: &[NodeValues]) -> f64 {
    data.iter().map(|set| set.sum_against(|f| isotropic_response(set.pair, f))).sum()
}

/// The Fisher matrix's element between that sky and itself, from each data set's W·H² times a `factor`.
pub(crate) fn isotropic_overlap(weights: &[NodeValues], factor: fn(f64) -> f64) -> f64 {
    weights.iter().map(|set| set.sum_against(|f| factor(f) * isotropic_response(set.pair, f).powi(2))).sum()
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
    tables: &'a [Table<f64, TERMS>],
    origin: f64,
    sums: &'a mut [OrbitSums],
}

impl Kernel<f64> for AddTables<'_> {
    #[inline(always)]
    fn run_with<V: Vector<Number = f64>>(self, zero: V) {
        let origin = zero.repeat([self.origin; 4]);
        for table in self.tables {
            for OrbitSums { centre, sides } in self.sums.iter_mut() {
                let OrbitResponse { amplitudes, delays } = table.pair.response(*centre);
                let (delays, mut sums) =
                    (zero.repeat(delays), [zero.repeat(sides[0]), zero.repeat(sides[1])]);
                table.add(
                    &Lookups::new(zero.repeat(amplitudes), [origin + delays, origin - delays]),
                    &mut sums,
                );
                *sides = [sums[0].quads()[0], sums[1].quads()[0]];
            }
        }
    }
}

struct AddSquares<'a> {
    pair: &'a TurnedPair,
    totals: Quad,
    sums: &'a mut [OrbitSums],
}

impl Kernel<f64> for AddSquares<'_> {
    #[inline(always)]
    fn run_with<V: Vector<Number = f64>>(self, zero: V) {
        for OrbitSums { centre, sides } in self.sums {
            let (amplitudes, mut sum) =
                (zero.repeat(self.pair.response(*centre).amplitudes), zero.repeat(sides[0]));
            for turns in 0..4 {
                sum = zero
                    .repeat(self.totals)
                    .turned(turns)
                    .mul_add((amplitudes * amplitudes).spread(turns), sum);
            }
            *sides = [sum.quads()[0]; 2];
        }
    }
}
