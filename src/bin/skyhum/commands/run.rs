//! `skyhum run`.

use std::path::{Path, PathBuf};

use skyhum::formats::inputs::Disk;
use skyhum::job::{Job, Link};

use crate::analyse::{JOB_FILE, Task};
use crate::options::{parse_nside, read_text};
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Run a job file or a link from the page
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum run skyhum-out/job.toml --out again")]
pub struct Arguments {
    /// A job.toml, a run's folder, or a link in quotes
    job: PathBuf,
    /// A folder in which to look for the job's data, by their hashes [default: where the job says they were; for a
    /// link, this folder]
    #[arg(long, value_name = "DIR")]
    data: Vec<PathBuf>,
    /// Another resolution than the job's
    #[arg(long, value_name = "N", value_parser = parse_nside)]
    nside: Option<skyhum::sky::Nside>,
    /// Also write each Fisher matrix, as a NumPy file
    #[arg(long)]
    save_fisher: bool,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(mut arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let link = arguments.job.to_str().filter(|text| Link::is_link(text) && !arguments.job.exists());
    let file = if arguments.job.is_dir() { arguments.job.join(JOB_FILE) } else { arguments.job.clone() };
    let mut job = match link {
        Some(link) => Link::parse(link)?.job,
        None => read_text(&file, Job::from_toml)?,
    };
    job.nside = arguments.nside.unwrap_or(job.nside);
    job.check()?;
    if link.is_some() && arguments.data.is_empty() && !job.data.is_empty() {
        arguments.data.push(".".into());
    }
    let base = file.parent().unwrap_or(Path::new(""));
    let sets = terminal.with_progress(|progress| job.locate(&Disk, base, &arguments.data, progress))?;
    Task { job, sets, notes: Vec::new(), save_fisher: arguments.save_fisher }.run(&arguments.output, terminal)
}
