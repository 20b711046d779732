//! The runs and the files that version 2 of GWOSC's API lists.

use std::collections::HashSet;
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use skyhum::detector::Detector;

use super::archive::listed;
use crate::http::Client;

/// The length of the files of all runs so far.
const USUAL_FILE_S: u32 = 4096;
/// The default is 20, and a run has thousands of files. A server may give fewer.
const PAGE_SIZE: usize = 500;

#[derive(Deserialize)]
struct Page<T> {
    results: Vec<T>,
    next: Option<String>,
    results_count: Option<usize>,
}

#[derive(Deserialize)]
pub(super) struct Run {
    pub(super) name: String,
    pub(super) gps_start: f64,
    pub(super) gps_end: f64,
    pub(super) detectors: Vec<String>,
}

#[derive(Deserialize)]
struct Entry {
    gps_start: f64,
    detector: String,
    #[serde(rename = "sample_rate_kHz")]
    rate_khz: f64,
    hdf5_url: String,
}

#[derive(PartialEq)]
pub(super) struct ListedFile {
    pub(super) gps: Range<f64>,
    pub(super) url: String,
}

pub(super) struct Api<'a> {
    pub(super) client: &'a Client,
    pub(super) server: &'a str,
    pub(super) announce: &'a dyn Fn(&str),
}

impl Api<'_> {
    /// The run called `name`, in either case.
    pub(super) fn run(&self, name: &str) -> Result<Run> {
        let url = format!("{}/api/v2/runs?pagesize={PAGE_SIZE}", self.server);
        let runs: Vec<Run> = self.list(url).context("cannot list the runs (see --url)")?;
        let known = listed(runs.iter().map(|run| &run.name), ", ");
        let run = runs.into_iter().find(|run| run.name.eq_ignore_ascii_case(name));
        run.with_context(|| format!("{} has no run {name:?}; it has {known}", self.server))
    }

    /// The detector's files in order. They include all that reach into `gps`.
    pub(super) fn files(
        &self,
        run: &Run,
        detector: Detector,
        rate_khz: u32,
        gps: &Range<f64>,
    ) -> Result<Vec<ListedFile>> {
        // The API does not promise the files that lie only partly between `start` and `stop`.
        let beyond_s = f64::from(USUAL_FILE_S);
        let (start, stop) = ((gps.start - beyond_s).floor().max(0.0), (gps.end + beyond_s).ceil());
        let url = format!(
            "{}/api/v2/runs/{}/strain-files?detector={detector}&start={start}&stop={stop}&sample-rate={rate_khz}\
             &pagesize={PAGE_SIZE}",
            self.server, run.name
        );
        let mut entries: Vec<Entry> =
            self.list(url).with_context(|| format!("cannot list the {detector} files of {}", run.name))?;
        entries
            .retain(|entry| entry.detector == detector.to_string() && entry.rate_khz == f64::from(rate_khz));
        entries.sort_by(|a, b| a.gps_start.total_cmp(&b.gps_start));
        let file = |Entry { gps_start, hdf5_url, .. }| ListedFile {
            gps: gps_start..gps_start + f64::from(duration_s(&hdf5_url).unwrap_or(USUAL_FILE_S)),
            url: as_secure_as(self.server, hdf5_url),
        };
        let files: Vec<_> = entries.into_iter().map(file).collect();
        for (first, second) in files.iter().zip(files.iter().skip(1)) {
            ensure!(
                first.gps.end <= second.gps.start,
                "the server lists both {:?} and {:?} for {detector} at GPS {}; leave that time out with --start \
                 and --end",
                first.url,
                second.url,
                second.gps.start
            );
        }
        Ok(files)
    }

    /// The results of all pages.
    fn list<T: DeserializeOwned>(&self, mut url: String) -> Result<Vec<T>> {
        let (mut all, mut visited) = (Vec::new(), HashSet::new());
        loop {
            ensure!(visited.insert(url.clone()), "its pages lead in a circle, back to {url:?}");
            let page: Page<T> = serde_json::from_slice(&self.client.document(&url, self.announce)?)
                .with_context(|| format!("{url:?} does not answer as GWOSC does"))?;
            all.extend(page.results);
            let Some(next) = page.next else {
                let count = page.results_count.unwrap_or(all.len());
                ensure!(count == all.len(), "its pages hold {} of {count} entries; try again", all.len());
                return Ok(all);
            };
            url = as_secure_as(self.server, next);
        }
    }
}

/// The list gives no durations, but names end in one, as `H-H1_GWOSC_O3a_4KHZ_R1-1238163456-4096.hdf5` does.
fn duration_s(url: &str) -> Option<u32> {
    let name = url.split(['?', '#']).next()?.rsplit('/').next()?;
    let [_, _, _, last] = name.split('-').collect::<Vec<_>>()[..] else { return None };
    last.split('.').next()?.parse().ok()
}

/// GWOSC gives some of its own addresses with `http://`, though it is reached by HTTPS.
fn as_secure_as(server: &str, url: String) -> String {
    match url.strip_prefix("http://") {
        Some(rest) if server.starts_with("https://") => format!("https://{rest}"),
        _ => url,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_is_read_only_from_a_name_of_four_fields() {
        let folder = "https://gw-open.test/archive/data/O1/1126170624";
        assert_eq!(duration_s(&format!("{folder}/H-H1_LOSC_4_V1-1126256640-4096.hdf5")), Some(4096));
        assert_eq!(duration_s(&format!("{folder}/L-L1_SIM-1126256640-32.hdf5?from=a-b/c")), Some(32));
        assert_eq!(duration_s(&format!("{folder}/H1-1126256640.hdf5")), None);
    }

    #[test]
    fn an_https_servers_addresses_are_asked_for_by_https() {
        let asked = |server| as_secure_as(server, "http://a.test/runs?page=2".into());
        assert_eq!(asked("https://a.test"), "https://a.test/runs?page=2");
        assert_eq!(asked("http://a.test"), "http://a.test/runs?page=2");
    }
}
