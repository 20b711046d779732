//! Ω from published spectra.
//!
//! ```
//! use skyhum::data::published::PublishedSpectrum;
//! use skyhum::job::{Job, isotropic::SpectrumInput};
//!
//! let report = Job::default().fit_isotropic(&[SpectrumInput::built_in(PublishedSpectrum::O1ToO3)])?;
//! assert!(report.isotropic[0].omega.limits.log_uniform < 1e-8);
//! # Ok::<(), skyhum::Error>(())
//! ```

use crate::Result;
use crate::analyses::isotropic;
pub use crate::analyses::isotropic::{IsotropicFit, IsotropicReport};
pub use crate::formats::pygwb::PygwbSettings;
pub use crate::source::SpectrumInput;
use crate::source::combine_spectra;
pub use crate::spec::SpectrumSource;
use crate::spec::{CheckedJob, Job, JobKind};

impl Job {
    /// Fits a power law for each of the job's `alphas` to `inputs` together, with its frequencies, notches,
    /// reference frequency and H₀. Spectra that hold the same measurements are refused. Built-in
    /// spectra that the job names need not be given.
    pub fn fit_isotropic(&self, inputs: &[SpectrumInput]) -> Result<IsotropicReport> {
        let kind = if self.kind() == JobKind::Maps { JobKind::Maps } else { JobKind::Isotropic };
        run(&CheckedJob::of_kind(self, kind)?, inputs)
    }
}

pub(super) fn run(job: &CheckedJob, inputs: &[SpectrumInput]) -> Result<IsotropicReport> {
    let mut report = isotropic::run(combine_spectra(&isotropic::own_settings(job), inputs)?)?;
    report.notes.extend(job.note_on_unused());
    Ok(report)
}
