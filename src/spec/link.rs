//! The link: a whole job in the fragment of a URL.

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, URL_SAFE_NO_PAD};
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
/// Mail can make each letter three, and add line breaks and quotation marks.
const MAX_MAILED_BYTES: usize = 8 * MAX_BYTES;
const MAX_INFLATED_BYTES: usize = 4 << 20;
/// Letters that follow a link in a mail may fill the spare bits of its last one.
const MAILED_BASE64: GeneralPurpose =
    GeneralPurpose::new(&base64::alphabet::URL_SAFE, NO_PAD.with_decode_allow_trailing_bits(true));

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
        text.trim().starts_with('#') || text.contains("://") || versioned(&unwrapped(text)).is_some()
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
    ///
    /// It undoes what mail does to a link: brackets and words around it, spaces, line breaks and quotation marks
    /// inside it, and percent-encoding. The link's own checksum shows that nothing else was changed.
    pub fn parse(text: &str) -> Result<Self> {
        let link = Self::unchecked(text)?;
        link.job.check().map(|()| link)
    }

    /// Like [`Self::parse`], for a job that may be past this machine's limits.
    pub(crate) fn unchecked(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Outline {
            job: Versioned,
        }
        let json = inflate(text)?;
        serde_json::from_slice::<Outline>(&json).map_err(|_| damaged())?.job.check()?;
        let link: Self = serde_json::from_slice(&json).map_err(|error| {
            Error::Setting(format!("the link's job cannot be read, and may need a newer skyhum: {error}"))
        })?;
        // A link from a stranger must not choose which files are opened.
        Ok(Self::new(link.job, link.view))
    }
}

/// The visible ASCII of `text`, with its escapes undone, and without the marks that quote a line or join two.
fn unwrapped(text: &str) -> String {
    let mut plain = Vec::new();
    for byte in text.bytes().filter(|byte| byte.is_ascii_graphic() && !b">=|\\".contains(byte)) {
        plain.push(byte);
        // A mail filter that wraps an address in its own escapes the escapes again.
        while let [.., b'%', high, low] = plain[..] {
            let digit = |digit: u8| char::from(digit).to_digit(16);
            let Some((high, low)) = digit(high).zip(digit(low)) else { break };
            plain.truncate(plain.len() - 3);
            plain.extend(Some((16 * high + low) as u8).filter(u8::is_ascii_graphic));
        }
    }
    plain.into_iter().map(char::from).collect()
}

/// The version of the first fragment that states one, and all that follows it.
fn versioned(text: &str) -> Option<(u32, &str)> {
    let after_marks = text.match_indices('#').map(|(at, _)| &text[at + 1..]);
    after_marks.chain([text.trim_start_matches(['<', '(', '[', '"', '\''])]).find_map(|fragment| {
        let rest = fragment.strip_prefix('v')?;
        let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        Some((digits.parse().ok()?, rest.strip_prefix('.')?))
    })
}

fn inflate(text: &str) -> Result<Vec<u8>> {
    let too_long = "the link is past the limit of 64 kB";
    ensure_setting!(text.len() < MAX_MAILED_BYTES, "{too_long}");
    let text = unwrapped(text);
    let Some((version, rest)) = versioned(&text) else {
        return Err(Error::Setting(format!(
            "this is not a skyhum link, which holds #{PREFIX} and then the job"
        )));
    };
    ensure_setting!(version == 1, "this link is from a newer skyhum; update skyhum or reload the page");
    // The deflated stream marks its own end, so whatever follows the link is harmless.
    let mut encoded =
        Vec::from_iter(rest.bytes().filter(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)));
    ensure_setting!(encoded.len() < MAX_BYTES, "{too_long}");
    if encoded.len() % 4 == 1 {
        encoded.pop();
    }
    let deflated = MAILED_BASE64.decode(encoded).map_err(|_| damaged())?;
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
