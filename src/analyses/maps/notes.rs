//! What could mislead in a job's maps.

use super::results::MapReport;
use crate::estimate::Peak;
use crate::spec::{Bands, Job};
use crate::wording::listed;

/// A smaller misfit does not show in a map.
const NOTABLE_MISFIT: f64 = 2.0;
const MOST_PEAKS: usize = 3;

/// One note of each kind, however many maps it is about.
pub(super) fn notes_on(maps: &[MapReport], job: &Job) -> impl Iterator<Item = String> {
    let those = |words: &dyn Fn(&MapReport) -> Option<String>| {
        Some(listed(maps.iter().filter_map(words))).filter(|list| !list.is_empty())
    };
    let uneven = those(&|map| map.summary.is_anisotropic().then(|| map.summary.label()));
    let misfit = those(&|map| (map.power?.misfit > NOTABLE_MISFIT).then(|| map.summary.label()));
    let mut buried = maps.iter().filter_map(|map| {
        let (Peak { snr, ra, dec, .. }, label) = (map.buried_peak?, map.summary.label());
        let snr = if snr < 1e3 { format!("{snr:.1}") } else { format!("{snr:.1e}") };
        Some(format!("{snr}σ at RA {ra:.1}°, Dec {dec:+.1}° ({label})"))
    });
    let mut peaks = Vec::from_iter(buried.by_ref().take(MOST_PEAKS));
    peaks.extend(buried.next().map(|_| "higher in further maps too".into()));
    let buried = (!peaks.is_empty()).then(|| listed(peaks));
    let spectrum = match &job.bands {
        None => "another spectral index",
        Some(Bands { alpha: None, .. }) => "allow for a slope inside the bands with --band-alpha fit",
        Some(_) => "more bands",
    };
    let notes = [
        uneven.map(|maps| format!("the sky is anisotropic at {maps}, so the isotropic fit does not apply there; take Ω for any sky")),
        misfit.map(|maps| format!("the pixels or the assumed spectrum cannot follow the sky at {maps}, and that error is larger than the \
             noise that the clean map's σ shows; try a finer nside, or {spectrum}")),
        buried.map(|peaks| format!("this threshold keeps modes that are mostly noise; with --threshold data the clean map peaks at {peaks}")),
    ];
    notes.into_iter().flatten()
}
