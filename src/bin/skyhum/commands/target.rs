//! `skyhum target`.

use std::path::PathBuf;

use skyhum::estimate::narrowband::{Narrowband, Outlier, TargetSpectrum};
use skyhum::formats::inputs::{Disk, find_data_sets};
use skyhum::job::target::{Line, Target, TargetSearch};
use skyhum::job::{Job, Outcome};
use skyhum::{Error, Result};

use crate::analyse::Task;
use crate::files::{Files, FrameOption};
use crate::options::{FrequencyOptions, OmegaOptions};
use crate::output::OutputOptions;
use crate::simulation::SimulationOptions;
use crate::study::{self, Presentation};
use crate::table;
use crate::terminal::Terminal;

/// More outliers than this for one target are left to the files.
const MAX_PRINTED: usize = 5;

/// Search Sco X-1, SN 1987A, the Galactic centre or any position for narrow lines
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum target --simulate O3 --line 150,2e-25,sco-x1 --f-min 140 --f-max 160",
    group = clap::ArgGroup::new("source").required(true).args(["inputs", "simulate"]),
    mut_arg("sky", |sky| study::with_default(sky, "none")),
    mut_arg("sky_alpha", |alpha| study::stating_default(alpha, "0").requires("sky")),
    mut_arg("sky_spectrum", |spectrum| spectrum.requires("sky")),
    mut_arg("sky_nside", |nside| study::stating_default(nside, "16, with a monopole smooth")),
    mut_arg("omega", |omega| omega.requires("sky")),
    mut_arg("line", |line| line.conflicts_with("inputs")),
    mut_group("SimulationOptions", study::only_with_simulate)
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
    frequencies: FrequencyOptions,
    #[command(flatten)]
    omega: OmegaOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
    #[command(flatten)]
    frame: FrameOption,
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
    let mut files = Files::new(&arguments.frame);
    arguments.frequencies.fill(&mut job, &mut files)?;
    arguments.omega.fill(&mut job);
    arguments
        .simulate
        .iter()
        .try_for_each(|network| arguments.simulation.fill(&mut job, network, &mut files))?;
    let notes = files.finish()?;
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
    job.check()?;
    let sets =
        if arguments.inputs.is_empty() { Vec::new() } else { find_data_sets(&Disk, &arguments.inputs)? };
    execute(study::task(job, sets, notes), &arguments.output, terminal)
}

pub fn execute(task: Task, options: &OutputOptions, terminal: &Terminal) -> anyhow::Result<()> {
    task.job.check_target_data(&task.sets)?;
    study::run(task, options, terminal, Job::run_target, present)
}

fn present(outcome: &Outcome<Narrowband>) -> Result<Presentation> {
    let Narrowband { trials, snr_threshold, targets, .. } = &outcome.results;
    let header = ["target", "RA, Dec", "lowest 95% limit on h0", "highest SNR (p)", "outliers"];
    let rows: Vec<_> =
        [header.map(String::from).to_vec()].into_iter().chain(targets.iter().map(row)).collect();
    let mut text = format!(
        "{}; {trials} trials, in which an outlier needs SNR {snr_threshold:.2}\n{}",
        outcome.heading(),
        table::aligned(&rows)
    );
    for target in targets {
        for outlier @ Outlier { bin, .. } in target.outliers.iter().take(MAX_PRINTED) {
            let (name, peak, strain) = (&target.name, peak(outlier), bin.power.abs().sqrt());
            text += &format!("\nOutlier toward {name}: SNR {peak}, h0 = {strain:.2e}");
        }
    }
    Ok(Presentation { pictures: outcome.pictures()?, tables: outcome.tables(), text })
}

fn row(target: &TargetSpectrum) -> Vec<String> {
    vec![
        target.name.clone(),
        format!("{:.2}°, {:+.2}°", target.ra, target.dec),
        format!("{:.2e} at {} Hz", target.best_limit.strain_limit, target.best_limit.frequency_hz),
        peak(&target.loudest),
        target.outlier_count.to_string(),
    ]
}

/// Such as `4.12 (0.57) at 36.0625 Hz`.
fn peak(&Outlier { bin, snr, p_value, .. }: &Outlier) -> String {
    let p_value = match p_value {
        0.01.. => format!("{p_value:.2}"),
        1e-300.. => format!("{p_value:.1e}"),
        _ => "<1e-300".to_owned(),
    };
    format!("{} ({p_value}) at {} Hz", study::three_digits(snr), bin.frequency_hz)
}
