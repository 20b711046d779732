//! How much memory a job takes, known before the long work starts.

use super::options::Options;
use super::run::report_bytes;
use crate::data::Band;
use crate::estimate::band_nside;
use crate::formats::inputs::DataSet;
use crate::sky::Nside;
use crate::spec::{Bands, Job, JobKind};
use crate::{Error, Progress, Result, parallel};

/// About the most memory that the job takes, in bytes. It is refused if that is over `available`, or if its
/// results are past the limit. Only for bands that are too large at the finest nside are any weights read.
pub(crate) fn check_size(
    job: &Job,
    sets: &[DataSet],
    options: Options,
    available: Option<u64>,
    progress: Progress,
) -> Result<u64> {
    let count = match (job.kind(), &job.bands) {
        (JobKind::Maps, bands) => bands.as_ref().map_or(job.alphas.len(), Bands::len),
        _ if job.has_fisher_matrix() => 1,
        _ => return Ok(0),
    };
    let check = |nsides: &[Nside]| {
        let needed = report_bytes(job, nsides, options)? + working_bytes(job, nsides);
        match available.map(|bytes| bytes as f64).filter(|&bytes| bytes < needed) {
            None => Ok(needed as u64),
            Some(available) => Err(Error::Data(format!(
                "this job needs about {:.1} GB of memory, and {:.1} GB is allowed here; allow more, or choose a \
                 lower nside",
                1e-9 * needed,
                1e-9 * available
            ))),
        }
    };
    match check(&vec![job.nside; count]) {
        Err(_) if job.bands.as_ref().is_some_and(|bands| !bands.fixed_nside) => {
            let (edges, [first, last]) = crate::source::band_edges(job, sets, progress)?;
            let nside = |band: Band| band_nside([band.low_hz.max(first), band.high_hz.min(last)], job.nside);
            check(&Band::between(&edges).map(nside).collect::<Result<Vec<_>>>()?)
        }
        outcome => outcome,
    }
}

/// What the finest map takes while it is made. The counts are those of docs/performance.md, rounded down.
fn working_bytes(job: &Job, nsides: &[Nside]) -> f64 {
    let fit = job.sky_fit.clone().unwrap_or_default();
    let finest = nsides.iter().copied().max().filter(|_| !fit.joint).unwrap_or(job.nside);
    let pixels = finest.pixels() as f64;
    if job.radiometer_only {
        return 8.0 * 4.0 * pixels;
    }
    // Each of Γ's two parity blocks takes four times its size to solve. One thread solves them in turn.
    let solving = if parallel::threads() > 1 { 8.0 } else { 5.0 };
    let separating = if fit.separate { 3.0 * (job.alphas.len() as f64).powi(2) - 2.0 } else { 0.0 };
    8.0 * (pixels / 2.0).powi(2) * (solving + separating)
}
