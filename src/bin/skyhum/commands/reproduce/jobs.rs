//! What the paper's simulations and observations share.

use skyhum::job::{Bands, Job};
use skyhum::mapping::Threshold;

/// `job` in adaptive bands, each with a threshold of its own.
pub fn in_bands(job: &Job, count: usize) -> Job {
    let (mut job, mut bands) = (job.clone(), Bands::default());
    bands.count = count;
    (job.bands, job.threshold) = (Some(bands), Threshold::default());
    job
}
