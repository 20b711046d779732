//! The positions and powers of point sources, fitted together.

use std::f64::consts::{PI, TAU};

use faer::Mat;
use nalgebra::{Matrix2, Matrix3};

use super::{Chart, Cholesky, NormalEquations, dot};
use crate::Result;
use crate::sky::Direction;

const MAX_STEPS: usize = 60;
/// A step that would lower χ² by less than this moves no parameter by more than a hundredth of its σ.
const SMALLEST_GAIN: f64 = 1e-4;
const COMPANION_BEARINGS: usize = 5;
const FIRST_DAMPING: f64 = 1e-5;
/// Added to the diagonal, as a share of it, so that rounding cannot make the matrix indefinite.
const LEAST_DAMPING: f64 = 1e-11;

/// Sources at some directions, with the positive powers that fit best there.
pub(crate) struct PointFit {
    pub(crate) directions: Vec<Direction>,
    pub(crate) powers: Vec<f64>,
    /// How far they lower χ².
    pub(crate) gain: f64,
    equations: NormalEquations,
}

/// The uncertainty of one source, with every other parameter free.
pub(crate) struct PointErrors {
    pub(crate) power_sigma: f64,
    /// The power over its noise when the source's own position is held.
    pub(crate) snr: f64,
    /// The covariance of its offsets east and north, in square radians.
    pub(crate) position: Matrix2<f64>,
}

type Equations<'a> = &'a dyn Fn(&[Direction]) -> Result<NormalEquations>;

impl PointFit {
    /// No sources.
    pub(crate) fn empty() -> Self {
        let equations = NormalEquations::zeros(0);
        Self { directions: Vec::new(), powers: Vec::new(), gain: 0.0, equations }
    }

    /// The best fit near these directions, which may need fewer sources, to within `slack` in χ².
    pub(crate) fn near(directions: Vec<Direction>, slack: f64, equations: Equations) -> Result<Self> {
        Self::at(directions, equations)?.refined(slack, equations)
    }

    /// By Levenberg and Marquardt's method.
    pub(crate) fn refined(mut self, slack: f64, equations: Equations) -> Result<Self> {
        let mut damping = FIRST_DAMPING;
        for _ in 0..MAX_STEPS {
            let Some((offsets, promised)) = self.step(damping) else { break };
            if promised < slack.max(SMALLEST_GAIN) {
                break;
            }
            let moved = |stride: f64| {
                let each = |(&from, offset): (&Direction, &[f64; 2])| {
                    Chart::about(from).at(offset.map(|part| stride * part))
                };
                Self::at(self.directions.iter().zip(&offsets).map(each).collect(), equations)
            };
            let mut best = moved(1.0)?;
            let kept_promise = (best.gain - self.gain) / promised;
            // A peak that is broader than a point's curves less than the Fisher matrix says, by this much.
            if kept_promise > 1.4 {
                let further = moved((2.0 - kept_promise).max(0.05).recip())?;
                best = if further.gain > best.gain { further } else { best };
            }
            damping = match kept_promise {
                0.75.. => (0.03 * damping).max(LEAST_DAMPING),
                0.25.. => damping,
                _ => (10.0 * damping).max(1e-4),
            };
            if kept_promise > 0.0 {
                self = best;
            }
        }
        Ok(self)
    }

    /// Where, one `beam` width from some source, a further one would gain most. Two sources that pass for one
    /// leave only a low peak in the residual, because the one moves to take up most of the other.
    pub(crate) fn best_companion(&self, beam: f64, equations: Equations) -> Result<Option<Direction>> {
        let Some(own) = self.damped(LEAST_DAMPING) else { return Ok(None) };
        let (size, mut best) = (3 * self.powers.len(), (0.0, None));
        for &direction in &self.directions {
            let bearings =
                (0..COMPANION_BEARINGS).map(|index| TAU * index as f64 / COMPANION_BEARINGS as f64);
            let ring: Vec<_> = bearings
                .map(|bearing| Chart::about(direction).at([beam * bearing.sin(), beam * bearing.cos()]))
                .collect();
            let NormalEquations { fisher, dirty, .. } = equations(&[&self.directions[..], &ring].concat())?;
            for (row, &place) in (size..).step_by(3).zip(&ring) {
                let shared = &fisher.col_as_slice(row)[..size];
                let model: f64 =
                    shared.iter().step_by(3).zip(&self.powers).map(|(element, power)| element * power).sum();
                let snr =
                    (dirty[row] - model) / (fisher[(row, row)] - dot(shared, &own.solve(shared))).sqrt();
                if snr > best.0 {
                    best = (snr, Some(place));
                }
            }
        }
        Ok(best.1)
    }

