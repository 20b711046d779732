//! How a job names its data and their notches.

use serde::{Deserialize, Serialize};

use crate::data::published::{o1_o2_notches, o3_notches};
use crate::data::{ContentHash, Digest, DigestPlan, FoldedSettings, Notches};
use crate::detector::Pair;
use crate::{Error, Result};

/// One data set of a job. The hash says which data; the rest says where they were and what they mean.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Input {
    /// The data set's name.
    pub name: String,
    /// The hash of the folded file. Its digests have the same one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blake3: Option<ContentHash>,
    /// Where the file was. Links leave it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// Where a copy is published.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
    /// Whether the data are simulated.
    pub simulated: bool,
    /// Whether the data are a null run, in which the detectors' strain was shifted in time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<_>"))]
    pub null_run: bool,
    /// Its lowest and highest frequency, if a digest has only part of the folded file's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range_hz: Option<[f64; 2]>,
    /// Its notches, in place of the job's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notch: Option<NotchChoice>,
    /// What its arrays mean, so that no `framesets.ini` is needed again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub settings: Option<FoldedSettings>,
}

impl Input {
    /// The input that a digest is.
    pub fn of_digest(digest: &Digest) -> Self {
        let whole = DigestPlan::default().bins(&digest.settings).ok();
        Self {
            range_hz: (whole != Some(digest.bins())).then(|| digest.range_hz()),
            name: digest.origin.name.clone(),
            blake3: Some(digest.origin.blake3),
            path: None,
            url: None,
            simulated: digest.origin.simulated,
            null_run: digest.origin.null_run,
            notch: Some(NotchChoice::naming(&digest.notches, digest.settings.pair)),
            settings: Some(digest.settings),
        }
    }
}

/// Real data that ship with skyhum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Example {
    /// The two seconds that hold GW150914, from Hanford and Livingston.
    Gw150914,
}

/// Which frequencies to leave out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum NotchChoice {
    /// The run's list for data of O1, O2 and O3, a digest's or a preset's own, and otherwise none.
    Auto,
    /// None.
    None,
    /// The pair's list from the O3 isotropic search.
    O3,
    /// These.
    Intervals(Notches),
    /// What the isotropic searches of both O1 and O2 left out.
    O1O2,
}

impl NotchChoice {
    /// The notches for a pair; nothing if they depend on the data.
    pub fn for_pair(&self, pair: Pair) -> Result<Option<Notches>> {
        let no_list =
            |run| Error::Setting(format!("there is no {run} notch list for {pair}; give a file, or none"));
        match self {
            Self::Auto => Ok(None),
            Self::None => Ok(Some(Notches::default())),
            Self::O3 => o3_notches(pair).ok_or_else(|| no_list("O3")).map(Some),
            Self::O1O2 => o1_o2_notches(pair).ok_or_else(|| no_list("O1 and O2")).map(Some),
            Self::Intervals(notches) => Ok(Some(notches.clone())),
        }
    }

    /// The shortest way to say `notches`.
    pub(crate) fn naming(notches: &Notches, pair: Pair) -> Self {
        if notches.intervals().is_empty() {
            Self::None
        } else if o3_notches(pair).as_ref() == Some(notches) {
            Self::O3
        } else if o1_o2_notches(pair).as_ref() == Some(notches) {
            Self::O1O2
        } else {
            Self::Intervals(notches.clone())
        }
    }
}
