//! `skyhum fetch`.

mod download;
mod record;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use indicatif::DecimalBytes;
use skyhum::data::DigestPlan;
use skyhum::formats::digest::EXTENSION;
use skyhum::formats::inputs::{Disk, find_data_sets};
use skyhum::job::Job;

use self::record::Remote;
use super::digest::digest_sets;
use crate::http::{self, Client, Patience};
use crate::output::OutputOptions;
use crate::terminal::Terminal;

const DATA_SETS: [&str; 5] = ["O1_H1L1", "O2_H1L1", "O3_H1L1", "O3_H1V1", "O3_L1V1"];
const CREDIT: &str = "the data are by the LIGO Scientific, Virgo and KAGRA collaborations; cite their record";

/// Download the public O1–O3 folded data (five files, about 6 GB), going on where an earlier try stopped
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum fetch --digest digests   # needs the download")]
pub struct Arguments {
    /// Only these data sets [default: all]
    #[arg(value_name = "DATA_SET", ignore_case = true, value_parser = PossibleValuesParser::new(DATA_SETS))]
    data_sets: Vec<String>,
    /// The folder to download to
    #[arg(long, short, value_name = "DIR", default_value = "folded-data")]
    out: PathBuf,
    /// Digest each file into this folder as it arrives
    #[arg(long, value_name = "DIR")]
    digest: Option<PathBuf>,
    /// Delete each download once it is digested, so that one file's room is enough
    #[arg(long, requires = "digest")]
    discard: bool,
    /// Replace files that are not the release's, and digests that are there already
    #[arg(long)]
    force: bool,
    /// List the files and say what would be done, but write nothing
    #[arg(long)]
    dry_run: bool,

    /// The number of the release's record
    #[arg(long, value_name = "ID", default_value_t = 6_326_656, help_heading = "Server")]
    record: u64,
    /// Zenodo, or a server that answers as it does
    #[arg(long, default_value = "https://zenodo.org", value_parser = parse_server, help_heading = "Server")]
    url: String,
    #[command(flatten, next_help_heading = "Server")]
    patience: Patience,
}

fn parse_server(url: &str) -> Result<String> {
    let server = http::parse_server(url)?;
    ensure!(!url.contains("/records/"), "give the server alone, and the record's number with --record");
    Ok(server)
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> Result<()> {
    let if_barred = "download the files in a browser and map their folder";
    let client = Client::new(arguments.patience, &arguments.url, if_barred);
    let named = |data_set: &&str| arguments.data_sets.iter().any(|name| name.eq_ignore_ascii_case(data_set));
    let wanted: Vec<_> =
        DATA_SETS.into_iter().filter(|each| arguments.data_sets.is_empty() || named(each)).collect();
    let record_url = format!("{}/api/records/{}", arguments.url, arguments.record);
    let remotes =
        record::list(&client, &record_url, &wanted, &|text| terminal.say(format_args!("note: {text}")))?;

    let fetch = Fetch { arguments, client, terminal };
    for remote in &remotes {
        if fetch.arguments.dry_run {
            fetch.describe(remote);
        } else {
            fetch.fetch(remote).with_context(|| fetch.path(remote).display().to_string())?;
        }
    }
    terminal.say(format_args!("note: {CREDIT}, {}/records/{}", fetch.arguments.url, fetch.arguments.record));
    Ok(())
}

struct Fetch<'a> {
    arguments: Arguments,
    client: Client,
    terminal: &'a Terminal,
}

impl Fetch<'_> {
    fn path(&self, remote: &Remote) -> PathBuf {
        self.arguments.out.join(&remote.name)
    }

    /// The digest from an earlier run, if it is to be kept.
    fn kept_digest(&self, remote: &Remote) -> Option<PathBuf> {
        let digest = self.arguments.digest.as_ref()?.join(remote.data_set).with_extension(EXTENSION);
        (!self.arguments.force && digest.exists()).then_some(digest)
    }

    fn describe(&self, remote: &Remote) {
        let path = self.path(remote);
        let had = fs::metadata(http::part_path(&path)).map_or(0, |part| part.len().min(remote.size));
        let download = match self.kept_digest(remote) {
            Some(digest) if self.arguments.discard => format!("keep {}", digest.display()),
            _ if path.exists() => format!("check {}", path.display()),
            _ => format!("download {} to {}", DecimalBytes(remote.size - had), path.display()),
        };
        let digests = self.arguments.digest.is_some() && self.kept_digest(remote).is_none();
        self.terminal.say(format_args!("Would {download}{}", if digests { ", and digest it" } else { "" }));
    }

    fn fetch(&self, remote: &Remote) -> Result<()> {
        let (path, kept_digest) = (self.path(remote), self.kept_digest(remote));
        let was_there = path.exists();
        let digest_options = self.arguments.digest.clone().map(|out| OutputOptions {
            out,
            force: self.arguments.force,
            dry_run: false,
        });
        // A folder that cannot take the digest should not show only after the download.
        if let (Some(options), None) = (&digest_options, &kept_digest) {
            options.prepare(&[Path::new(remote.data_set).with_extension(EXTENSION)])?;
        }
        if kept_digest.is_none() || !self.arguments.discard {
            self.download(remote, &path)?;
        }
        if let Some(digest) = kept_digest {
            self.terminal.say(format_args!("{} is there already", digest.display()));
        } else if let Some(options) = digest_options {
            let sets = find_data_sets(&Disk, std::slice::from_ref(&path))?;
            digest_sets(&sets, &Job::default(), DigestPlan::default().tolerance, &options, self.terminal)?;
            // Only what this run downloaded is its to delete.
            if self.arguments.discard && !was_there {
                drop(sets);
                fs::remove_file(&path)?;
            }
        }
        Ok(())
    }

    fn download(&self, remote: &Remote, path: &Path) -> Result<()> {
        let template = "{msg} {bar:30} {decimal_bytes}/{decimal_total_bytes} {decimal_bytes_per_sec} {eta}";
        let bar = self.terminal.bar(remote.size, template).with_message(remote.data_set);
        let say = |text: &str| bar.suspend(|| self.terminal.say(text));
        if path.exists() {
            if download::is_whole(path, remote, &bar)? {
                say(&format!("{} is there already, with the right checksum", path.display()));
                return Ok(());
            }
            ensure!(
                self.arguments.force,
                "a file of this name is there and is not the release's; replace it with --force"
            );
        }
        fs::create_dir_all(&self.arguments.out)?;
        download::download(&self.client, remote, path, &bar, &|text| say(&format!("note: {text}")))?;
        say(&format!(
            "Downloaded {} ({}), with the right checksum",
            path.display(),
            DecimalBytes(remote.size)
        ));
        Ok(())
    }
}
