//! What `map`, `bands` and `run` do once they have a job: read, compute, write and print.

use anyhow::Result;
use skyhum::Progress;
use skyhum::formats::inputs::DataSet;
use skyhum::job::{Analysis, Job, Options, Report};

use crate::output::{Output, OutputOptions};
use crate::terminal::Terminal;
use crate::{memory, sky_fit, study, table};

pub const SUMMARY_FILE: &str = "summary.json";
pub const JOB_FILE: &str = "job.toml";
/// How the names of the other results begin.
const RESULT_NAMES: [&str; 9] = [
    "alpha_",
    "band_",
    "component_",
    "joint",
    "omega.",
    "spectrum.",
    "multipoles.",
    "eigenvalues.",
    "threshold.",
];

/// A job with its data sets opened.
pub struct Task {
    pub job: Job,
    pub sets: Vec<DataSet>,
    pub notes: Vec<String>,
    pub save_fisher: bool,
}

impl Task {
    pub fn run(&self, options: &OutputOptions, terminal: &Terminal) -> Result<()> {
        self.job.check_data(&self.sets)?;
        let mut output = self.prepare(options, terminal)?;
        if options.dry_run {
            return self.describe(options, terminal);
        }
        let report = terminal.with_progress(|progress| self.report(progress))?;
        write(&report, &mut output)?;
        let earlier = output.note_on_others(|name| RESULT_NAMES.iter().any(|start| name.starts_with(start)));
        output.commit()?;
        terminal.say(table::of_report(&report));
        sky_fit::tables(&report).iter().for_each(|table| terminal.say(table));
        terminal.notes(&report.notes);
        terminal.notes(earlier.as_slice());
        terminal
            .say(format_args!("Wrote the maps, pictures and {SUMMARY_FILE} to {}", options.out.display()));
        Ok(())
    }

    /// Checks that the job has the memory that it needs, and a place for its results.
    pub fn prepare(&self, options: &OutputOptions, terminal: &Terminal) -> Result<Output> {
        let check =
            |progress: Progress| self.job.check_size(&self.sets, self.options(), memory::limit(), progress);
        memory::expect(terminal.with_progress(check)?);
        options.prepare(&[SUMMARY_FILE, JOB_FILE])
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.keep_fisher = self.save_fisher;
        options
    }

    pub fn report(&self, progress: Progress) -> Result<Report> {
        let (mut job, mut digests, mut notes) = (self.job.clone(), Vec::new(), self.notes.clone());
        if !self.sets.is_empty() {
            let loaded = job.load(&self.sets, progress)?;
            (job, digests) = (loaded.job, loaded.digests);
            notes.extend(loaded.notes);
        }
        for (input, set) in job.data.iter_mut().zip(&self.sets) {
            input.path = study::absolute(&set.path)?;
        }
        let mut report = Analysis::new(0).run(&job, &digests, self.options(), progress)?;
        report.notes.splice(0..0, notes);
        Ok(report)
    }

    /// What a dry run prints.
    pub fn describe(&self, options: &OutputOptions, terminal: &Terminal) -> Result<()> {
        let notes = self.job.rehearse(&self.sets)?;
        for set in &self.sets {
            let (grid, kind) = (set.settings.grid, if set.simulated { "simulated " } else { "" });
            let size = format!("{} segments, {}–{} Hz", set.gps_times.len(), grid.first_hz, grid.last_hz());
            terminal.say(format_args!(
                "Would read {}: {kind}{}, {size}, from {}",
                set.name,
                set.settings.pair,
                set.path.display()
            ));
        }
        terminal.notes(&self.notes);
        terminal.notes(&notes);
        terminal.say(format_args!(
            "Would run this job and write to {}:\n\n{}",
            options.out.display(),
            self.job.to_toml()?
        ));
        Ok(())
    }
}

fn write(report: &Report, output: &mut Output) -> Result<()> {
    for file in report.fits_files() {
        let (name, bytes) = file?;
        output.write(&name, bytes)?;
    }
    for (map, _) in report.maps_with_fits() {
        if let (Some(name), Some(fisher)) = (&map.summary.fisher, &map.fisher) {
            output.write_with(name, |file| fisher.write_npy(file))?;
        }
    }
    report.pictures()?.iter().try_for_each(|(name, png)| output.write(name, png))?;
    output
        .write(if report.job.bands.is_some() { "spectrum.csv" } else { "omega.csv" }, report.omega_csv())?;
    report.multipoles_csv().map_or(Ok(()), |csv| output.write("multipoles.csv", csv))?;
    output.write(JOB_FILE, report.job.to_toml()?)?;
    // Last, so that a script which finds it finds everything.
    output.write(SUMMARY_FILE, report.summary_json()?)
}
