//! The jobs of a plan, whatever the scheduler: folds of spans, a tree of joins, and the digest.
//!
//! A job is a shell script that runs in the plan's folder, or in a copy of what it needs of that. All its paths are
//! relative and of skyhum's own making.

use super::needs::{FoldSize, Needs};

/// The plan's own copy of the program.
pub(super) const PROGRAM: &str = "skyhum";
/// How often a job is tried again after it has failed.
pub(super) const RETRIES: u32 = 3;
/// How many parts one job joins.
const FAN_IN: usize = 8;

pub(super) struct Job {
    /// Its stage's name and its number in that, from 1.
    pub(super) name: String,
    /// The arguments of skyhum as shell text, but for the threads and the output.
    pub(super) arguments: String,
    /// The files and folders that it reads.
    pub(super) inputs: Vec<String>,
    /// The jobs that write those.
    pub(super) parents: Vec<String>,
    /// The folder that it makes, which appears only once it is whole.
    pub(super) output: String,
    pub(super) size: FoldSize,
    /// Whether a try goes on from what the last one left.
    pub(super) resumes: bool,
    pub(super) needs: Needs,
}

/// Jobs that can run at the same time.
pub(super) struct Stage {
    pub(super) name: String,
    pub(super) jobs: Vec<Job>,
    /// How many should run at once, if not all.
    pub(super) at_once: Option<usize>,
}

impl Stage {
    /// Enough for each of its jobs.
    pub(super) fn needs(&self) -> Needs {
        self.jobs.iter().map(|job| job.needs).fold(Needs::default(), Needs::max)
    }
}

impl Job {
    pub(super) fn script_path(&self) -> String {
        format!("jobs/{}.sh", self.name)
    }

    pub(super) fn script(&self) -> String {
        let Self { name, arguments, output, .. } = self;
        let clear = if self.resumes { String::new() } else { format!("rm -rf work/{name}\n") };
        format!(
            "#!/bin/sh\n\
             # Run it in the plan's folder. It is safe to run again: its output appears only when it is whole.\n\
             set -eu\n\
             if [ -d {output} ]; then exit 0; fi\n\
             {clear}mkdir -p work/{name} parts\n\
             ./{PROGRAM} {arguments} --threads={} --force --out=work/{name}\n\
             mv work/{name} {output}\n",
            self.needs.cores
        )
    }
}

/// `folding`, and the stages that make its parts one fold and its digests. That fold is at most the size of `whole`.
pub(super) fn stages(folding: Stage, whole: FoldSize) -> Vec<Stage> {
    let mut stages = vec![folding];
    loop {
        let parts = &stages[stages.len() - 1].jobs;
        let (name, is_last) = (format!("join{}", stages.len()), parts.len() <= FAN_IN);
        let groups = parts.chunks(parts.len().div_ceil(parts.len().div_ceil(FAN_IN)));
        let job = |(index, group)| join(format!("{name}-{}", index + 1), group, is_last, whole);
        let jobs: Vec<_> = groups.enumerate().map(job).collect();
        let digest =
            is_last.then(|| Stage { name: "digest".into(), jobs: vec![digest(&jobs[0])], at_once: None });
        stages.push(Stage { name, jobs, at_once: None });
        if let Some(digest) = digest {
            stages.push(digest);
            return stages;
        }
    }
}

fn join(name: String, parts: &[Job], is_last: bool, whole: FoldSize) -> Job {
    let inputs: Vec<_> = parts.iter().map(|part| part.output.clone()).collect();
    let read_bytes: u64 = parts.iter().map(|part| part.size.bytes()).sum();
    let segments = parts.iter().map(|part| part.size.segments).sum();
    let sums_bytes = parts.iter().map(|part| part.size.sums_bytes).sum::<u64>().min(whole.sums_bytes);
    let size = FoldSize { sums_bytes, segments, ..whole };
    Job {
        arguments: format!("fold --add {}{}", inputs.join(" "), if is_last { "" } else { " --part" }),
        inputs,
        parents: parts.iter().map(|part| part.name.clone()).collect(),
        output: if is_last { "folded".into() } else { format!("parts/{name}") },
        name,
        size,
        resumes: false,
        // The sums are on the disk twice, once as scratch.
        needs: Needs::of_streaming(read_bytes + 2 * size.bytes(), segments),
    }
}

fn digest(whole: &Job) -> Job {
    Job {
        name: "digest-1".into(),
        arguments: format!("digest {}", whole.output),
        inputs: vec![whole.output.clone()],
        parents: vec![whole.name.clone()],
        output: "digests".into(),
        size: FoldSize::default(),
        resumes: false,
        // A digest is smaller than its folded file.
        needs: Needs::of_streaming(2 * whole.size.bytes(), 0.0),
    }
}

/// `word` as the shell takes it to the letter.
pub(super) fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "+,-./:=_".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
