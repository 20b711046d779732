//! Running a search toward targets.

use crate::data::FrequencyGrid;
use crate::estimate::narrowband::{Narrowband, Radiometer, TargetSpectrum, Trials};
use crate::output::Outcome;
use crate::sky::{Direction, Frame};
use crate::source::Resolved;
use crate::spec::Job;
use crate::{Error, Result};

/// An empty sum toward the job's directions.
pub(crate) fn radiometer(job: &Job, grid: FrequencyGrid) -> Radiometer {
    let targets = job.target.iter().flat_map(|search| &search.directions);
    Radiometer::new(
        grid,
        targets.map(|target| Direction::from_degrees(Frame::Equatorial, target.ra, target.dec)).collect(),
    )
}

pub(crate) fn run(
    Resolved { job, mut notes, data: radiometer }: Resolved<Radiometer>,
) -> Result<Outcome<Narrowband>> {
    let search = job.target.clone().unwrap_or_default();
    let spectra = radiometer.spectra(search.window_bins);
    let trials = spectra.iter().map(Vec::len).sum::<usize>();
    let (window_hz, step_hz) = (search.window_bins as f64 * radiometer.step_hz(), radiometer.step_hz());
    let test = Trials::new(trials.max(1), search.false_alarm);
    let searched = search.directions.iter().zip(spectra).map(|(target, bins)| {
        test.search((&target.name, target.ra, target.dec), bins, window_hz - 0.5 * step_hz)
    });
    let targets = searched.collect::<Option<Vec<_>>>().ok_or_else(|| {
        Error::Data(match search.window_bins {
            1 => "there are no data to search: every bin has zero weight or is notched".into(),
            window => {
                format!("no {window} bins in a row have data; choose a narrower window or a wider range")
            }
        })
    })?;
    if job.simulation.as_ref().is_none_or(|simulation| simulation.noise) {
        notes.extend(targets.iter().filter_map(|target| spread_warning(target, search.window_bins)));
    }
    Ok(Outcome::new(job, notes, Narrowband { window_hz, trials, snr_threshold: test.threshold, targets }))
}

fn spread_warning(target: &TargetSpectrum, window_bins: usize) -> Option<String> {
    // The median absolute value of N normals has the relative error 1.17/√N.
    let error = 1.17 * (window_bins as f64 / target.bins.len() as f64).sqrt();
    let TargetSpectrum { name, snr_spread, .. } = target;
    ((snr_spread - 1.0).abs() > f64::max(0.05, 5.0 * error)).then(|| {
        format!(
            "{name}: the SNR spreads by {snr_spread:.2}, not by 1 as the stated noise would, so its p-values and \
             limits are off"
        )
    })
}
