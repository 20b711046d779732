//! How a job names its data and their notches.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Job;
use crate::data::published::o3_notches;
use crate::data::{ContentHash, Digest, FoldedSettings, Notches};
use crate::detector::Pair;
use crate::error::{ensure_data, ensure_setting};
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
        Self {
            name: digest.origin.name.clone(),
            blake3: Some(digest.origin.blake3),
            path: None,
            url: None,
            simulated: digest.origin.simulated,
            notch: Some(NotchChoice::naming(&digest.notches, digest.settings.pair)),
            settings: Some(digest.settings),
        }
    }
}

/// Which frequencies to leave out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum NotchChoice {
    /// The O3 list for the O3 release, a digest's or a preset's own, and otherwise none.
    Auto,
    /// None.
    None,
    /// The pair's list from the O3 isotropic search.
    O3,
    /// These.
    Intervals(Notches),
}

impl NotchChoice {
    /// The notches for a pair; nothing if they depend on the data.
    pub fn for_pair(&self, pair: Pair) -> Result<Option<Notches>> {
        let no_list =
            || Error::Setting(format!("there is no O3 notch list for {pair}; give a file, or none"));
        match self {
            Self::Auto => Ok(None),
            Self::None => Ok(Some(Notches::default())),
            Self::O3 => o3_notches(pair).ok_or_else(no_list).map(Some),
            Self::Intervals(notches) => Ok(Some(notches.clone())),
        }
    }

    /// The shortest way to say `notches`.
    fn naming(notches: &Notches, pair: Pair) -> Self {
        if notches.intervals().is_empty() {
            Self::None
        } else if o3_notches(pair).as_ref() == Some(notches) {
            Self::O3
        } else {
            Self::Intervals(notches.clone())
        }
    }
}

impl Job {
    /// Gives a job that lists no data `count` blank inputs, and checks that any other has so many.
    pub(super) fn expect_inputs(&mut self, count: usize) -> Result<()> {
        if self.data.is_empty() {
            self.data = vec![Input::default(); count];
        }
        ensure_setting!(
            self.data.len() == count,
            "the job has {} inputs, but {count} were given",
            self.data.len()
        );
        self.check()
    }

    /// Checks that `digests` are the job's data, and records what they are.
    pub(super) fn adopt(&mut self, digests: &[Arc<Digest>]) -> Result<()> {
        ensure_setting!(
            !digests.is_empty(),
            "there are no data: give folded files or digests, an example or a simulation"
        );
        self.expect_inputs(digests.len())?;
        let range_hz = self.range_hz();
        for (index, (input, digest)) in self.data.iter_mut().zip(digests).enumerate() {
            let (name, hash) = (&digest.origin.name, digest.origin.blake3);
            ensure_data!(
                input.blake3.is_none_or(|wanted| wanted == hash),
                "{name} is not the data that the job names: its hash is now {hash}"
            );
            ensure_data!(
                digests[..index].iter().all(|earlier| earlier.origin.blake3 != hash),
                "{name} is given twice, which would double its weight"
            );
            ensure_data!(
                input.settings.is_none_or(|wanted| wanted == digest.settings),
                "{name} was digested with other settings than the job's; use the folded file"
            );
            let wanted = input.notch.as_ref().unwrap_or(&self.notch).for_pair(digest.settings.pair)?;
            wanted
                .map_or(Ok(()), |wanted| digest.check_notches(&wanted, range_hz))
                .map_err(|error| error.in_file(name))?;
            let simulated = input.simulated || digest.origin.simulated;
            *input = Input {
                path: input.path.take(),
                url: input.url.take(),
                simulated,
                ..Input::of_digest(digest)
            };
        }
        Ok(())
    }
}
