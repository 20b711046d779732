//! Downloading, folding and deleting a run's files in turn.

use std::ops::Range;

use anyhow::{Context, Result, bail};
use skyhum::Progress;
use skyhum::data::fold::FoldOptions;
use skyhum::job::fold::{Folds, Stretch};

use super::super::settings::Settings;
use super::super::{left_out, results};
use super::archive::Archive;
use super::download::{Outcome, download};
use super::listing::{Listing, file_bytes};
use super::workspace::{FoldedPart, Workspace};
use crate::http::Client;
use crate::output::Output;
use crate::terminal::Terminal;

pub(super) struct Stream<'a> {
    pub(super) archive: &'a Archive,
    pub(super) client: Client,
    pub(super) listing: &'a Listing,
    pub(super) settings: &'a Settings,
    pub(super) options: &'a FoldOptions,
    pub(super) workspace: &'a Workspace,
    pub(super) terminal: &'a Terminal,
}

impl Stream<'_> {
    /// Folds `rest`, and leaves the finished files in the workspace.
    pub(super) fn run(&self, rest: &Range<f64>) -> Result<Folds> {
        let steps = self.listing.steps(rest);
        for (index, step) in steps.iter().enumerate() {
            let next = steps.get(index + 1);
            self.sweep(&(step.start..next.unwrap_or(step).end))?;
            self.download(step)?;
            let (folded, downloaded) = std::thread::scope(|scope| {
                let download = scope.spawn(|| next.map_or(Ok(()), |next| self.download(next)));
                (self.fold(step).and_then(|()| self.compact(next.is_none())), download.join())
            });
            folded?;
            let end = self.listing.coincidence.bounds(step).end;
            self.terminal.say(format_args!("Folded up to GPS {end} (step {} of {})", index + 1, steps.len()));
            downloaded.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        }
        self.workspace.sweep(std::iter::empty())?;
        self.workspace.finish(|output| {
            let mut folds = self.join(&self.workspace.parts()?, self.options.part, output, self.terminal)?;
            let notes = self.listing.warnings.iter().cloned().chain(self.workspace.notes_on_left_out()?);
            let new: Vec<_> = notes.filter(|note| !folds.warnings.contains(note)).collect();
            folds.warnings.extend(new);
            results::write_report(&folds, output)?;
            Ok(folds)
        })
    }

    fn sweep(&self, coming: &Range<f64>) -> Result<()> {
        self.workspace.sweep(self.listing.downloads(coming).map(Stretch::path))
    }

    /// Gets those of a step's files that are neither there nor left out.
    fn download(&self, step: &Range<f64>) -> Result<()> {
        for file in self.listing.downloads(step) {
            let (name, url) = (file.path(), self.listing.url(file));
            let path = self.workspace.strain(name);
            if path.exists() || self.workspace.is_left_out(name) {
                continue;
            }
            let template = "{msg} {bar:30} {decimal_bytes} {decimal_bytes_per_sec}";
            let bar = self.terminal.bar(file_bytes(file), template).with_message(name.display().to_string());
            let announce = |text: &str| bar.suspend(|| self.terminal.say(format_args!("note: {text}")));
            let outcome = download(&self.client, (file, url), &path, &bar, &announce);
            if let Outcome::Unavailable(cause) = outcome.with_context(|| path.display().to_string())? {
                if !self.archive.skip_missing {
                    bail!(
                        "{cause}; run the same command to try again, or add --skip-missing to go on without it"
                    );
                }
                let note = left_out::note(&cause);
                self.workspace.leave_out(name, &note)?;
                announce(&note);
            }
        }
        Ok(())
    }

    /// A step fills few sidereal bins, so it is kept as a small part of its own.
    fn fold(&self, step: &Range<f64>) -> Result<()> {
        let coincidence = &self.listing.coincidence;
        let (mut paths, mut all, mut unread) = (Vec::new(), Vec::new(), Vec::new());
        for (file, has_partner) in coincidence.seen_by(step) {
            match has_partner {
                true if self.workspace.is_left_out(file.path()) => continue,
                true => paths.push(self.workspace.strain(file.path())),
                false => unread.push(file.clone()),
            }
            all.push(file.clone());
        }
        unread.extend(self.listing.placeholders(&all, step)?);
        let (mut options, bounds) = (self.options.clone(), coincidence.bounds(step));
        (options.start_gps, options.end_gps, options.part) = (Some(bounds.start), Some(bounds.end), true);
        let inputs = self.settings.inputs(&paths)?;
        self.workspace.add_part(step, |output| {
            let folds = inputs.plan_with(&unread, &options)?.run(output.scratch()?, Progress::NONE)?;
            results::write_data(&folds, output, &Terminal::new(true))
        })
    }

    /// Joins the parts once the new ones are as large as the first. So a full fold is written again about once for
    /// each day of strain, and not for each file.
    fn compact(&self, is_last_step: bool) -> Result<()> {
        let parts = self.workspace.parts()?;
        let [first, .., last] = &parts[..] else { return Ok(()) };
        let new_bytes: u64 = parts[1..].iter().map(FoldedPart::bytes).sum::<std::io::Result<_>>()?;
        if is_last_step || new_bytes < first.bytes()? {
            return Ok(());
        }
        let join = |output: &mut Output| self.join(&parts, true, output, &Terminal::new(true)).map(drop);
        self.workspace.add_part(&(first.gps.start..last.gps.end), join)
    }

    fn join(
        &self,
        parts: &[FoldedPart],
        is_part: bool,
        output: &mut Output,
        terminal: &Terminal,
    ) -> Result<Folds> {
        let inputs =
            self.settings.inputs(&parts.iter().map(|part| part.folder.clone()).collect::<Vec<_>>())?;
        let mut options = FoldOptions::default();
        options.part = is_part;
        let (plan, scratch) = (inputs.plan(&options)?, output.scratch()?);
        let folds = terminal.with_progress(|progress| plan.run(scratch, progress))?;
        results::write_data(&folds, output, terminal)?;
        Ok(folds)
    }
}
