//! Fitting a job's models to its data.

use crate::estimate::log_steps;
use crate::estimate::spectral_fit::{
    Fit, Fitter, MeasuredBand, ModelFit, Parameter, SpectralFit, measure_bands, shown_bands,
};
use crate::output::Outcome;
use crate::simulate::Spectrum;
use crate::source::{BandedData, Combined, Resolved};
use crate::{Progress, Result};

pub(crate) fn of_observed(
    resolved: Resolved<BandedData>,
    progress: Progress,
) -> Result<Outcome<SpectralFit>> {
    let bands = measure_bands(&resolved.scene(progress), &resolved.data.edges, resolved.job.hubble)?;
    of_bands(resolved, &bands, progress)
}

pub(crate) fn of_spectra(resolved: Resolved<Combined>, progress: Progress) -> Result<Outcome<SpectralFit>> {
    let Combined { ref data, range_hz, .. } = resolved.data;
    let bands: Vec<_> =
        data.quadrature().into_iter().filter_map(|bin| MeasuredBand::new(vec![bin])).collect();
    of_bands(resolved.covering(range_hz), &bands, progress)
}

fn of_bands<T>(
    Resolved { job, mut notes, .. }: Resolved<T>,
    bands: &[MeasuredBand],
    progress: Progress,
) -> Result<Outcome<SpectralFit>> {
    let (settings, f_ref) = (&job.fit.clone().unwrap_or_default(), job.f_ref);
    let binaries = &|frequency_hz| Spectrum::CompactBinaries.relative(frequency_hz, f_ref);
    let models = Fitter { bands, settings, f_ref, binaries }.fit(progress)?;
    notes.extend(models.iter().filter_map(|fit| prior_warning(fit, settings)));

    let range_hz = [bands[0].range_hz[0], bands[bands.len() - 1].range_hz[1]];
    let injected = job.simulation.iter().flat_map(|simulation| {
        log_steps(range_hz, 200).map(move |f| [f, simulation.total_omega(f, 0.0, f_ref)])
    });
    let injected = injected.filter(|&[_, omega]| omega > 0.0).collect();
    Ok(Outcome::new(job, notes, SpectralFit { models, bands: shown_bands(bands), injected }))
}

/// A signal that the prior cuts off looks well measured, and is not.
fn prior_warning(fit: &ModelFit, settings: &Fit) -> Option<String> {
    let [least, most] = settings.omega;
    let omega = fit.marginal(Parameter::Omega).filter(|omega| !(least..=most).contains(&omega.best));
    let alpha = fit.marginal(Parameter::Alpha).filter(|alpha| {
        let [low, high] = alpha.interval;
        // Below a break that is near the lowest frequency, α is unmeasured whatever its prior is.
        fit.joint.is_some() && settings.alpha.iter().any(|end| (end - alpha.best).abs() < 0.05 * (high - low))
    });
    let parameter = omega.or(alpha).filter(|_| fit.is_favoured())?.parameter;
    Some(format!("{}: the best {parameter} is at or past the end of its prior; widen its range", fit.model))
}
