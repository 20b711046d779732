//! `skyhum bands`.

use skyhum::job::{BandAlpha, Bands, Job};

use crate::options::AnalysisOptions;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

/// Map the sky and estimate Ω in each of several frequency bands, assuming no spectrum
#[derive(clap::Args)]
#[command(after_help = "\
Example: skyhum bands --simulate O3 --bands 10 --sky monopole --sky-spectrum cbc --omega 1e-3 --nside 8
         skyhum bands --simulate O3 --sky points --sky-spectrum cbc --nside 8 --band-alpha fit --joint --out joint")]
pub struct Arguments {
    /// How many bands of equal weight to make, up to 200
    #[arg(long, value_name = "N", default_value_t = 10, help_heading = "Bands")]
    bands: usize,
    /// Your own edges, such as 20,100,300,1726
    #[arg(long, value_name = "HZ,HZ,...", value_delimiter = ',', conflicts_with_all = ["bands", "f_min", "f_max"], help_heading = "Bands")]
    edges: Vec<f64>,
    /// The spectral index of Ω inside each band, such as 2/3; or fit, for the slopes that the bands show [default: flat]
    #[arg(long, value_name = "A|fit", num_args = 0..=1, default_missing_value = "fit", allow_negative_numbers = true, help_heading = "Bands")]
    band_alpha: Option<BandAlpha>,
    /// Map every band at --nside, not at its own diffraction limit
    #[arg(long, help_heading = "Bands")]
    fixed_nside: bool,
    #[command(flatten)]
    analysis: AnalysisOptions,
    /// Also fit one sky, at --nside, and an amplitude for each band together
    #[arg(long, help_heading = "Fits to the sky")]
    joint: bool,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut bands = Bands::default();
    bands.count = if arguments.edges.is_empty() { arguments.bands } else { 0 };
    (bands.edges, bands.fixed_nside) = (arguments.edges, arguments.fixed_nside);
    bands.alpha = arguments.band_alpha;
    let mut job = Job::default();
    (job.alphas, job.bands) = (Vec::new(), Some(bands));
    job.sky_fit.get_or_insert_default().joint = arguments.joint;
    arguments.analysis.task(job)?.run(&arguments.output, terminal)
}
