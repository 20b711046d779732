//! Jobs from start to end.

mod data;
#[cfg(feature = "hdf5")]
mod declination;
mod faint_skies;
mod paper;
mod radiometer;
#[cfg(feature = "hdf5")]
mod release;
mod sky_fits;
mod spellings;
mod statistics;

use super::{Analysis, Bands, Job, Layer, MapReport, NetworkChoice, Options, Report, Simulation};
use crate::Progress;
use crate::estimate::OmegaEstimate;
use crate::simulate::{PointSource, Sky};
use crate::sky::Nside;

const MAPS_ONLY: Options = Options { statistics: false, keep_fisher: false };

fn nside(side: u32) -> Nside {
    Nside::new(side).unwrap()
}

/// The O3 network looking at `sky`.
fn simulated(sky: Sky, alpha: f64, side: u32) -> Job {
    let simulation = Simulation { sky, ..Simulation::default() };
    Job { simulation: Some(simulation), alphas: vec![alpha], nside: nside(side), ..Job::default() }
}

fn point(ra: f64, dec: f64) -> Sky {
    Sky::Sources { sources: vec![PointSource::new(ra, dec)] }
}

/// The error in units of σ.
fn pull(found: OmegaEstimate, truth: f64) -> f64 {
    (found.estimate - truth) / found.sigma
}

/// The Kolmogorov–Smirnov distance of `values` from the uniform distribution.
fn distance_from_uniform(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let gap = |(rank, value): (usize, &f64)| (value - (rank as f64 + 0.5) / values.len() as f64).abs();
    let distance = values.iter().enumerate().map(gap).fold(0.0, f64::max);
    println!("distance from uniform: {distance:.3}");
    distance
}

impl Job {
    fn with(mut self, change: impl FnOnce(&mut Simulation)) -> Self {
        change(self.simulation.as_mut().unwrap());
        self
    }

    fn up_to(self, f_max: f64) -> Self {
        Self { f_max: Some(f_max), ..self }
    }

    fn loud(self, omega: f64) -> Self {
        self.with(|simulation| simulation.omega = Some(omega))
    }

    fn seeded(&self, seed: u64) -> Self {
        self.clone().with(|simulation| simulation.seed = seed)
    }

    fn seen_by(self, network: &str) -> Self {
        self.with(|simulation| simulation.network = NetworkChoice::Preset(network.into()))
    }

    fn in_bands(self, count: usize) -> Self {
        Self { bands: Some(Bands { count, ..Bands::default() }), ..self }
    }
}

impl Analysis {
    fn maps(&mut self, job: &Job) -> Report {
        self.run(job, &[], MAPS_ONLY, Progress::NONE).unwrap()
    }
}

impl MapReport {
    fn values(&self, layer: Layer) -> &[f64] {
        self.layer(layer).unwrap().values()
    }

    /// The largest difference between two clean maps, in units of σ.
    fn sigmas_from(&self, other: &Self) -> f64 {
        let pixels =
            self.values(Layer::Clean).iter().zip(other.values(Layer::Clean)).zip(self.values(Layer::Sigma));
        pixels.map(|((a, b), sigma)| (a - b).abs() / sigma).max_by(f64::total_cmp).unwrap()
    }
}
