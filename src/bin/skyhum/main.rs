//! The `skyhum` program: arguments, files, the network and progress bars. The science is in the library.

mod analyse;
mod commands;
mod files;
mod memory;
mod options;
mod output;
mod signals;
mod simulation;
mod sky_fit;
mod spectra;
mod study;
mod table;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use skyhum::Error;

use crate::terminal::Terminal;

/// Maps the gravitational-wave background from the cross-correlation of detector pairs.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 110,
    after_help = "Try: skyhum map --example gw150914 --out gw150914\n     skyhum map --simulate O3 --out simulated"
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

#[derive(Subcommand)]
enum Command {
    Map(commands::map::Arguments),
    Bands(commands::bands::Arguments),
    Fit(commands::fit::Arguments),
    Target(commands::target::Arguments),
    Forecast(commands::forecast::Arguments),
    Run(commands::run::Arguments),
    Simulate(commands::simulate::Arguments),
    Reproduce(commands::reproduce::Arguments),
    Fetch(commands::fetch::Arguments),
    Digest(commands::digest::Arguments),
    Fold(commands::fold::Arguments),
    Isotropic(commands::isotropic::Arguments),
    Inspect(commands::inspect::Arguments),
    Completions(commands::completions::Arguments),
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
    match cli.command {
        Command::Map(arguments) => commands::map::run(arguments, terminal),
        Command::Bands(arguments) => commands::bands::run(arguments, terminal),
        Command::Fit(arguments) => commands::fit::run(arguments, terminal),
        Command::Target(arguments) => commands::target::run(arguments, terminal),
        Command::Forecast(arguments) => commands::forecast::run(arguments, terminal),
        Command::Run(arguments) => commands::run::run(arguments, terminal),
        Command::Simulate(arguments) => commands::simulate::run(arguments, terminal),
        Command::Reproduce(arguments) => commands::reproduce::run(arguments, terminal),
        Command::Fetch(arguments) => commands::fetch::run(arguments, terminal),
        Command::Digest(arguments) => commands::digest::run(arguments, terminal),
        Command::Fold(arguments) => commands::fold::run(arguments, terminal),
        Command::Isotropic(arguments) => commands::isotropic::run(arguments, terminal),
        Command::Inspect(arguments) => commands::inspect::run(arguments, terminal),
        Command::Completions(arguments) => commands::completions::run(arguments),
    }
}
