//! `skyhum fit`.

use std::path::PathBuf;

use skyhum::data::published::PublishedSpectrum;
use skyhum::estimate::spectral_fit::Model;
use skyhum::formats::inputs::Disk;
use skyhum::job::fit::Fit;
use skyhum::job::isotropic::SpectrumInput;
use skyhum::job::{Bands, Job, parse_alpha};
use skyhum::{Error, Result};

use crate::defaults;
use crate::options::DataOptions;
use crate::output::OutputOptions;
use crate::spectra::{PygwbOptions, read_spectra};
use crate::terminal::Terminal;

/// About ten times what O3 can just measure.
const SIMULATED_OMEGA: f64 = 1e-7;

/// Fit models of the isotropic spectrum: posteriors, limits and Bayes factors
#[derive(clap::Args)]
#[command(
    after_help = "Example: skyhum fit --simulate O5 --sky-spectrum broken:2,60,-1 --omega 1e-8",
    mut_arg("sky", |sky| defaults::with_default(sky, "monopole")),
    mut_arg("sky_alpha", |alpha| defaults::stating_default(alpha, "0")),
    mut_arg("sky_nside", |nside| defaults::stating_default(nside, "16, with a monopole smooth")),
    mut_arg("omega", |omega| defaults::stating_default(omega, "the spectrum's own, or 1e-7")),
    mut_group("SimulationOptions", |group| defaults::only_with_simulate(group).conflicts_with("built_in"))
)]
pub struct Arguments {
    /// Folded files, digests, folders of either or framesets.ini files; or pygwb's spectra, or tables of f, C(f) and
    /// σ(f) as Ω at H0 = 67.9 (FILE or FILE#COLUMN). All are combined [default: the built-in O1-O3 spectrum]
    #[arg(value_name = "INPUT", help_heading = "Data")]
    inputs: Vec<PathBuf>,
    /// A built-in spectrum, alone or with others: O1-O3, O3-HL, O3-HV or O3-LV
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = "Data")]
    built_in: Vec<PublishedSpectrum>,
    /// Simulate a network: a preset such as O3 or O5:HL, or noise curves, as in H1=FILE,L1=FILE
    #[arg(long, value_name = "NETWORK", conflicts_with_all = ["inputs", "built_in"], help_heading = "Data")]
    simulate: Option<String>,
    /// Fit the N bands of equal weight that `skyhum bands` makes [default: narrow bands, which lose less]
    #[arg(long, value_name = "N", help_heading = "Data")]
    bands: Option<usize>,
    /// Your own bands' edges, such as 20,100,300,1726
    #[arg(long, value_name = "HZ,HZ,...", value_delimiter = ',', conflicts_with_all = ["bands", "f_min", "f_max"], help_heading = "Data")]
    edges: Vec<f64>,
    #[command(flatten)]
    models: ModelOptions,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    pygwb: PygwbOptions,
    #[command(flatten)]
    output: OutputOptions,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum ModelName {
    #[value(alias = "power_law")]
    PowerLaw,
    Broken,
    #[value(aliases = ["compact-binaries", "compact_binaries"])]
    Cbc,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Models and priors")]
struct ModelOptions {
    /// A model; repeat it, or use commas, for several [default: all]
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    model: Vec<ModelName>,
    /// The range of the spectral index, below any break; one value, such as 2/3, fixes it [default: -8,8]
    #[arg(long, value_name = "A[,A]", value_parser = parse_indices, allow_hyphen_values = true)]
    alpha: Option<[f64; 2]>,
    /// The same above the break [default: -8,8]
    #[arg(long, value_name = "A[,A]", value_parser = parse_indices, allow_hyphen_values = true)]
    alpha_above: Option<[f64; 2]>,
    /// Give each index a Gaussian prior about zero, of this width [default: flat priors]
    #[arg(long, value_name = "WIDTH")]
    alpha_sigma: Option<f64>,
    /// The range of the break, with a log-uniform prior; one value fixes it [default: 25,500]
    #[arg(long = "break", value_name = "HZ[,HZ]", value_parser = parse_numbers)]
    break_hz: Option<[f64; 2]>,
    /// The range of Ω, with a log-uniform prior [default: 1e-13,1]
    #[arg(long, value_name = "LOW,HIGH", value_parser = parse_numbers)]
    omega_range: Option<[f64; 2]>,
}

fn parse_range(text: &str, parse: impl Fn(&str) -> Result<f64>) -> Result<[f64; 2]> {
    let (low, high) = text.split_once(',').unwrap_or((text, text));
    Ok([parse(low)?, parse(high)?])
}

fn parse_indices(text: &str) -> Result<[f64; 2]> {
    parse_range(text, parse_alpha)
}

fn parse_numbers(text: &str) -> Result<[f64; 2]> {
    parse_range(text, |part| {
        part.trim().parse().map_err(|_| Error::Setting(format!("{part:?} is not a number")))
    })
}

impl ModelOptions {
    fn settings(&self) -> Result<Fit> {
        let mut fit = Fit::default();
        if !self.model.is_empty() {
            let model = |name: &ModelName| match name {
                ModelName::PowerLaw => Model::PowerLaw,
                ModelName::Broken => Model::Broken,
                ModelName::Cbc => Model::CompactBinaries,
            };
            fit.models = self.model.iter().map(model).collect();
        }
        let is_broken = fit.models.contains(&Model::Broken);
        let has_alpha = is_broken || fit.models.contains(&Model::PowerLaw);
        for (option, is_given, is_used) in [
            ("--alpha", self.alpha.is_some(), has_alpha),
            ("--alpha-sigma", self.alpha_sigma.is_some(), has_alpha),
            ("--alpha-above", self.alpha_above.is_some(), is_broken),
            ("--break", self.break_hz.is_some(), is_broken),
        ] {
            if is_given && !is_used {
                return Err(Error::Setting(format!("none of the chosen models has a use for {option}")));
            }
        }
        fit.omega = self.omega_range.unwrap_or(fit.omega);
        fit.alpha = self.alpha.unwrap_or(fit.alpha);
        fit.alpha_above = self.alpha_above.unwrap_or(fit.alpha_above);
        fit.break_hz = self.break_hz.unwrap_or(fit.break_hz);
        fit.alpha_sigma = self.alpha_sigma;
        Ok(fit)
    }
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    job.fit = Some(arguments.models.settings()?);
    if arguments.bands.is_some() || !arguments.edges.is_empty() {
        let bands = job.bands.insert(Bands::default());
        (bands.count, bands.edges) = (arguments.bands.unwrap_or(0), arguments.edges);
    }
    let notes = arguments.data.fill(&mut job, arguments.simulate.as_deref())?.finish()?;
    defaults::default_omega(&mut job, SIMULATED_OMEGA);

    let is_table = |path: &PathBuf| SpectrumInput::may_be_in(&Disk, path);
    let (tables, folded): (Vec<_>, Vec<_>) = arguments.inputs.into_iter().partition(is_table);

    let has_other_data = job.simulation.is_some() || !folded.is_empty();
    let spectra = match (has_other_data, tables.is_empty() && arguments.built_in.is_empty()) {
        (true, true) => Vec::new(),
        (true, false) => {
            Err(Error::Setting("a fit takes folded data or published spectra, not both".into()))?
        }
        (false, _) => read_spectra(&mut job, &arguments.built_in, &tables, &arguments.pygwb)?,
    };
    arguments.pygwb.check_used(&job)?;
    let mut task = arguments.data.task(job, &folded, notes)?;
    task.spectra = spectra;
    task.run(&arguments.output, terminal)
}