    /// Leaves out, one at a time, any source that wants no power or that sits on another.
    fn at(mut directions: Vec<Direction>, equations: Equations) -> Result<Self> {
        while !directions.is_empty() {
            let (equations, count) = (equations(&directions)?, directions.len());
            let dirty: Vec<f64> = equations.dirty.iter().step_by(3).copied().collect();
            let fisher = Mat::from_fn(count, count, |row, column| equations.fisher[(3 * row, 3 * column)]);
            let powers = Cholesky::new(fisher).map(|fisher| fisher.solve(&dirty));
            match powers {
                Some(powers) if powers.iter().all(|&power| power > 0.0) => {
                    return Ok(Self { directions, gain: dot(&powers, &dirty), powers, equations });
                }
                Some(powers) => directions
                    .remove((0..count).min_by(|&a, &b| powers[a].total_cmp(&powers[b])).unwrap_or(0)),
                None => directions.remove(count - 1),
            };
        }
        Ok(Self::empty())
    }

    /// How far the linearised problem moves each source, and the gain that it promises.
    fn step(&self, damping: f64) -> Option<(Vec<[f64; 2]>, f64)> {
        let NormalEquations { fisher, dirty, .. } = &self.equations;
        let model = |row: usize| {
            (0..)
                .step_by(3)
                .zip(&self.powers)
                .map(|(column, power)| fisher[(row, column)] * power)
                .sum::<f64>()
        };
        let residual: Vec<f64> = dirty.iter().enumerate().map(|(row, dirty)| dirty - model(row)).collect();
        let step = self.damped(damping)?.solve(&residual);
        let bend: f64 =
            (0..step.len()).map(|column| step[column] * dot(fisher.col_as_slice(column), &step)).sum();
        let offsets = self
            .powers
            .iter()
            .zip(step.as_chunks().0)
            .map(|(power, [_, east, north])| [east / power, north / power]);
        Some((offsets.collect(), 2.0 * dot(&step, &residual) - bend))
    }

    /// The Fisher matrix with each position held back: by `damping`, and by a prior as wide as the sky, which
    /// matters where the data fix only a ring.
    fn damped(&self, damping: f64) -> Option<Cholesky> {
        let mut fisher = self.equations.fisher.clone();
        for (first, power) in (0..).step_by(3).zip(&self.powers) {
            let [east, north] = [first + 1, first + 2].map(|axis| (axis, axis));
            let added = damping * fisher[east].max(fisher[north]) + (PI * power).powi(-2);
            fisher[east] += added;
            fisher[north] += added;
            fisher[(first, first)] *= 1.0 + LEAST_DAMPING;
        }
        Cholesky::new(fisher)
    }

    /// What the sources take from the SNR of an isotropic sky, and the variance that their errors add to it.
    pub(crate) fn isotropic_share(&self) -> Option<[f64; 2]> {
        let row = &self.equations.isotropic;
        let taken = row.iter().step_by(3).zip(&self.powers).map(|(part, power)| part * power).sum();
        Some([taken, dot(row, &self.damped(LEAST_DAMPING)?.solve(row))])
    }

    /// For each source; nothing if the data cannot tell them apart.
    pub(crate) fn errors(&self) -> Option<Vec<PointErrors>> {
        let covariance = self.damped(LEAST_DAMPING)?.inverse();
        let of_source = |(first, &power): (usize, &f64)| {
            let own =
                Matrix3::from_fn(|row, column| covariance[(first + row, first + column)] / power / power);
            let (position, shared) =
                (own.fixed_view::<2, 2>(1, 1).into_owned(), own.fixed_view::<2, 1>(1, 0));
            let held = own[(0, 0)] - shared.dot(&(position.try_inverse()? * shared));
            (held > 0.0).then(|| PointErrors {
                power_sigma: power * own[(0, 0)].sqrt(),
                snr: held.sqrt().recip(),
                position,
            })
        };
        (0..).step_by(3).zip(&self.powers).map(of_source).collect()
    }
}
