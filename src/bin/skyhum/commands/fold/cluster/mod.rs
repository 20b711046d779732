//! `skyhum fold --plan`: a folder of jobs that make one fold on a cluster. The scheduler does the scheduling.

mod condor;
mod jobs;
mod needs;
mod slurm;
mod spans;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use indicatif::DecimalBytes;
use skyhum::data::fold::FoldOptions;
use skyhum::job::fold::{FoldInputs, FoldOutlook};
use skyhum::job::text::aligned;

use self::jobs::{Job, PROGRAM, Stage};
use self::needs::FoldSize;
use self::spans::{Source, Spans, plain_name};
use super::coincidence::Coincidence;
use super::gwosc::{Archive, Listing, file_bytes};
use super::settings::Settings;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

const DAY_S: f64 = 86_400.0;

#[derive(clap::Args)]
#[command(next_help_heading = "Clusters")]
pub(super) struct Cluster {
    /// Do not fold, but write a cluster's jobs to a new folder: folds of spans, a tree of joins, and the digest
    #[arg(long, value_name = "SCHEDULER", conflicts_with_all = ["add", "part"])]
    pub(super) plan: Option<Scheduler>,
    /// The time that one job folds
    #[arg(long, value_name = "DAYS", default_value = "4", value_parser = parse_days, requires = "plan")]
    pub(super) span: f64,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Scheduler {
    Slurm,
    Condor,
}

fn parse_days(text: &str) -> Result<f64> {
    let days = text.parse().ok().filter(|days| (0.001..=10_000.0).contains(days));
    days.context("it must be from 0.001 to 10000 days")
}

pub(super) struct Planner<'a> {
    pub(super) scheduler: Scheduler,
    pub(super) span_days: f64,
    pub(super) settings: &'a Settings,
    pub(super) options: &'a FoldOptions,
    pub(super) output: &'a OutputOptions,
    pub(super) terminal: &'a Terminal,
}

impl Planner<'_> {
    pub(super) fn plan_gwosc(&self, archive: &Archive, run: &str) -> Result<()> {
        self.check_folder()?;
        let listing = Listing::new(archive, run, self.options, self.terminal)?;
        self.terminal.notes(&listing.warnings);
        let sizes: Vec<_> = listing.coincidence.partnered().map(file_bytes).collect();
        let (count, bytes) = (sizes.len(), DecimalBytes(sizes.iter().sum()));
        self.terminal.say(format_args!("The jobs download {count} files of {}, up to {bytes}", listing.run));
        self.plan(Source::Gwosc(&listing), archive.flags(&listing.run), &listing.outlook)
    }

    pub(super) fn plan_files(&self, inputs: &FoldInputs) -> Result<()> {
        self.check_folder()?;
        let (plan, files) = (inputs.plan(self.options)?, inputs.stretches());
        self.terminal.notes(plan.warnings());
        let (coincidence, outlook) = (Coincidence::new(files.clone(), self.options), plan.outlook());
        // The default follows the lowest sample rate, which a single job may not see.
        let f_max =
            self.options.f_max.is_none().then(|| format!("--f-max={}", outlook[0].settings.grid.last_hz()));
        self.plan(Source::Files(&coincidence, &files), Vec::from_iter(f_max), &outlook)
    }

    /// Jobs take what they find in the folder for their own finished work, so not even `--force` allows a used one.
    fn check_folder(&self) -> Result<()> {
        ensure!(cfg!(unix), "a plan holds a copy of this program, so write it on the cluster itself");
        let out = &self.output.out;
        let is_used = out.read_dir().is_ok_and(|mut entries| entries.next().is_some());
        ensure!(
            !is_used,
            "{} is not empty, and a plan needs a folder of its own; choose another --out",
            out.display()
        );
        Ok(())
    }

    fn plan(&self, source: Source, mut flags: Vec<String>, outlook: &[FoldOutlook]) -> Result<()> {
        let program = std::env::current_exe().context("cannot find this program's own file")?;
        let place = |(index, path): (usize, PathBuf)| {
            let place = format!("lists/{}-{}", index + 1, plain_name(&path));
            (path, place)
        };
        let lists: BTreeMap<_, _> = self.settings.files().into_iter().enumerate().map(place).collect();
        let spelled = self.settings.flags(&|path| lists.get(path).map_or(path, Path::new).into());
        flags.extend(spelled.iter().map(|flag| flag.to_string_lossy().into_owned()));
        let spans = Spans { source, options: self.options, flags, lists: lists.values().cloned().collect() };
        let (folding, links) = spans.stage((self.span_days * DAY_S).round())?;
        let stages = jobs::stages(folding, FoldSize::of(outlook));
        let start = match self.scheduler {
            Scheduler::Slurm => slurm::START,
            Scheduler::Condor => condor::START,
        };

        let (out, mut output) = (self.output.out.display(), self.output.prepare(&[PROGRAM])?);
        self.terminal.say(overview(&stages));
        if self.output.dry_run {
            self.terminal.say(format_args!("Would write the plan to {out}"));
            return Ok(());
        }
        // With copies of the program and the lists, all jobs fold alike, whatever becomes of the originals.
        let cannot_read = |path: &Path| format!("cannot read {}", path.display());
        output.write_program(PROGRAM, File::open(&program).with_context(|| cannot_read(&program))?)?;
        let mut copied_bytes = program.metadata()?.len();
        for (path, place) in &lists {
            let list = fs::read(path).with_context(|| cannot_read(path))?;
            copied_bytes += list.len() as u64;
            output.write(place, list)?;
        }
        links.iter().try_for_each(|(name, target)| output.link(name, target))?;
        for job in all_jobs(&stages) {
            output.write_program(job.script_path(), job.script().as_bytes())?;
        }
        match self.scheduler {
            Scheduler::Slurm => slurm::write(&stages, &mut output)?,
            Scheduler::Condor => condor::write(&stages, copied_bytes, &mut output)?,
        }
        output.commit()?;
        self.terminal.say(format_args!(
            "Wrote the plan to {out}; run `{start}` in that folder. The results appear in its folded/ and digests/"
        ));
        Ok(())
    }
}

fn all_jobs(stages: &[Stage]) -> impl Iterator<Item = &Job> {
    stages.iter().flat_map(|stage| &stage.jobs)
}

fn overview(stages: &[Stage]) -> String {
    let mut rows =
        vec![["stage", "jobs", "cores", "memory", "disk", "time limit"].map(String::from).to_vec()];
    for stage in stages {
        let needs = stage.needs();
        rows.push(vec![
            stage.name.clone(),
            stage.jobs.len().to_string(),
            needs.cores.to_string(),
            DecimalBytes(needs.memory_bytes).to_string(),
            DecimalBytes(needs.disk_bytes).to_string(),
            format!("{} min", needs.minutes()),
        ]);
    }
    let kept = DecimalBytes(all_jobs(stages).map(|job| job.size.bytes()).sum());
    format!("{}\nThe parts and the result take up to {kept}", aligned(&rows))
}
