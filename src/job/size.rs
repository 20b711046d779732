//! How much memory a job takes, known before the long work starts.

use super::edges::{Band, widest};
use super::observations::Observations;
use super::{Job, JobKind, Options};
use crate::error::ensure_setting;
use crate::estimate::band_nside;
use crate::formats::inputs::DataSet;
use crate::sky::Nside;
use crate::{Error, Progress, Result, parallel};

/// A report holds all its maps, and any Fisher matrices, until it is written.
const MAX_REPORT_BYTES: f64 = 8e9;

impl Job {
    /// About the most memory that the job takes, in bytes. It is refused if that is over `available`, or if its
    /// results are past the limit. Only for bands that are too large at the finest nside are any weights read.
    #[doc(hidden)]
    pub fn check_size(
        &self,
        sets: &[DataSet],
        options: Options,
        available: Option<u64>,
        progress: Progress,
    ) -> Result<u64> {
        let count = match (self.kind(), &self.bands) {
            (JobKind::Maps, Some(bands)) => bands.count.max(bands.edges.len().saturating_sub(1)),
            (JobKind::Maps, None) => self.alphas.len(),
            (JobKind::Forecast, _) => 1,
            (JobKind::Isotropic | JobKind::Fit | JobKind::Target, _) => return Ok(0),
        };
        let check = |nsides: &[Nside]| {
            let needed = self.report_bytes(nsides, options)? + self.working_bytes(nsides);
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
        match check(&vec![self.nside; count]) {
            Err(_) if self.bands.as_ref().is_some_and(|bands| !bands.fixed_nside) => {
                check(&self.band_nsides(sets, progress)?)
            }
            outcome => outcome,
        }
    }

    /// The size of a report with maps of these resolutions, which is checked against the limit.
    pub(super) fn report_bytes(&self, nsides: &[Nside], options: Options) -> Result<f64> {
        let values = |nside: &Nside| {
            let pixels = nside.pixels() as f64;
            pixels * (4.0 + if options.keep_fisher && !self.radiometer_only { pixels / 2.0 } else { 0.0 })
        };
        let bytes = 8.0 * nsides.iter().map(values).sum::<f64>();
        ensure_setting!(
            bytes <= MAX_REPORT_BYTES,
            "{} maps would take {:.0} GB of memory, past the limit of {} GB; make fewer or coarser ones at a time",
            nsides.len(),
            1e-9 * bytes,
            1e-9 * MAX_REPORT_BYTES
        );
        Ok(bytes)
    }

    /// What the finest map takes while it is made. The counts are those of docs/performance.md, rounded down.
    fn working_bytes(&self, nsides: &[Nside]) -> f64 {
        let fit = self.sky_fit.clone().unwrap_or_default();
        let finest = nsides.iter().copied().max().filter(|_| !fit.joint).unwrap_or(self.nside);
        let pixels = finest.pixels() as f64;
        if self.radiometer_only {
            return 8.0 * 4.0 * pixels;
        }
        // Each of Γ's two parity blocks takes four times its size to solve. One thread solves them in turn.
        let solving = if parallel::threads() > 1 { 8.0 } else { 5.0 };
        let separating = if fit.separate { 3.0 * (self.alphas.len() as f64).powi(2) - 2.0 } else { 0.0 };
        8.0 * (pixels / 2.0).powi(2) * (solving + separating)
    }

    /// The resolution of each band, which follows from its edges.
    fn band_nsides(&self, sets: &[DataSet], progress: Progress) -> Result<Vec<Nside>> {
        let mut job = self.clone();
        let (edges, covered_hz) = if sets.is_empty() {
            let observations = match (&self.simulation, self.example) {
                (Some(simulation), _) => Observations::Simulated(simulation.pairs(self)?.into()),
                (None, example) => {
                    let digest = example.map(|example| job.example_digest(example)).transpose()?;
                    Observations::Digests(digest.into_iter().map(Into::into).collect())
                }
            };
            (observations.edges(&job)?.0, observations.covered_hz())
        } else {
            let (plans, _) = job.plans(sets)?;
            let covered_hz =
                widest(sets.iter().map(|set| [set.settings.grid.first_hz, set.settings.grid.last_hz()]));
            (job.edges_with(&job.inner_edges(sets, &plans, progress)?, covered_hz)?, covered_hz)
        };
        let nside = |band: Band| {
            band_nside([band.low_hz.max(covered_hz[0]), band.high_hz.min(covered_hz[1])], self.nside)
        };
        Band::between(&edges).map(nside).collect()
    }
}
