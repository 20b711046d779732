//! The times that strain files cover, by which a fold that is too large for one sitting is cut into parts.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::FoldInputs;
use crate::Result;
use crate::analyses::fold::FoldPlan;
use crate::data::fold::{FoldOptions, Folding, Strain, StrainInfo, StrainReader};
use crate::detector::Detector;

/// One detector's strain in one file, without its samples.
#[doc(hidden)]
#[derive(Clone)]
pub struct Stretch {
    path: PathBuf,
    info: StrainInfo,
}

impl Stretch {
    /// A file that is known only from a list.
    pub fn new(path: PathBuf, detector: Detector, gps: Range<f64>, rate_hz: u32) -> Result<Self> {
        let rate_hz = f64::from(rate_hz);
        let samples = ((gps.end - gps.start) * rate_hz) as u64;
        let info = StrainInfo::new(&path.to_string_lossy(), detector, gps.start, rate_hz.recip(), samples)?;
        Ok(Self { path, info })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn detector(&self) -> Detector {
        self.info.detector
    }

    pub fn gps(&self) -> Range<f64> {
        self.info.start_gps..self.info.end_gps()
    }

    pub fn rate_hz(&self) -> u32 {
        self.info.rate_hz
    }
}

/// To the folding, a stretch is one long gap.
impl Strain for Stretch {
    fn file(&self) -> &str {
        &self.info.channel
    }

    fn info(&self) -> &StrainInfo {
        &self.info
    }

    fn open(&self) -> Result<Box<StrainReader<'_>>> {
        Ok(Box::new(|samples, values| {
            *values = samples.map(|_| f64::NAN).collect();
            Ok(())
        }))
    }
}

#[doc(hidden)]
impl FoldInputs {
    /// What each strain file covers.
    pub fn stretches(&self) -> Vec<Stretch> {
        self.strain
            .iter()
            .map(|file| Stretch { path: file.path.clone(), info: file.info().clone() })
            .collect()
    }

    /// Like [`Self::plan`], but the outlook and the account of time also cover files that are not at hand.
    pub fn plan_with<'a>(&'a self, unread: &'a [Stretch], options: &FoldOptions) -> Result<FoldPlan<'a>> {
        let at_hand = self.strain.iter().map(|file| file as &dyn Strain);
        let strain: Vec<_> = at_hand.chain(unread.iter().map(|file| file as &dyn Strain)).collect();
        Ok(FoldPlan { folding: Folding::new(&strain, &self.earlier, options)?, simulated: self.simulated })
    }
}
