//! The files of a finished fold.

use std::io::Write;

use serde::Serialize;

use super::quality::Quality;
use super::record::datasets;
use crate::data::fold::Fold;
use crate::formats::hdf5::{FoldedLabels, write_folded};
use crate::formats::text::{Frameset, folded_file_name, write_framesets};
use crate::{Progress, Result};

/// A finished fold.
#[non_exhaustive]
pub struct Folds {
    /// Each pair that has data.
    pub pairs: Vec<Fold>,
    /// What a person should know about it.
    pub warnings: Vec<String>,
    /// Whether the strain was simulated.
    pub simulated: bool,
}

impl Folds {
    /// Whether the detectors' strain was shifted in time.
    pub fn is_null_run(&self) -> bool {
        self.pairs.iter().any(|fold| fold.time_shift_s() != 0.0)
    }

    /// Writes the folded file of one of the pairs. It belongs under [`folded_file_name`].
    pub fn write(&self, fold: &Fold, output: &mut dyn Write, progress: Progress) -> Result<()> {
        let source = if self.simulated { "simulated strain" } else { "strain" };
        let null_run = match fold.time_shift_s() {
            0.0 => String::new(),
            shift_s => format!("NULL RUN with a time shift of {shift_s} s: "),
        };
        let datasets = datasets(fold);
        let labels = FoldedLabels {
            simulated: self.simulated,
            time_shift_s: fold.time_shift_s(),
            description: &format!(
                "{null_run}{source} folded in {} s segments: {}",
                2.0 * fold.settings().stride_s,
                fold.usage()
            ),
            extra_arrays: &Vec::from_iter(datasets.iter().map(|(name, values)| (*name, &values[..]))),
        };
        write_folded(fold, labels, output, progress)
    }

    /// The text of the `framesets.ini` that belongs beside the folded files.
    pub fn framesets(&self) -> Result<String> {
        let section = |fold: &Fold| {
            let settings = fold.settings();
            Frameset::new(&settings.pair.to_string(), ".", settings, fold.gps_times(), self.simulated)
        };
        write_framesets(&self.pairs.iter().map(section).collect::<Vec<_>>())
    }

    /// What was used and dropped, to be written as JSON.
    pub fn summary(&self) -> impl Serialize {
        let pair = |fold: &Fold| {
            let (settings, usage) = (fold.settings(), fold.usage());
            serde_json::json!({
                "pair": settings.pair,
                "file": folded_file_name(settings.pair),
                "segment_s": 2.0 * settings.stride_s,
                "f_min": settings.grid.first_hz,
                "f_max": settings.grid.last_hz(),
                "delta_f": settings.grid.step_hz,
                "bias": settings.bias,
                "segments": usage.segments(),
                "sidereal_bins": fold.sidereal_bins(),
                "used_s": usage.used_s(),
                "dropped_s": usage.dropped_s().collect::<std::collections::BTreeMap<_, _>>(),
                "spans_gps": fold.spans_gps(),
                "time_shift_s": fold.time_shift_s(),
                "quality": Quality::of(fold),
            })
        };
        serde_json::json!({
            "skyhum": env!("CARGO_PKG_VERSION"),
            "simulated": self.simulated,
            "null_run": self.is_null_run(),
            "folds": self.pairs.iter().map(pair).collect::<Vec<_>>(),
            "warnings": self.warnings,
        })
    }
}
