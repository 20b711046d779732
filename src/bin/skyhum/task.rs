//! What every command does once it has a job: check, compute, write and print.

use anyhow::Result;
use skyhum::Progress;
use skyhum::formats::inputs::DataSet;
use skyhum::job::isotropic::SpectrumInput;
use skyhum::job::{CheckedJob, File, Given, Input, Options, REPORT_FILE, Results};

use crate::files::absolute;
use crate::memory;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

const SUMMARY_FILE: &str = "summary.json";
pub const JOB_FILE: &str = "job.toml";

/// A job with its files opened.
pub struct Task {
    job: CheckedJob,
    sets: Vec<DataSet>,
    pub spectra: Vec<SpectrumInput>,
    /// What was assumed in reading the options and their files.
    notes: Vec<String>,
    pub options: Options,
}

impl Task {
    /// Records in the job where its data `sets` are.
    pub fn new(job: CheckedJob, sets: Vec<DataSet>, notes: Vec<String>) -> Result<Self> {
        let (mut data, spectra) = (job.data.clone(), job.spectra.clone());
        data.resize(sets.len(), Input::default());
        for (input, set) in data.iter_mut().zip(&sets) {
            input.name.clone_from(&set.name);
            input.path = absolute(&set.path)?;
            input.simulated |= set.simulated;
            input.null_run = set.null_run;
        }
        Ok(Self {
            job: job.reading(data, spectra)?,
            sets,
            spectra: Vec::new(),
            notes,
            options: Options::default(),
        })
    }

    pub fn run(&self, options: &OutputOptions, terminal: &Terminal) -> Result<()> {
        let check = |progress: Progress| {
            self.job.check_before_running(memory::limit(), self.given(), self.options, progress)
        };
        memory::expect(terminal.with_progress(check)?);
        let mut output = options.prepare(&[SUMMARY_FILE, JOB_FILE, REPORT_FILE])?;
        if options.dry_run {
            return self.describe(options, terminal);
        }
        let mut results = terminal.with_progress(|progress| self.execute(progress))?;
        let findings = results.findings(&self.notes)?;

        for file in findings.files {
            let File { name, write } = file?;
            output.write_with(name, write)?;
        }
        output.write(JOB_FILE, findings.job.to_toml()?)?;
        // Last, so that a script which finds it finds everything.
        output.write(SUMMARY_FILE, findings.summary)?;
        let earlier = output.note_on_earlier_run(SUMMARY_FILE);
        output.commit()?;

        terminal.say(findings.table);
        terminal.notes(findings.notes);
        terminal.notes(earlier.as_slice());
        terminal.say(format_args!(
            "Wrote the results and {SUMMARY_FILE} to {}; start with {REPORT_FILE}",
            options.out.display()
        ));
        Ok(())
    }

    pub fn execute(&self, progress: Progress) -> skyhum::Result<Results> {
        self.job.execute(self.given(), self.options, progress)
    }

    fn given(&self) -> Given<'_> {
        Given { sets: &self.sets, spectra: &self.spectra }
    }

    /// What a dry run prints.
    fn describe(&self, options: &OutputOptions, terminal: &Terminal) -> Result<()> {
        let notes = self.job.rehearse(self.given())?;
        if !self.spectra.is_empty() {
            let names: Vec<&str> = self.spectra.iter().map(|input| input.source().name.as_str()).collect();
            terminal.say(format_args!("Would fit {}", names.join(" + ")));
        }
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
