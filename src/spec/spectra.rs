//! How a job names its measured spectra.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::data::ContentHash;
use crate::data::published::PublishedSpectrum;
use crate::detector::Pair;
use crate::error::ensure_setting;
use crate::formats::pygwb::PygwbSettings;

/// Each is compared with each other one.
const MAX_SPECTRA: usize = 64;

/// Where a spectrum came from, and how it is read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SpectrumSource {
    /// The file's name, or the built-in spectrum's.
    pub name: String,
    /// The file's hash.
    pub blake3: Option<ContentHash>,
    /// Which built-in spectrum it is.
    pub built_in: Option<PublishedSpectrum>,
    /// Where the file was. Links leave it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub path: Option<String>,
    /// The estimate's column in a table: a number from 1, or a name in the header.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub column: Option<String>,
    /// What the numbers mean, if the file is pygwb's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub pygwb: Option<PygwbSettings>,
    /// The detectors that measured a file's spectrum, which the sky by declination needs. By default its σ tells them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub pair: Option<Pair>,
}

impl SpectrumSource {
    pub(crate) fn check_all(sources: &[Self]) -> Result<()> {
        let count = sources.len();
        ensure_setting!(count <= MAX_SPECTRA, "{count} spectra are past the limit of {MAX_SPECTRA}");
        ensure_setting!(
            sources.iter().all(|source| source.built_in.is_some() != (source.blake3.is_some() || source.path.is_some())),
            "each spectrum is either `built_in` or a file, with its `path` or its `blake3`"
        );
        ensure_setting!(
            sources.iter().all(|source| source.built_in.is_none()
                || (&source.column, source.pygwb, source.pair) == (&None, None, None)),
            "a built-in spectrum has no use for `column` or `pygwb`, or for `pair`"
        );
        sources.iter().filter_map(|source| source.pygwb).try_for_each(|settings| settings.check())
    }
}
