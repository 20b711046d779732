//! Shared options whose default differs in some command.

use clap::{Arg, ArgGroup};
use skyhum::job::Job;
use skyhum::simulate::Spectrum;

/// A shared option whose help states another default.
pub fn stating_default(argument: Arg, default: &str) -> Arg {
    let help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    let (purpose, _) = help.split_once(" [default:").unwrap_or((&help, ""));
    let help = format!("{purpose} [default: {default}]");
    argument.help(help)
}

/// A shared option with another default.
pub fn with_default(argument: Arg, default: &'static str) -> Arg {
    stating_default(argument, default).default_value(default).hide_default_value(true)
}

/// The options of a simulation, for a command that may have other data.
pub fn only_with_simulate(group: ArgGroup) -> ArgGroup {
    group.requires("simulate").conflicts_with("inputs")
}

/// Gives a simulated sky this Ω, unless it has one already or its spectrum has.
pub fn default_omega(job: &mut Job, omega: f64) {
    if let Some(simulation) = &mut job.simulation
        && matches!(simulation.spectrum, None | Some(Spectrum::PowerLaw { .. } | Spectrum::Broken { .. }))
    {
        simulation.omega.get_or_insert(omega);
    }
}
