//! One module for each command, with its `Arguments` and its `run`.

mod bands;
mod completions;
mod digest;
mod fetch;
mod fit;
mod fold;
mod forecast;
mod inspect;
mod isotropic;
mod map;
mod reproduce;
mod run;
mod simulate;
mod target;

use clap::Subcommand;

use crate::terminal::Terminal;

#[derive(Subcommand)]
pub enum Command {
    Map(map::Arguments),
    Bands(bands::Arguments),
    Fit(fit::Arguments),
    Target(target::Arguments),
    Forecast(forecast::Arguments),
    Run(run::Arguments),
    Simulate(simulate::Arguments),
    Reproduce(reproduce::Arguments),
    Fetch(fetch::Arguments),
    Digest(digest::Arguments),
    Fold(fold::Arguments),
    Isotropic(isotropic::Arguments),
    Inspect(inspect::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    /// `program` describes the whole command line.
    pub fn run(self, terminal: &Terminal, program: fn() -> clap::Command) -> anyhow::Result<()> {
        match self {
            Self::Map(arguments) => map::run(arguments, terminal),
            Self::Bands(arguments) => bands::run(arguments, terminal),
            Self::Fit(arguments) => fit::run(arguments, terminal),
            Self::Target(arguments) => target::run(arguments, terminal),
            Self::Forecast(arguments) => forecast::run(arguments, terminal),
            Self::Run(arguments) => run::run(arguments, terminal),
            Self::Simulate(arguments) => simulate::run(arguments, terminal),
            Self::Reproduce(arguments) => reproduce::run(arguments, terminal),
            Self::Fetch(arguments) => fetch::run(arguments, terminal),
            Self::Digest(arguments) => digest::run(arguments, terminal),
            Self::Fold(arguments) => fold::run(arguments, terminal),
            Self::Isotropic(arguments) => isotropic::run(arguments, terminal),
            Self::Inspect(arguments) => inspect::run(arguments, terminal),
            Self::Completions(arguments) => completions::run(arguments, program()),
        }
    }
}
