//! `skyhum completions`.

use std::io::{ErrorKind, Write};

use clap_complete::Shell;

/// Print a script with which a shell completes skyhum's commands and options
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum completions bash > skyhum.bash")]
pub struct Arguments {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(arguments: Arguments, mut program: clap::Command) -> anyhow::Result<()> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "skyhum", &mut script);
    match std::io::stdout().write_all(&script) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cause.into()),
        _ => Ok(()),
    }
}
