//! `skyhum forecast`.

use skyhum::job::Job;
use skyhum::job::forecast::Forecast;
use skyhum::mapping::Threshold;
use skyhum::simulate::Spectrum;
use skyhum::sky::Nside;

use crate::defaults;
use crate::options::{AlphaOptions, DataOptions};
use crate::output::OutputOptions;
use crate::simulation::parse_nside;
use crate::terminal::Terminal;

/// About the background that compact binaries are expected to make.
const SKY_OMEGA: f64 = 1e-9;

/// Forecast a network's sensitivity, and the time until it detects a sky's monopole and its anisotropy
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum forecast --network O5 --days 730 --sky plane --nside 8",
    mut_arg("sky", |sky| defaults::with_default(sky, "plane")),
    mut_arg("sky_alpha", |alpha| defaults::stating_default(alpha, "the spectrum of compact binaries")),
    mut_arg("omega", |omega| defaults::stating_default(omega, "the spectrum's own, or 1e-9")),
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
    #[arg(
        long,
        value_name = "T|data|auto|auto:SNR|paper",
        default_value = "auto",
        help_heading = "Multipoles"
    )]
    threshold: Threshold,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    job.forecast.insert(Forecast::default()).snr = arguments.snr;
    (job.nside, job.l_max, job.threshold) = (arguments.nside, arguments.l_max, arguments.threshold);
    arguments.alphas.fill(&mut job);
    let notes = arguments.data.fill(&mut job, Some(&arguments.network))?.finish()?;
    if let Some(simulation) = &mut job.simulation {
        simulation.spectrum.get_or_insert(Spectrum::CompactBinaries);
    }
    defaults::default_omega(&mut job, SKY_OMEGA);
    arguments.data.task(job, &[], notes)?.run(&arguments.output, terminal)
}
