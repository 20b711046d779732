//! Jobs from start to end.

mod data;
mod paper;
mod radiometer;
mod sky_fits;
mod spellings;
mod statistics;

use super::{Analysis, Bands, Job, Layer, MapReport, Options, Report, Simulation};
use crate::Progress;
use crate::simulate::Sky;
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

impl Job {
    fn with(mut self, change: impl FnOnce(&mut Simulation)) -> Self {
        change(self.simulation.as_mut().unwrap());
        self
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
