//! The jobs that fold strain, each for a span of days.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use skyhum::data::fold::FoldOptions;
use skyhum::job::fold::{FoldInputs, Stretch};

use super::super::coincidence::Coincidence;
use super::super::gwosc::{Listing, file_bytes};
use super::jobs::{Job, Stage, quoted};
use super::needs::{FoldSize, Load, Needs};

/// GWOSC is a public service, which throttles those who ask for much at once.
const DOWNLOADS_AT_ONCE: usize = 8;
/// The longest array that Slurm allows by default. As many full parts take over a terabyte.
const MAX_SPANS: usize = 1000;

/// Where the jobs get their strain.
pub(super) enum Source<'a> {
    Gwosc(&'a Listing),
    /// With all the files, of which the coincidence has only those between the start and the end.
    Files(&'a Coincidence, &'a [Stretch]),
}

pub(super) struct Spans<'a> {
    pub(super) source: Source<'a>,
    pub(super) options: &'a FoldOptions,
    /// What all these jobs are told, and the files in the plan's folder that it names.
    pub(super) flags: Vec<String>,
    pub(super) lists: Vec<String>,
}

/// The strain files by their paths in the plan's folder, where they are links.
pub(super) type Links = BTreeMap<String, PathBuf>;

impl Spans<'_> {
    fn coincidence(&self) -> &Coincidence {
        match self.source {
            Source::Gwosc(listing) => &listing.coincidence,
            Source::Files(coincidence, _) => coincidence,
        }
    }

    pub(super) fn stage(&self, span_s: f64) -> Result<(Stage, Links)> {
        let (spans, mut links) = (self.cut(span_s), Links::new());
        let count = spans.len();
        ensure!(
            count <= MAX_SPANS,
            "a plan has {MAX_SPANS} spans at most, not {count}; choose a longer --span"
        );
        let job =
            |(index, span): (usize, &Range<f64>)| self.job(format!("fold-{}", index + 1), span, &mut links);
        let jobs = spans.iter().enumerate().map(job).collect::<Result<_>>()?;
        let at_once = matches!(self.source, Source::Gwosc(_)).then_some(DOWNLOADS_AT_ONCE);
        Ok((Stage { name: "fold".into(), jobs, at_once }, links))
    }

    /// Each span begins where there is something to fold, so a break in the run costs no jobs.
    fn cut(&self, span_s: f64) -> Vec<Range<f64>> {
        let coincidence = self.coincidence();
        let (mut starts, mut due) = (Vec::new(), coincidence.span.start);
        for Range { start, end } in coincidence.partnered().map(Stretch::gps) {
            while due < end.min(coincidence.span.end) {
                starts.push(due.max(start.floor()));
                due = starts[starts.len() - 1] + span_s;
            }
        }
        Coincidence::cut(&coincidence.span, starts.into_iter().skip(1).collect())
    }

    fn job(&self, name: String, span: &Range<f64>, links: &mut Links) -> Result<Job> {
        let (bounds, files) = (self.coincidence().bounds(span), self.files(span));
        let mut options = self.options.clone();
        (options.start_gps, options.end_gps, options.part) = (Some(bounds.start), Some(bounds.end), true);
        let outlook = FoldInputs::default().plan_with(&files, &options)?.outlook();
        let size = FoldSize::of(&outlook);
        let mut load = Load {
            detectors: files.iter().map(Stretch::detector).collect::<BTreeSet<_>>().len(),
            rate_hz: files.iter().map(Stretch::rate_hz).max().unwrap_or(0),
            segment_s: outlook.first().map_or(0.0, |pair| 2.0 * pair.settings.stride_s),
            samples: files.iter().map(|file| samples_within(file, span)).sum(),
            downloaded_bytes: 0,
            disk_bytes: 2 * size.bytes(),
        };
        let (mut inputs, mut words) = (self.lists.clone(), vec![String::from("fold")]);
        if let Source::Gwosc(listing) = self.source {
            load.downloaded_bytes = listing.downloads(span).map(file_bytes).sum();
            load.disk_bytes = listing.disk_bytes(span, size.bytes());
        } else {
            let folder = format!("strain/{name}");
            load.disk_bytes += link(&files, &folder, links)?;
            words.push(format!("{folder}/*"));
            inputs.push(folder);
        }
        let mut needs = Needs::of_folding(&load, size);
        needs.memory_bytes = options.memory_gb.map_or(needs.memory_bytes, |gb| (1e9 * gb) as u64);
        words.extend(self.flags.iter().map(|flag| quoted(flag)));
        words.push(format!("--start={} --end={} --part", bounds.start, bounds.end));
        words.extend(options.memory_gb.map(|gb| format!("--memory={gb}")));
        Ok(Job {
            arguments: words.join(" "),
            inputs,
            parents: Vec::new(),
            output: format!("parts/{name}"),
            name,
            size,
            resumes: matches!(self.source, Source::Gwosc(_)),
            needs,
        })
    }

    /// The files that the span must see, and one of each other detector: then the job knows of all pairs, and
    /// accounts for the time in which one of their detectors was alone.
    fn files(&self, span: &Range<f64>) -> Vec<Stretch> {
        let mut files: Vec<_> = self.coincidence().seen_by(span).map(|(file, _)| file.clone()).collect();
        let all = match self.source {
            Source::Gwosc(listing) => listing.coincidence.files(),
            Source::Files(_, all) => all,
        };
        let mut present: BTreeSet<_> = files.iter().map(Stretch::detector).collect();
        files.extend(all.iter().filter(|file| present.insert(file.detector())).cloned());
        files
    }
}

/// Links `files` into `folder`, and returns their size.
fn link(files: &[Stretch], folder: &str, links: &mut Links) -> Result<u64> {
    let mut bytes = 0;
    for path in files.iter().map(Stretch::path).collect::<BTreeSet<_>>() {
        let mut name = plain_name(path);
        while links.contains_key(&format!("{folder}/{name}")) {
            name.insert(0, '_');
        }
        let target = path.canonicalize().with_context(|| path.display().to_string())?;
        bytes += target.metadata()?.len();
        links.insert(format!("{folder}/{name}"), target);
    }
    Ok(bytes)
}

/// The file's name in letters that no shell or scheduler takes for anything else. The name may be all that tells
/// its detector.
pub(super) fn plain_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric() && !"-.".contains(letter), "_");
    if name.starts_with(['.', '-']) { format!("_{}", &name[1..]) } else { name }
}

fn samples_within(file: &Stretch, span: &Range<f64>) -> f64 {
    (file.gps().end.min(span.end) - file.gps().start.max(span.start)).max(0.0) * f64::from(file.rate_hz())
}
