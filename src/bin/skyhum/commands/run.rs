//! `skyhum run`.

use std::path::{Path, PathBuf};

use skyhum::Error;
use skyhum::formats::inputs::Disk;
use skyhum::job::{CheckedJob, Job, JobKind, Link};

use crate::files::{absolute, read_text};
use crate::output::OutputOptions;
use crate::task::{JOB_FILE, Task};

use crate::simulation::parse_nside;
use crate::terminal::Terminal;

/// Run a job file or a link from the page
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum map --example gw150914 --out first\n         skyhum run first/job.toml --out again"
)]
pub struct Arguments {
    /// A job.toml, a run's folder, or a link in quotes
    job: PathBuf,
    /// The rest of a link that mail has broken at spaces
    #[arg(hide = true)]
    rest: Vec<String>,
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
    let whole = arguments.job.to_str().map(|start| start.to_owned() + &arguments.rest.concat());
    let link = whole.as_deref().filter(|text| Link::is_link(text) && !arguments.job.exists());
    if let (None, [second, ..]) = (link, &arguments.rest[..]) {
        Err(Error::Setting(format!("one job is run at a time, and {second} would be a second")))?;
    }
    let file = if arguments.job.is_dir() { arguments.job.join(JOB_FILE) } else { arguments.job.clone() };
    let mut job = match link {
        Some(link) => Link::parse(link)?.job,
        None => read_text(&file, Job::from_toml)?,
    };
    job.nside = arguments.nside.unwrap_or(job.nside);
    let job = CheckedJob::new(job)?;
    let kind = job.kind();
    if arguments.save_fisher && kind != JobKind::Maps {
        Err(Error::Setting(format!("--save-fisher is for maps, and this job asks for {kind}")))?;
    }
    if link.is_some() && arguments.data.is_empty() {
        arguments.data.push(".".into());
    }
    let (base, places) = (file.parent().unwrap_or(Path::new("")), &arguments.data);
    let sets = terminal.with_progress(|progress| job.locate(&Disk, base, places, progress))?;
    let spectra = job.locate_spectra(&Disk, base, places)?;
    let (data, mut sources) = (job.data.clone(), job.spectra.clone());
    for path in sources.iter_mut().filter_map(|source| source.path.as_mut()) {
        // The new job file lies elsewhere, where a relative path would lead nowhere.
        *path = absolute(&base.join(&path))?.unwrap_or_default();
    }
    let mut task = Task::new(job.reading(data, sources)?, sets, Vec::new())?;
    (task.spectra, task.options.keep_fisher) = (spectra, arguments.save_fisher);
    task.run(&arguments.output, terminal)
}
