//! Which of a report's pictures `report.html` shows, and what it says of them.

use super::report::Report;
use crate::error::Result;
use crate::output::Picture;

/// Of more maps than this, only the first clean maps are shown.
const MOST_MAPS_IN_FULL: usize = 4;
const MOST_CLEAN_MAPS: usize = 12;

/// By the end of a picture's name, in the order in which they are shown.
const OF_A_MAP: [(&str, &str); 8] = [
    ("true", "the sky that was put in."),
    (
        "clean",
        "the clean map, which is the sky that best explains the data. Its lesser patches may be noise.",
    ),
    ("radiometer_snr", "how far a lone point source in each pixel would stand above the noise."),
    ("eigenmode", "the usual clean map, in which noise and ripples go below zero."),
    ("sources", "the point sources, numbered as in their table."),
    ("regions", "where each source lies with 90% confidence."),
    ("templates", "the Ω of each template, with its error."),
    ("spectrum", "Ω in each band, with one sky for them all."),
];
const OF_THE_RUN: [(&str, &str); 3] = [
    ("spectrum.png", "Ω in each band, with its error from 3σ and as an upper limit below that."),
    (
        "multipoles.png",
        "How much the sky varies on each angular scale, about 180°/l. At l = 0 it is the mean.",
    ),
    (
        "eigenvalues.png",
        "How well each pattern on the sky is measured. The clean map has those above the dashed line.",
    ),
];

impl Report {
    pub(super) fn captioned_pictures(&self) -> Result<Vec<Picture>> {
        let mut maps = Vec::from_iter(
            self.maps_with_fits().map(|(map, _)| (map.summary.name.as_str(), map.summary.label())),
        );
        let main = if self.job.radiometer_only { "radiometer_snr" } else { "clean" };
        let is_shown = |index: usize, kind: &str| {
            self.maps.len() <= MOST_MAPS_IN_FULL || index == 0 || (kind == main && index < MOST_CLEAN_MAPS)
        };
        maps.insert(0, ("joint", "All bands together".into()));
        let mut captions =
            Vec::from_iter(OF_THE_RUN.map(|(name, caption)| (name.to_owned(), caption.to_owned())));
        let of_maps = maps.iter().enumerate().flat_map(|(index, (name, label))| {
            let kinds = OF_A_MAP.iter().filter(move |(kind, _)| is_shown(index.saturating_sub(1), kind));
            kinds.map(move |(kind, caption)| (format!("{name}_{kind}.png"), format!("{label}: {caption}")))
        });
        captions.splice(1..1, of_maps);
        let place = |name: &str| captions.iter().position(|(own, _)| own == name);
        let mut pictures = self.pictures()?;
        pictures.sort_by_cached_key(|(name, _)| place(name));
        let picture = |(name, png): (String, _)| Picture {
            caption: place(&name).map(|place| captions[place].1.clone()),
            name,
            png,
        };
        Ok(pictures.into_iter().map(picture).collect())
    }
}
