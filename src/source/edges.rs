//! Choosing the edges of a job's bands.

use super::resolved::set_edges;
use crate::Result;
use crate::data::{Digest, FoldedSettings, snap_to_panels, widest};
use crate::estimate::{MAX_BANDS, adaptive_edges, log_steps};
use crate::number::rounded;
use crate::simulate::Observations;
use crate::spec::{Bands, Job};

/// The default width of a band in ln f. Over it a power law with α = 3 loses 0.1% of its SNR.
const BAND_WIDTH: f64 = 0.05;
/// A narrow range is still cut into this many bands.
const FEWEST_BANDS: usize = 8;

/// Where the job's range and bands begin and end in these data, and a note if an edge had to move.
pub(super) fn edges_in(job: &Job, observations: &Observations) -> Result<(Vec<f64>, Option<String>)> {
    let inner = job
        .adaptive_bands()
        .map(|count| adaptive_edges(observations.weight_spectra(), job.range_hz(), count));
    let mut edges = job.edges_with(&inner.transpose()?.unwrap_or_default(), observations.covered_hz())?;
    let note = match observations {
        Observations::Digests(digests) => snap_to_panels(&mut edges, digests)?,
        Observations::Simulated(_) => None,
    };
    Ok((edges, note))
}

/// Gives a job with no bands narrow ones: the panels of a `digest`, which has no finer, or even steps of ln f.
pub(super) fn choose_bands(
    job: &mut Job,
    settings: &[FoldedSettings],
    digest: Option<&Digest>,
) -> Result<()> {
    if job.bands.is_some() {
        return Ok(());
    }
    let plan = job.plan(None);
    let range_of = |settings: &FoldedSettings| {
        let bins = plan.bins(settings)?;
        Ok([bins.start, bins.end - 1].map(|bin| settings.grid.frequency_hz(bin)))
    };
    let [low, high] = widest(settings.iter().map(range_of).collect::<Result<Vec<_>>>()?);
    let mut inner: Vec<f64> = match digest {
        Some(digest) => {
            let panels = &digest.panels[digest.panels_nearest(plan.bins(&digest.settings)?)];
            let kept = panels.iter().step_by(panels.len().div_ceil(MAX_BANDS).max(1)).skip(1);
            kept.map(|panel| digest.settings.grid.frequency_hz(panel.bins.start)).collect()
        }
        None => {
            let count = (((high / low).ln() / BAND_WIDTH).ceil() as usize).clamp(FEWEST_BANDS, MAX_BANDS);
            // Three digits keep the link short.

            log_steps([low, high], count).take(count).skip(1).map(|hertz| rounded(hertz, 3)).collect()
        }
    };
    inner.retain(|&edge| low < edge && edge < high);
    inner.dedup();
    let edges = job.edges_with(&inner, [low, high])?;
    job.bands = Some(Bands::default());
    set_edges(job, &edges);
    Ok(())
}
