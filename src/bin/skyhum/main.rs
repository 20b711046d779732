//! The `skyhum` program: arguments, files, the network and progress bars. The science is in the library.

mod commands;
mod defaults;
mod files;
mod http;
mod memory;
mod options;
mod output;
mod signals;
mod simulation;
mod sky_fit;
mod spectra;
mod task;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use skyhum::Error;

use crate::commands::Command;
use crate::terminal::Terminal;

/// Maps the gravitational-wave background from the cross-correlation of detector pairs.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 110,
    after_help = "Try: skyhum map --example gw150914 --threshold data --out gw150914\n     skyhum map --simulate O3 --out simulated"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "General")]
    threads: Option<u16>,
    /// Print nothing but errors
    #[arg(long, short, global = true, help_heading = "General")]
    quiet: bool,
}

fn main() -> ExitCode {
    let Err(error) = run(Cli::parse()) else { return ExitCode::SUCCESS };
    terminal::report_error(&error);
    // A setting that is wrong inside a file is bad data, not bad usage.
    ExitCode::from(if matches!(error.downcast_ref(), Some(Error::Setting(_))) { 2 } else { 1 })
}

fn run(cli: Cli) -> anyhow::Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .use_current_thread()
        .build_global()?;
    signals::clean_up_on_signals()?;
    let terminal = &Terminal::new(cli.quiet);
    cli.command.run(terminal, Cli::command)
}
