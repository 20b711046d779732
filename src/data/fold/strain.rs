//! Strain as the folding sees it, whatever file it lies in.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Dropped;
use crate::Result;
use crate::detector::{Detector, GPS_RANGE};
use crate::error::ensure_data;

const RATES_HZ: std::ops::RangeInclusive<f64> = StrainInfo::LOWEST_RATE_HZ..=65_536.0;

/// Times that a file itself marks as unfit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Veto {
    pub(crate) gps: Range<f64>,
    pub(crate) reason: Dropped,
}

/// One detector's evenly sampled strain in one file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StrainInfo {
    /// The channel or the dataset that holds it.
    pub(crate) channel: String,
    /// The detector.
    pub(crate) detector: Detector,
    /// The time of the first sample.
    pub(crate) start_gps: f64,
    /// Samples in a second.
    pub(crate) rate_hz: u32,
    /// How many samples there are, gaps included.
    pub(crate) samples: u64,
    #[serde(skip)]
    pub(crate) vetoes: Vec<Veto>,
}

impl StrainInfo {
    pub(crate) const LOWEST_RATE_HZ: f64 = 16.0;
    /// Twice the rounding of a GPS time in f64.
    pub(crate) const SAME_TIME_S: f64 = 5e-7;

    /// Checks what a file says of its sampling.
    pub(crate) fn new(
        channel: &str,
        detector: Detector,
        start_gps: f64,
        spacing_s: f64,
        samples: u64,
    ) -> Result<Self> {
        let rate_hz = (0.5 / spacing_s).round() * 2.0;
        ensure_data!(
            RATES_HZ.contains(&rate_hz) && (rate_hz * spacing_s - 1.0).abs() < 1e-12,
            "{channel} has a sample every {spacing_s} s, but its rate must be an even number of hertz from {} to {}",
            RATES_HZ.start(),
            RATES_HZ.end()
        );
        ensure_data!(samples > 0, "{channel} is empty");
        let (channel, rate_hz) = (channel.to_owned(), rate_hz as u32);
        let info = Self { channel, detector, start_gps, rate_hz, samples, vetoes: Vec::new() };
        ensure_data!(
            GPS_RANGE.contains(&start_gps) && GPS_RANGE.contains(&info.end_gps()),
            "{} runs from {start_gps} to {}, which are not GPS times",
            info.channel,
            info.end_gps()
        );
        Ok(info)
    }

    /// The time just after the last sample.
    pub(crate) fn end_gps(&self) -> f64 {
        self.start_gps + self.samples as f64 / f64::from(self.rate_hz)
    }

    /// The seconds that the file's data-quality mask rules out.
    pub(crate) fn flagged_s(&self) -> f64 {
        self.vetoes.iter().fold(0.0, |sum, veto| sum + (veto.gps.end - veto.gps.start))
    }
}

/// Strain that is opened only while it is read: a run has more files than a process may hold open.
pub(crate) trait Strain: Sync {
    /// The file's name, for messages.
    fn file(&self) -> &str;

    fn info(&self) -> &StrainInfo;

    fn open(&self) -> Result<Box<StrainReader<'_>>>;
}

/// Replaces the contents of a buffer by a range of samples, with NaN in gaps.
pub(crate) type StrainReader<'a> = dyn Fn(Range<u64>, &mut Vec<f64>) -> Result<()> + 'a;
