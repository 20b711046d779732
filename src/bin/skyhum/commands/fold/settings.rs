//! The flags that decide how strain is folded. All parts of a split fold share them.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use skyhum::data::fold::FoldOptions;
use skyhum::formats::inputs::Disk;
use skyhum::job::fold::{FoldInputs, SharedTree};

use crate::terminal::Terminal;

#[derive(clap::Args, Clone)]
pub(super) struct Settings {
    /// The length of a segment, a whole number [default: 192]
    #[arg(long, value_name = "SECONDS")]
    segment: Option<f64>,
    /// The lowest frequency [default: 20]
    #[arg(long, value_name = "HZ")]
    f_min: Option<f64>,
    /// The highest frequency, inclusive [default: 1726, or less for strain below 4096 Hz]
    #[arg(long, value_name = "HZ")]
    f_max: Option<f64>,
    /// A series to take from GWpy's files; repeatable [default: those named like strain, or else all]
    #[arg(long, value_name = "NAME")]
    channel: Vec<String>,
    /// Label the result as simulated
    #[arg(long)]
    simulated: bool,
}

impl Settings {
    pub(super) fn options(&self, _terminal: &Terminal) -> Result<FoldOptions> {
        let mut options = FoldOptions::default();
        (options.segment_s, options.f_min, options.f_max) = (self.segment, self.f_min, self.f_max);
        Ok(options)
    }

    pub(super) fn inputs(&self, paths: &[PathBuf]) -> Result<FoldInputs> {
        let mut inputs = FoldInputs::find(&(Arc::new(Disk) as SharedTree), paths, &self.channel)?;
        inputs.simulated |= self.simulated;
        Ok(inputs)
    }
}
