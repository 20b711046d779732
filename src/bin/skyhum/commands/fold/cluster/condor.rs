//! A plan for HTCondor: a DAG whose jobs are sent all that they need, so that no disk has to be shared.

use std::fmt::Write;

use anyhow::Result;

use super::jobs::{Job, PROGRAM, RETRIES, Stage};
use super::needs::mebibytes;
use crate::output::Output;

pub(super) const START: &str = "condor_submit_dag fold.dag";

const SITE: &str = "\
# Each job's submit file ends by including this one. Put here what your pool asks for, such as
# accounting_group = NAME
";

/// `extra_bytes` are sent to each job: the program and the lists that its flags name.
pub(super) fn write(stages: &[Stage], extra_bytes: u64, output: &mut Output) -> Result<()> {
    let mut dag = format!("# Run `{START}` in this folder. After a failure the same command goes on.\n");
    for stage in stages {
        dag.push('\n');
        for job @ Job { name, parents, .. } in &stage.jobs {
            output.write(format!("jobs/{name}.sub"), submit_file(job, extra_bytes))?;
            writeln!(dag, "JOB {name} jobs/{name}.sub\nRETRY {name} {RETRIES}")?;
            writeln!(dag, "CATEGORY {name} {}", stage.name)?;
            if !parents.is_empty() {
                writeln!(dag, "PARENT {} CHILD {name}", parents.join(" "))?;
            }
        }
        if let Some(count) = stage.at_once {
            writeln!(dag, "MAXJOBS {} {count}", stage.name)?;
        }
    }
    output.write("fold.dag", dag)?;
    output.write("site.sub", SITE)?;
    // HTCondor does not make the folder of its logs.
    output.write("logs/.keep", "")
}

fn submit_file(job: &Job, extra_bytes: u64) -> String {
    let Job { name, needs, output, .. } = job;
    format!(
        "executable = {script}
request_cpus = {cores}
request_memory = {memory}MB
request_disk = {disk}MB

should_transfer_files = YES
preserve_relative_paths = true
transfer_input_files = {inputs}
transfer_output_files = {output}

# A job that fails has no output to send, and one that is held would wait for ever. The DAG tries both again.
when_to_transfer_output = ON_SUCCESS
success_exit_code = 0
max_retries = 0
periodic_remove = JobStatus == 5 && HoldReasonCode != 1 && time() - EnteredCurrentStatus > 600

log = logs/{name}.log
output = logs/{name}.$(Cluster).out
error = logs/{name}.$(Cluster).err

include : site.sub
queue
",
        script = job.script_path(),
        cores = needs.cores,
        memory = mebibytes(needs.memory_bytes),
        disk = mebibytes(needs.disk_bytes + extra_bytes),
        inputs = [&[PROGRAM.into()], &job.inputs[..]].concat().join(", "),
    )
}
