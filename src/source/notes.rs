//! Notes on what a job asks for that its data cannot give.

use crate::data::{FrequencyGrid, widest};
use crate::simulate::Spectrum;
use crate::spec::{Job, NotchChoice};
use crate::wording::with_short_numbers;

/// Notes on the frequencies, the notches and the spectra that reach past data with these bins, or miss them.
pub(super) fn frequency_notes<'a>(
    job: &Job,
    grids: impl IntoIterator<Item = &'a FrequencyGrid>,
) -> Vec<String> {
    let mut grids: Vec<&FrequencyGrid> = grids.into_iter().collect();
    grids.dedup();
    let covered_hz = widest(grids.iter().map(|grid| [grid.first_hz, grid.last_hz()]));
    let step_hz = grids.iter().fold(0.0, |widest, grid| grid.step_hz.max(widest));
    let mut notes = range_notes(job, covered_hz, step_hz);
    let used_hz = job.within(covered_hz);
    if let NotchChoice::Intervals(notches) = &job.notch {
        notes.extend(notches.idle_notes(used_hz, |notch| grids.iter().any(|grid| grid.misses(notch))));
    }
    let spectra = job.simulation.iter().flat_map(|simulation| {
        simulation.spectrum.iter().chain(simulation.extra_skies.iter().map(|extra| &extra.spectrum))
    });
    for spectrum in spectra {
        if let Spectrum::Table { points } = spectrum
            && let [low, high] = points.band_hz()
            && (low > used_hz[0] || high < used_hz[1])
        {
            notes.push(format!("the sky's spectrum runs from {low} to {high} Hz, and has no power beyond"));
        }
    }
    notes
}

/// A note for each end of the job's range that lies more than a bin past the data's.
pub(super) fn range_notes(job: &Job, [first, last]: [f64; 2], step_hz: f64) -> Vec<String> {
    let [low, high] = job.range_hz();
    let is_low_given = job.f_min.is_some() || !job.edges().is_empty();
    let lack = if job.simulation.is_some() { "the network has no sensitivity" } else { "there are no data" };
    let below = (is_low_given && low < first - step_hz)
        .then(|| format!("{lack} below {first} Hz, so the range starts there and not at {low} Hz"));
    let above = (high.is_finite() && high > last + step_hz)
        .then(|| format!("{lack} above {last} Hz, so the range ends there and not at {high} Hz"));
    below.into_iter().chain(above).map(|note| with_short_numbers(&note)).collect()
}
