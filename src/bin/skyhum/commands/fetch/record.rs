//! The list of files in a Zenodo record.

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use crate::http::Client;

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

/// Where a record has a `download` link, `self` leads only to a description of the file.
#[derive(Deserialize)]
struct Links {
    download: Option<String>,
    #[serde(rename = "self")]
    own: Option<String>,
}

/// The files of these data sets in the record at `url`. All must be there.
pub(super) fn list(
    client: &Client,
    url: &str,
    data_sets: &[&'static str],
    announce: &dyn Fn(&str),
) -> Result<Vec<Remote>> {
    let json = client.document(url, announce).context("cannot list the release (see --record and --url)")?;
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
        let link = file.links.as_ref().and_then(|links| links.download.clone().or(links.own.clone()));
        let url = link.unwrap_or_else(|| format!("{url}/files/{name}/content"));
        Ok(Remote { data_set, name, size: file.size, md5, url })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn both_of_zenodos_spellings_lead_to_the_content() {
        let (name, md5) = ("IGWN-FoldedData-v1-O1_H1L1_compressed.hdf5", "0123456789abcdef".repeat(2));
        let (about, content) = (format!("record/files/{name}"), format!("record/files/{name}/content"));
        for file in [
            json!({"key": name, "size": 7, "checksum": format!("md5:{md5}"), "links": {"self": content}}),
            json!({"filename": name, "filesize": 7, "checksum": md5, "links": {"self": about, "download": content}}),
            json!({"key": name, "size": 7, "checksum": md5}),
        ] {
            let record: Record = serde_json::from_value(json!({ "files": [file] })).unwrap();
            let remote = record.find("record", "O1_H1L1").unwrap();
            assert_eq!((&remote.url, remote.size, &remote.md5), (&content, 7, &md5));
        }
    }
}
