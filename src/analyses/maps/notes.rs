//! What could mislead in a job's maps.

use super::results::MapReport;
use crate::estimate::Peak;
use crate::spec::{Bands, Job};
use crate::wording::listed;

/// A smaller misfit does not show in a map.
const NOTABLE_MISFIT: f64 = 2.0;
/// Noise alone hardly ever makes a peak so high.
pub(super) const CLEAR_SNR: f64 = 5.0;
const MOST_PEAKS: usize = 3;

impl MapReport {
    /// Whether the pixels or the assumed spectrum cannot follow its sky.
    pub(crate) fn has_misfit(&self) -> bool {
        self.power.is_some_and(|power| power.misfit > NOTABLE_MISFIT)
    }
}

/// One note of each kind, however many maps it is about.
pub(super) fn notes_on(maps: &[MapReport], job: &Job) -> impl Iterator<Item = String> {
    let those = |words: &dyn Fn(&MapReport) -> Option<String>| {
        Some(listed(maps.iter().filter_map(words))).filter(|list| !list.is_empty())
    };
    let uneven = those(&|map| map.summary.is_anisotropic().then(|| map.summary.label()));
    let misfit = those(&|map| map.has_misfit().then(|| map.summary.label()));
    let mut buried = maps.iter().filter_map(|map| {
        let (Peak { snr, ra, dec, .. }, label) = (map.buried_peak?, map.summary.label());
        let snr = if snr < 1e3 { format!("{snr:.1}") } else { format!("{snr:.1e}") };
        Some(format!("{snr}σ at RA {ra:.1}°, Dec {dec:+.1}° ({label})"))
    });
    let mut peaks = Vec::from_iter(buried.by_ref().take(MOST_PEAKS));
    peaks.extend(buried.next().map(|_| "higher in further maps too".into()));
    let buried = (!peaks.is_empty()).then(|| listed(peaks));
    let remedy = match &job.bands {
        None => "a finer nside, or another spectral index",
        Some(Bands { alpha: None, .. }) => {
            "a finer nside with --fixed-nside, or allow for a slope inside the bands with --band-alpha fit"
        }
        Some(_) => "a finer nside with --fixed-nside, or more bands",
    };
    let untested = those(&|map| {
        (job.radiometer_only && map.summary.peaks.radiometer.snr >= CLEAR_SNR).then(|| map.summary.label())
    });
    let averaged = those(&|MapReport { summary: map, .. }| {
        let at_f_ref = job
            .simulation
            .as_ref()
            .filter(|_| job.bands.is_none())?
            .total_omega(job.f_ref, map.alpha, job.f_ref);
        ((map.injected?.omega / at_f_ref - 1.0).abs() > 0.01).then(|| map.label())
    });
    let notes = [
untested.map(|maps| format!("a radiometer alone has no test of anisotropy; if the sky is uneven at {maps}, the isotropic fit does not apply there")),
averaged.map(|maps| format!("the simulated sky does not have the spectrum assumed at {maps}, so what was put in is averaged over frequency as that fit averages it")),
        uneven.map(|maps| format!("the sky is anisotropic at {maps}, so the isotropic fit does not apply there; take Ω for any sky")),
        misfit.map(|maps| format!("the pixels or the assumed spectrum cannot follow the sky at {maps}, and that error is larger than the \
             noise that the clean map's σ shows; try {remedy}")),
        buried.map(|peaks| format!("this threshold keeps modes that are mostly noise; with --threshold data the clean map peaks at {peaks}")),
    ];
    notes.into_iter().flatten()
}
