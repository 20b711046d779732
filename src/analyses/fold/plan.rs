//! Running a fold whose inputs fit together.

use std::io::Cursor;

use super::Folds;
use crate::data::FoldedSettings;
use crate::data::fold::{Folding, Scratch};
use crate::error::ensure_setting;
use crate::{Progress, Result};

/// A complex and a real number.
const BYTES_PER_CELL: u64 = 24;
/// The sums and the files are in memory together, and WebAssembly has 4 GB at most.
const MAX_BYTES_IN_MEMORY: u64 = 500_000_000;

/// The most that one pair's fold can come to, known before any strain is read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FoldOutlook {
    /// The pair and the frequencies.
    pub settings: FoldedSettings,
    /// The time that both detectors' files cover, in seconds.
    pub coincident_s: f64,
    /// The size of the folded file's arrays.
    pub bytes: u64,
}

/// A fold that is ready to run.
pub struct FoldPlan<'a> {
    pub(super) folding: Folding<'a>,
    pub(super) simulated: bool,
}

impl FoldPlan<'_> {
    /// What each pair can come to.
    pub fn outlook(&self) -> Vec<FoldOutlook> {
        let outlook = |(settings, coincident_s, rows): (FoldedSettings, f64, usize)| FoldOutlook {
            settings,
            coincident_s,
            bytes: BYTES_PER_CELL * rows as u64 * settings.grid.bins as u64,
        };
        self.folding.outlook().into_iter().map(outlook).collect()
    }

    /// What a person should know before it runs.
    pub fn warnings(&self) -> &[String] {
        &self.folding.warnings
    }

    /// Folds. `scratch` grows as large as the folded files together, and lives as long as the result.
    pub fn run(mut self, scratch: impl Scratch + 'static, progress: Progress) -> Result<Folds> {
        let pairs = self.folding.run(Box::new(scratch), progress)?;
        Ok(Folds { pairs, warnings: self.folding.warnings, simulated: self.simulated })
    }

    /// Folds with the sums in memory, unless they are too large for that.
    pub fn run_in_memory(self, progress: Progress) -> Result<Folds> {
        let bytes: u64 = self.outlook().iter().map(|pair| pair.bytes).sum();
        ensure_setting!(
            bytes <= MAX_BYTES_IN_MEMORY,
            "this fold takes {} MB, past the limit of {} MB in memory; fold fewer frequencies, or use `skyhum fold`",
            bytes / 1_000_000,
            MAX_BYTES_IN_MEMORY / 1_000_000
        );
        self.run(Cursor::new(Vec::with_capacity(bytes as usize)), progress)
    }
}
