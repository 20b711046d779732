//! Fitting models of the spectrum Ω(f).
//!
//! ```
//! use skyhum::data::published::PublishedSpectrum;
//! use skyhum::estimate::spectral_fit::Model;
//! use skyhum::job::{Job, fit::Fit, isotropic::SpectrumInput};
//!
//! let mut fit = Fit::default();
//! fit.models = vec![Model::CompactBinaries];
//! let mut job = Job::default();
//! job.fit = Some(fit);
//!
//! let spectrum = SpectrumInput::built_in(PublishedSpectrum::O1ToO3);
//! let outcome = job.run_fit(&[], &[spectrum], skyhum::Progress::NONE)?;
//! assert!(outcome.results.models[0].limits.log_uniform < 1e-8);
//! # Ok::<(), skyhum::Error>(())
//! ```

use crate::analyses::fit::{of_observed, of_spectra};
use crate::error::ensure_setting;
#[doc(inline)]
pub use crate::estimate::spectral_fit::Fit;
use crate::estimate::spectral_fit::SpectralFit;
use crate::formats::inputs::DataSet;
use crate::output::Outcome;
use crate::source::{Given, SpectrumInput, combine_spectra, observe_in_bands};
use crate::spec::{CheckedJob, Job, JobKind};
use crate::{Progress, Result};

impl Job {
    /// Fits the models of the job's `fit` to the isotropic spectrum of its data: folded files or digests in `sets`,
    /// or published `spectra`. A simulation, an example and built-in spectra that the job names need neither.
    pub fn run_fit(
        &self,
        sets: &[DataSet],
        spectra: &[SpectrumInput],
        progress: Progress,
    ) -> Result<Outcome<SpectralFit>> {
        run(&CheckedJob::of_kind(self, JobKind::Fit)?, Given { sets, spectra }, progress)
    }
}

pub(super) fn run(
    job: &CheckedJob,
    Given { sets, spectra }: Given,
    progress: Progress,
) -> Result<Outcome<SpectralFit>> {
    if spectra.is_empty() && job.spectra.is_empty() {
        return of_observed(observe_in_bands(job, sets, progress)?, progress);
    }
    ensure_setting!(sets.is_empty(), "a fit takes folded data or published spectra, not both");
    of_spectra(combine_spectra(job, spectra)?, progress)
}
