//! Fitting a power law for each spectral index.

use super::report::{IsotropicFit, IsotropicReport};
use crate::Result;
use crate::data::published::PublishedLimit;
use crate::estimate::SkyByDeclination;
use crate::source::{Combined, Resolved};
use crate::spec::{Job, NotchChoice, SpectrumSource};

const SHOWN_BANDS: usize = 30;

/// The settings that the fit uses, which a job for maps can lend too.
pub(crate) fn own_settings(job: &Job) -> Job {
    let Job { alphas, f_min, f_max, f_ref, hubble, notch, spectra, by_declination, .. } = job.clone();
    let [f_min, f_max] = if job.edges().is_empty() { [f_min, f_max] } else { job.range_hz().map(Some) };
    Job { alphas, f_min, f_max, f_ref, hubble, notch, spectra, by_declination, ..Job::default() }
}

pub(crate) fn run(Resolved { job, notes, data }: Resolved<Combined>) -> Result<IsotropicReport> {
    let (Combined { data, range_hz: [f_min, f_max], day_averages }, Job { f_ref, hubble, .. }) = (data, &job);
    let fit = |&alpha: &f64| Ok(IsotropicFit { alpha, omega: data.fit_power_law(alpha, *f_ref)? });
    Ok(IsotropicReport {
        inputs: job.spectra.iter().map(|source| SpectrumSource { path: None, ..source.clone() }).collect(),
        f_min,
        f_max,
        f_ref: *f_ref,
        hubble: *hubble,
        notches: if let NotchChoice::Intervals(notches) = &job.notch { Some(notches.clone()) } else { None },
        notes,
        isotropic: job.alphas.iter().map(fit).collect::<Result<_>>()?,
        spectrum: data.banded(SHOWN_BANDS),
        declination: if job.by_declination {
            SkyByDeclination::of(&day_averages, &job.alphas, *f_ref)?
        } else {
            Vec::new()
        },
        published_limits: if job.spectra.iter().any(|source| source.built_in.is_some()) {
            PublishedLimit::ALL.to_vec()
        } else {
            Vec::new()
        },
        job,
    })
}
