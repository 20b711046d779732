//! `skyhum target`.

use std::path::PathBuf;

use skyhum::job::Job;
use skyhum::job::target::{Line, Target, TargetSearch};
use skyhum::{Error, Result};

use crate::defaults;
use crate::options::DataOptions;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Search Sco X-1, SN 1987A, the Galactic centre or any position for narrow lines
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum target --simulate O3 --line 150,2e-25,sco-x1 --f-min 140 --f-max 160",
    group = clap::ArgGroup::new("source").required(true).args(["inputs", "simulate"]),
    mut_arg("sky", |sky| defaults::with_default(sky, "none")),
    mut_arg("sky_alpha", |alpha| defaults::stating_default(alpha, "0").requires("sky")),
    mut_arg("sky_spectrum", |spectrum| spectrum.requires("sky")),
    mut_arg("sky_nside", |nside| defaults::stating_default(nside, "16, with a monopole smooth")),
    mut_arg("omega", |omega| omega.requires("sky")),
    mut_arg("line", |line| line.conflicts_with("inputs")),
    mut_group("SimulationOptions", defaults::only_with_simulate)
)]
pub struct Arguments {
    /// Folded files, folders of them or framesets.ini files, but no digests; all are combined
    #[arg(value_name = "INPUT", help_heading = "Data")]
    inputs: Vec<PathBuf>,
    /// Simulate a network: a preset such as O3 or O5:HL, or noise curves, as in H1=FILE,L1=FILE
    #[arg(long, value_name = "NETWORK", help_heading = "Data")]
    simulate: Option<String>,
    /// sco-x1, sn1987a, gc, RA,DEC or NAME=RA,DEC (degrees); repeat it for several [default: the first three, and
    /// that of any --line]
    #[arg(long, allow_hyphen_values = true, help_heading = "Search")]
    target: Vec<Target>,
    /// Add up this odd number of bins about each frequency, for a line that wanders
    #[arg(long, value_name = "BINS", default_value_t = TargetSearch::default().window_bins, help_heading = "Search")]
    window: usize,
    /// The chance that noise alone gives any outlier, at any frequency and target
    #[arg(long, value_name = "P", default_value_t = TargetSearch::default().false_alarm, help_heading = "Search")]
    false_alarm: f64,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    lines: LineOptions,
    #[command(flatten)]
    output: OutputOptions,
}

#[derive(clap::Args)]
pub struct LineOptions {
    /// A narrow line: its frequency, its strain amplitude h0, and where it comes from, as sco-x1, sn1987a, gc or
    /// RA,DEC; repeat it for several
    #[arg(long, value_name = "HZ,H0,TARGET", value_parser = parse_line, help_heading = "Simulation")]
    line: Vec<(Line, Target)>,
}

impl LineOptions {
    /// Gives the job's simulation its lines, and returns the directions that they come from.
    pub fn fill(self, job: &mut Job) -> Vec<Target> {
        let mut targets: Vec<Target> = Vec::new();
        for (line, target) in self.line {
            job.simulation.iter_mut().for_each(|simulation| simulation.lines.push(line));
            if !targets.iter().any(|known| same_place(known, &target)) {
                targets.push(target);
            }
        }
        targets
    }
}

fn same_place(one: &Target, other: &Target) -> bool {
    (one.ra, one.dec) == (other.ra, other.dec)
}

fn parse_line(text: &str) -> Result<(Line, Target)> {
    let malformed =
        || Error::Setting("a line is its frequency, its strain and a target, as in 150,2e-25,sco-x1".into());
    let [frequency, strain, target] = text.splitn(3, ',').collect::<Vec<_>>()[..] else {
        return Err(malformed());
    };
    let [Ok(frequency_hz), Ok(strain)] = [frequency, strain].map(|number| number.trim().parse()) else {
        return Err(malformed());
    };
    let target = target.parse()?;
    Ok((Line::new(frequency_hz, strain, &target), target))
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    let notes = arguments.data.fill(&mut job, arguments.simulate.as_deref())?.finish()?;
    let lines = arguments.lines.fill(&mut job);
    let mut search = TargetSearch::default();
    (search.window_bins, search.false_alarm) = (arguments.window, arguments.false_alarm);
    if arguments.target.is_empty() {
        let built_in = Target::built_in();
        search
            .directions
            .extend(lines.into_iter().filter(|line| !built_in.iter().any(|own| same_place(own, line))));
    } else {
        search.directions = arguments.target;
    }
    job.target = Some(search);
    arguments.data.task(job, &arguments.inputs, notes)?.run(&arguments.output, terminal)
}
