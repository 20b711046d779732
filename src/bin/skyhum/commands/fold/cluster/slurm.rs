//! A plan for Slurm: an array of jobs for each stage, which waits for the stage before it.

use std::fmt::Write;

use anyhow::Result;

use super::jobs::{RETRIES, Stage};
use super::needs::mebibytes;
use crate::output::Output;

pub(super) const START: &str = "sh submit.sh";

const SUBMIT: &str = r#"#!/bin/sh
# Submits the plan to Slurm. Any arguments go to each sbatch, such as --partition=NAME or --account=NAME.
# If a job has failed for good, run this again: the jobs that have finished then end at once.
set -eu
case $0 in */*) cd -- "${0%/*}" ;; esac
case $(pwd -P) in *%* | *\\*)
  echo "Slurm takes a percent sign or a backslash in the path of a log for a pattern; move this folder" >&2
  exit 1 ;;
esac
mkdir -p logs
if [ -s logs/submitted ] && squeue --noheader --user="$(id -un)" --format=%F | grep -qxFf logs/submitted; then
  echo "This plan's jobs are still in the queue; wait for them, or cancel them:" scancel $(cat logs/submitted) >&2
  exit 1
fi
: >logs/submitted

# Usage: submit STAGE OPTION...
previous=
submit() {
  stage=$1
  shift
  id=$(sbatch --parsable --job-name="skyhum-$stage" --output="logs/$stage-%a.log" --open-mode=append --requeue \
    --kill-on-invalid-dep=yes ${previous:+"--dependency=afterok:$previous"} "$@" retry.sh "$stage")
  # The cluster's name may follow the number.
  previous=${id%%;*}
  echo "$previous" >>logs/submitted
  echo "Submitted $stage as job $previous"
}

"#;

pub(super) fn write(stages: &[Stage], output: &mut Output) -> Result<()> {
    let mut submit = String::from(SUBMIT);
    for stage in stages {
        let (needs, at_once) = (stage.needs(), stage.at_once.map(|count| format!("%{count}")));
        writeln!(
            submit,
            "submit {} --array=1-{}{} --cpus-per-task={} --mem={}M --time={} \"$@\"",
            stage.name,
            stage.jobs.len(),
            at_once.unwrap_or_default(),
            needs.cores,
            mebibytes(needs.memory_bytes),
            needs.minutes()
        )?;
    }
    output.write_program("submit.sh", submit.as_bytes())?;
    output.write_program("retry.sh", retry().as_bytes())
}

/// By itself Slurm repeats a job only if its node fails.
fn retry() -> String {
    format!(
        r#"#!/bin/sh
# Runs one job of the stage $1. If it fails, it goes back into the queue, up to {RETRIES} times.
sh "jobs/$1-$SLURM_ARRAY_TASK_ID.sh" && exit
status=$?
if [ "${{SLURM_RESTART_COUNT:-0}}" -lt {RETRIES} ]; then
  scontrol requeue "${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
"#
    )
}
