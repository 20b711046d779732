//! The link: a whole job in the fragment of a URL.

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use serde::{Deserialize, Serialize};

use super::Job;
use super::check::Versioned;
use crate::error::ensure_setting;
use crate::{Error, Result};

const PREFIX: &str = "v1.";
const MAX_BYTES: usize = 64 << 10;
const MAX_INFLATED_BYTES: usize = 4 << 20;

/// A job and how the page showed it. Written as `#v1.` and then its JSON, deflated and in URL-safe base64.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// What to compute.
    pub job: Job,
    /// The page's own settings, which decide no number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub view: Option<serde_json::Value>,
}

impl Link {
    /// The link of `job`, less the paths on this computer.
    pub fn new(mut job: Job, view: Option<serde_json::Value>) -> Self {
        job.data.iter_mut().for_each(|input| input.path = None);
        job.spectra.iter_mut().for_each(|source| source.path = None);
        Self { job, view }
    }

    /// Whether `text` looks like a link rather than a file name.
    pub fn is_link(text: &str) -> bool {
        text.trim().starts_with('#') || text.contains("://") || is_versioned(fragment(text).trim())
    }

    /// The fragment, from `#` on.
    pub fn to_fragment(&self) -> Result<String> {
        let json = serde_json::to_vec(self).map_err(std::io::Error::from)?;
        let too_long =
            "the job is too large for a link, whose limit is 64 kB; use a coarser sky, or the job file";
        ensure_setting!(json.len() <= MAX_INFLATED_BYTES, "{too_long}");
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&json)?;
        let fragment = format!("#{PREFIX}{}", URL_SAFE_NO_PAD.encode(encoder.finish()?));
        ensure_setting!(fragment.len() <= MAX_BYTES, "{too_long}");
        Ok(fragment)
    }

    /// Reads and checks a whole URL, or its fragment with or without the `#`.
    pub fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Outline {
            job: Versioned,
        }
        let json = inflate(fragment(text))?;
        serde_json::from_slice::<Outline>(&json).map_err(|_| damaged())?.job.check()?;
        let link: Self = serde_json::from_slice(&json).map_err(|error| {
            Error::Setting(format!("the link's job cannot be read, and may need a newer skyhum: {error}"))
        })?;
        link.job.check()?;
        // A link from a stranger must not choose which files are opened.
        Ok(Self::new(link.job, link.view))
    }
}

fn fragment(text: &str) -> &str {
    text.split_once('#').map_or(text, |(_, fragment)| fragment)
}

fn is_versioned(fragment: &str) -> bool {
    let version = fragment.strip_prefix('v').and_then(|rest| rest.split_once('.'));
    version.is_some_and(|(digits, _)| digits.parse::<u32>().is_ok())
}

fn inflate(fragment: &str) -> Result<Vec<u8>> {
    ensure_setting!(fragment.len() < MAX_BYTES, "the link is past the limit of 64 kB");
    // Mail breaks long lines, and sentences end in punctuation.
    let fragment: String = fragment.split_whitespace().collect();
    ensure_setting!(
        is_versioned(&fragment),
        "this is not a skyhum link, which holds #{PREFIX} and then the job"
    );
    let newer =
        || Error::Setting("this link is from a newer skyhum; update skyhum or reload the page".into());
    let encoded =
        fragment.strip_prefix(PREFIX).ok_or_else(newer)?.trim_end_matches(['=', '.', ',', ')', '>']);
    let deflated = URL_SAFE_NO_PAD.decode(encoded).map_err(|_| damaged())?;
    let mut json = Vec::new();
    ZlibDecoder::new(&deflated[..])
        .take(MAX_INFLATED_BYTES as u64 + 1)
        .read_to_end(&mut json)
        .map_err(|_| damaged())?;
    ensure_setting!(json.len() <= MAX_INFLATED_BYTES, "the link inflates past the limit of 4 MB");
    Ok(json)
}

fn damaged() -> Error {
    Error::Setting("the link is damaged or cut short; copy the whole of it again".into())
}
