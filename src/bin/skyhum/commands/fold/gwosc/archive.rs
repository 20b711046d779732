//! The flags that choose strain in GWOSC's archive.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use skyhum::Error;
use skyhum::detector::Detector;

use crate::http::{Client, Patience, parse_server};

#[derive(clap::Args)]
#[command(next_help_heading = "Strain from GWOSC", mut_group("Patience", |group| group.conflicts_with("inputs")))]
pub struct Archive {
    /// Download, fold and delete the files of a run, such as O3a, in turn; the same command goes on after a stop
    #[arg(long, value_name = "RUN", conflicts_with_all = ["inputs", "add", "channel"])]
    pub gwosc: Option<String>,
    /// Two or more of H1, L1, V1 and K1
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "H1,L1",
        conflicts_with = "inputs"
    )]
    detectors: Vec<Detector>,
    /// The sample rate of the files
    #[arg(long, value_name = "KHZ", default_value = "4", conflicts_with = "inputs")]
    #[arg(value_parser = PossibleValuesParser::new(["4", "16"]).try_map(|text| text.parse::<u32>()))]
    pub(super) rate: u32,
    /// Go on without a file that the server lists but lacks, or has only damaged; the result names it
    #[arg(long, conflicts_with = "inputs")]
    pub(super) skip_missing: bool,
    /// GWOSC, or a server that answers as it does
    #[arg(long, default_value = "https://gwosc.org", value_parser = parse_server, conflicts_with = "inputs")]
    pub(super) url: String,
    #[command(flatten)]
    patience: Patience,
}

impl Archive {
    /// In order, and each once.
    pub(super) fn detectors(&self) -> Result<Vec<Detector>> {
        let mut detectors = self.detectors.clone();
        detectors.sort();
        detectors.dedup();
        if detectors.len() < 2 {
            return Err(Error::Setting("folding needs two detectors, as in --detectors H1,L1".into()).into());
        }
        Ok(detectors)
    }

    pub(super) fn rate_hz(&self) -> u32 {
        1024 * self.rate
    }

    pub(super) fn client(&self) -> Client {
        Client::new(self.patience, &self.url, "download the files in another way and fold their folder")
    }

    /// The same choices, for a job that folds a part of `run`.
    pub fn flags(&self, run: &str) -> Vec<String> {
        let mut flags = vec![
            format!("--gwosc={run}"),
            format!("--detectors={}", listed(&self.detectors, ",")),
            format!("--rate={}", self.rate),
            format!("--url={}", self.url),
        ];
        flags.extend(self.patience.flags());
        flags.extend(self.skip_missing.then(|| "--skip-missing".into()));
        flags
    }
}

pub(super) fn listed(items: impl IntoIterator<Item: ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
