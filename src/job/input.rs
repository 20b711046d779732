//! How a job names its data and their notches.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Job;
use crate::data::published::o3_notches;
use crate::data::{ContentHash, Digest, DigestPlan, FoldedSettings, Notches};
use crate::detector::Pair;
use crate::error::{ensure_data, ensure_setting};
use crate::formats::inputs::check_digests_apart;
use crate::{Error, Result};

pub(super) const NO_DATA: &str =
    "there are no data: give folded files or digests, an example or a simulation";
/// A digest with a larger tolerance may miss the promised accuracy of a hundredth of σ.
const COARSE_TOLERANCE: f64 = 1e-5;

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
            notch: Some(NotchChoice::naming(&digest.notches, digest.settings.pair)),
            settings: Some(digest.settings),
        }
    }

    /// Checks that a folded file with this hash is the input's, and records what it is and how it was notched.
    #[cfg(feature = "hdf5")]
    pub(super) fn read_from(
        &self,
        set: &crate::formats::inputs::DataSet,
        hash: ContentHash,
        notches: &Notches,
    ) -> Result<Self> {
        self.check_hash(hash)?;
        ensure_data!(
            self.settings.is_none_or(|wanted| wanted == set.settings),
            "this file was opened with other settings than the job's"
        );
        Ok(Self {
            name: set.name.clone(),
            blake3: Some(hash),
            simulated: self.simulated || set.simulated,
            notch: Some(NotchChoice::naming(notches, set.settings.pair)),
            settings: Some(set.settings),
            ..self.clone()
        })
    }

    fn check_hash(&self, hash: ContentHash) -> Result<()> {
        ensure_data!(
            self.blake3.is_none_or(|wanted| wanted == hash),
            "this is not the data that the job names: its hash is now {hash}"
        );
        Ok(())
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
        ensure_setting!(!digests.is_empty(), "{NO_DATA}");
        self.expect_inputs(digests.len())?;
        let adopted = self.data.iter().zip(digests).map(|(input, digest)| {
            self.adopted(input, digest).map_err(|error| error.in_file(&digest.origin.name))
        });
        self.data = adopted.collect::<Result<_>>()?;
        self.check_given_once()?;
        check_digests_apart(digests)
    }

    /// Refuses inputs of which two have the same hash, such as a folded file and its digest.
    pub(super) fn check_given_once(&self) -> Result<()> {
        let mut seen = HashMap::new();
        let Some((first, second)) =
            self.data.iter().find_map(|input| Some((seen.insert(input.blake3?, input)?, input)))
        else {
            return Ok(());
        };
        let [first, second] = [first, second].map(|input| input.path.as_ref().unwrap_or(&input.name));
        Err(Error::Data(format!(
            "{first} and {second} are one data set given twice, which would count twice; give only one"
        )))
    }

    fn adopted(&self, input: &Input, digest: &Digest) -> Result<Input> {
        input.check_hash(digest.origin.blake3)?;
        ensure_data!(
            input.settings.is_none_or(|wanted| wanted == digest.settings),
            "this digest was made with other settings than the job's; use the folded file"
        );
        if let Some(wanted) = input.notch.as_ref().unwrap_or(&self.notch).for_pair(digest.settings.pair)? {
            digest.check_notches(&wanted, self.range_hz())?;
        }
        let bins_within = |range_hz| self.plan(range_hz).bins(&digest.settings).ok();
        let ([low, high], used) = (digest.range_hz(), bins_within(Some(digest.range_hz())));
        // An input with settings has been run before, and must give the same numbers again.
        ensure_data!(
            input.settings.is_none() || used == bins_within(input.range_hz),
            "this digest covers {low} to {high} Hz, which is not what the job used; use the folded file"
        );
        Ok(Input {
            path: input.path.clone(),
            url: input.url.clone(),
            simulated: input.simulated || digest.origin.simulated,
            range_hz: (used != bins_within(None)).then_some([low, high]),
            ..Input::of_digest(digest)
        })
    }

    /// What a person should know of the digests that the job has adopted.
    pub(super) fn warnings(&self, digests: &[Arc<Digest>]) -> Vec<String> {
        let of_input = |(input, digest): (&Input, &Arc<Digest>)| {
            let (name, tolerance) = (&input.name, digest.tolerance);
            let of_job = self.notch.for_pair(digest.settings.pair).ok().flatten();
            let overridden =
                of_job.is_some_and(|notches| digest.check_notches(&notches, self.range_hz()).is_err());
            [
                digest.scale_warning(),
                digest.line_warning(),
                input.range_hz.map(|[low, high]| {
                    format!("{name}: only {low} to {high} Hz of it is used, as in its digest")
                }),
                (tolerance > COARSE_TOLERANCE).then(|| {
                    format!("{name}: its digest has the tolerance {tolerance:e}, so the maps are less exact")
                }),
                overridden
                    .then(|| format!("{name}: its own notches under [[data]] are used, and not the job's")),
            ]
        };
        self.data.iter().zip(digests).flat_map(of_input).flatten().collect()
    }
}
