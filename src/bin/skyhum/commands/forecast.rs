//! `skyhum forecast`.

use skyhum::Result;
use skyhum::estimate::forecast::{Detection, Feature, Prospects};
use skyhum::job::forecast::Forecast;
use skyhum::job::{Job, Outcome};
use skyhum::mapping::Threshold;
use skyhum::simulate::Spectrum;
use skyhum::sky::Nside;

use crate::analyse::Task;
use crate::files::{Files, FrameOption};
use crate::options::{AlphaOptions, FrequencyOptions, OmegaOptions, parse_nside};
use crate::output::OutputOptions;
use crate::simulation::SimulationOptions;
use crate::study::{self, Presentation, three_digits};
use crate::table;
use crate::terminal::Terminal;

/// About the background that compact binaries are expected to make.
const SKY_OMEGA: f64 = 1e-9;
const DAYS_PER_YEAR: f64 = 365.25;

/// Forecast a network's sensitivity, and the time until it detects a sky's monopole and its anisotropy
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum forecast --network O5 --days 730 --sky plane --nside 8",
    mut_arg("sky", |sky| study::with_default(sky, "plane")),
    mut_arg("sky_alpha", |alpha| study::stating_default(alpha, "the spectrum of compact binaries")),
    mut_arg("omega", |omega| study::stating_default(omega, "the spectrum's own, or 1e-9")),
    mut_arg("seed", |seed| seed.help("The seed of a random sky [default: 0]")),
    mut_arg("no_noise", |no_noise| no_noise.hide(true))
)]
pub struct Arguments {
    /// O1, O2, O3, O1-O3, O4a, O4 or O5, perhaps with some detectors as in O3:HL; or noise curves, as in
    /// H1=FILE,L1=FILE
    #[arg(long, default_value = "O5")]
    network: String,
    /// The expected signal-to-noise ratio that counts as a detection
    #[arg(long, default_value_t = Forecast::default().snr)]
    snr: f64,
    #[command(flatten)]
    alphas: AlphaOptions,
    /// The HEALPix resolution of the sky and of N_l, a power of two up to 32
    #[arg(long, value_name = "N", default_value_t = Job::default().nside, value_parser = parse_nside, help_heading = "Multipoles")]
    nside: Nside,
    /// The highest multipole, up to twice nside
    #[arg(long, value_name = "L", default_value_t = Job::default().l_max, help_heading = "Multipoles")]
    l_max: usize,
    /// The smallest eigenvalue that a map would keep, as in `skyhum map`
    #[arg(long, value_name = "T|auto|auto:SNR|paper", default_value = "auto", help_heading = "Multipoles")]
    threshold: Threshold,
    #[command(flatten)]
    simulation: SimulationOptions,
    #[command(flatten)]
    frame: FrameOption,
    #[command(flatten)]
    frequencies: FrequencyOptions,
    #[command(flatten)]
    omega: OmegaOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    job.forecast.insert(Forecast::default()).snr = arguments.snr;
    (job.nside, job.l_max, job.threshold) = (arguments.nside, arguments.l_max, arguments.threshold);
    arguments.alphas.fill(&mut job);
    let mut files = Files::new(&arguments.frame);
    arguments.frequencies.fill(&mut job, &mut files)?;
    arguments.omega.fill(&mut job);
    arguments.simulation.fill(&mut job, &arguments.network, &mut files)?;
    if let Some(simulation) = &mut job.simulation {
        simulation.spectrum.get_or_insert(Spectrum::CompactBinaries);
    }
    study::default_omega(&mut job, SKY_OMEGA);
    execute(study::task(job, Vec::new(), files.finish()?), &arguments.output, terminal)
}

pub fn execute(task: Task, options: &OutputOptions, terminal: &Terminal) -> anyhow::Result<()> {
    task.job.check_data(&[])?;
    study::run(task, options, terminal, |job, _, progress| job.run_forecast(progress), present)
}

fn present(outcome: &Outcome<Prospects>) -> Result<Presentation> {
    let Prospects { days, snr, omega, monopole, anisotropy, first, ref power_laws, .. } = outcome.results;
    let (heading, job) = (outcome.heading(), &outcome.job);
    let mut text =
        format!("FORECAST: {heading}, {}; Ω at {} Hz; H0 = {}\n", duration(days), job.f_ref, job.hubble);

    let mut rows = vec![vec!["α".to_owned(), "σ of Ω".to_owned(), format!("Ω with SNR {snr}")]];
    rows.extend(power_laws.iter().map(|law| {
        let alpha = (law.alpha * 1e3).round() / 1e3;
        vec![alpha.to_string(), format!("{:.2e}", law.sigma), format!("{:.2e}", snr * law.sigma)]
    }));
    text += &table::aligned(&rows);

    if let Some(first) = first {
        let row = |name: &str, Detection { snr, days, .. }| {
            vec![name.to_owned(), three_digits(snr), days.map_or("never".to_owned(), duration)]
        };
        let header = vec![
            format!("{}, Ω = {omega:.2e}", outcome.sky_label()),
            "SNR".to_owned(),
            format!("time to SNR {snr}"),
        ];
        let rows = [header, row("its monopole", monopole), row("its anisotropy", anisotropy)];
        let first = if first == Feature::Monopole { "monopole" } else { "anisotropy" };
        text += &format!("\n\n{}\nThe {first} comes first.", table::aligned(&rows));
    }
    Ok(Presentation { pictures: outcome.pictures()?, tables: outcome.tables(), text })
}

fn duration(days: f64) -> String {
    if days < 1000.0 {
        format!("{} days", three_digits(days))
    } else {
        format!("{} years", three_digits(days / DAYS_PER_YEAR))
    }
}
