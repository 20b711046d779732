//! The list of files in a Zenodo record.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;

use super::client::{Client, Failure};

const MAX_RECORD_BYTES: u64 = 16 << 20;

/// A file of the release.
pub(super) struct Remote {
    /// Such as `O3_H1L1`.
    pub(super) data_set: &'static str,
    /// skyhum's own spelling. No name from the server becomes a path.
    pub(super) name: String,
    pub(super) size: u64,
    pub(super) md5: String,
    pub(super) url: String,
}

#[derive(Deserialize)]
struct Record {
    #[serde(default)]
    files: Vec<Listed>,
}

/// Zenodo has also used the aliases, and checksums without `md5:`.
#[derive(Deserialize)]
struct Listed {
    #[serde(alias = "filename")]
    key: String,
    #[serde(alias = "filesize")]
    size: u64,
    #[serde(default)]
    checksum: String,
    links: Option<Links>,
}

#[derive(Deserialize)]
struct Links {
    #[serde(rename = "self")]
    content: Option<String>,
}

/// The files of these data sets in the record at `url`. All must be there.
pub(super) fn list(
    client: &Client,
    url: &str,
    data_sets: &[&'static str],
    announce: &dyn Fn(&str),
) -> Result<Vec<Remote>> {
    let read = |_: &mut bool| {
        let mut response = client.get(url, 0)?;
        response.body_mut().with_config().limit(MAX_RECORD_BYTES).read_to_vec().map_err(|cause| match cause {
            ureq::Error::BodyExceedsLimit(_) => Failure::Lasting(anyhow!("{url} is too long to be a record")),
            cause => Failure::passing(cause),
        })
    };
    let json = client.persist(announce, read).context("cannot list the release (see --record and --url)")?;
    let record: Record = serde_json::from_slice(&json)
        .with_context(|| format!("{url} is not a Zenodo record (see --record and --url)"))?;
    data_sets.iter().map(|data_set| record.find(url, data_set)).collect()
}

impl Record {
    fn find(&self, url: &str, data_set: &'static str) -> Result<Remote> {
        let name = format!("IGWN-FoldedData-v1-{data_set}_compressed.hdf5");
        let Some(file) = self.files.iter().find(|file| file.key == name) else {
            let listed: Vec<&str> = self.files.iter().take(10).map(|file| file.key.as_str()).collect();
            let more = if self.files.len() > listed.len() { " and more" } else { "" };
            bail!("{url} has no {name}, but {listed:?}{more}; give the release's record with --record");
        };
        let md5 = file.checksum.trim_start_matches("md5:").to_ascii_lowercase();
        ensure!(
            md5.len() == 32 && md5.bytes().all(|digit| digit.is_ascii_hexdigit()),
            "{url} gives {:?} for {name}, which is not an MD5 checksum",
            file.checksum
        );
        let link = file.links.as_ref().and_then(|links| links.content.clone());
        let url = link.unwrap_or_else(|| format!("{url}/files/{name}/content"));
        Ok(Remote { data_set, name, size: file.size, md5, url })
    }
}
