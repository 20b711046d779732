//! What goes into resolving a job's data, and what comes out.

use super::spectrum_input::SpectrumInput;
use crate::formats::inputs::DataSet;
use crate::spec::Job;

/// A job's files, opened. A simulation, an example and built-in spectra need none.
#[derive(Clone, Copy, Default)]
pub struct Given<'a> {
    /// Folded files or digests.
    pub sets: &'a [DataSet],
    /// Measured spectra.
    pub spectra: &'a [SpectrumInput],
}

/// Data that are ready for an analysis.
pub(crate) struct Resolved<T> {
    /// The job as it will be recorded.
    pub(crate) job: Job,
    /// What was assumed, moved or found suspect.
    pub(crate) notes: Vec<String>,
    pub(crate) data: T,
}

impl<T> Resolved<T> {
    /// Records the range that the data cover as the job's.
    pub(crate) fn covering(mut self, range_hz: [f64; 2]) -> Self {
        set_edges(&mut self.job, &range_hz);
        self
    }
}

/// Records where the range and the bands begin and end.
pub(super) fn set_edges(job: &mut Job, edges: &[f64]) {
    (job.f_min, job.f_max) = (edges.first().copied(), edges.last().copied());
    if let Some(bands) = &mut job.bands {
        (bands.count, bands.edges) = (edges.len() - 1, edges.to_vec());
    }
}
