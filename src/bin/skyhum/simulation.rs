//! The options of a simulation.

use std::path::Path;

use skyhum::detector::sensitivity::Network;
use skyhum::job::{ExtraSky, Job, NetworkChoice, Simulation, parse_alpha};
use skyhum::simulate::{PointSource, Sky, Spectrum};
use skyhum::sky::Nside;
use skyhum::{Error, Result};

use crate::files::Files;

/// Where the Sun moves through the cosmic microwave background, in degrees.
const CMB_DIPOLE: [f64; 2] = [167.94, -6.94];
const DAYS_WITH_NOISE_CURVES: f64 = 365.0;
const DEFAULT_RANGE_HZ: [f64; 2] = [20.0, 1726.0];

pub fn parse_nside(text: &str) -> Result<Nside> {
    Nside::new(
        text.parse().map_err(|_| Error::Setting("nside must be a power of two, such as 8 or 16".into()))?,
    )
}

#[derive(clap::Args)]
#[command(next_help_heading = "Simulation")]
pub struct SimulationOptions {
    /// The sky: none, monopole, field[:L_MAX], points[:COUNT], point:RA,DEC (degrees; repeat for several), plane,
    /// dipole[:RA,DEC] or a FITS map, as FILE or FILE#COLUMN [default: field:8]
    #[arg(long, value_name = "SKY")]
    sky: Vec<String>,
    /// The sky's spectral index [default: the one that each map assumes; 0 in files, and in bands unless
    /// --band-alpha gives an index]
    #[arg(long, value_name = "ALPHA", value_parser = parse_alpha, allow_hyphen_values = true)]
    sky_alpha: Option<f64>,
    /// Any spectrum: an index, cbc (compact binaries), broken:ALPHA,HZ,ALPHA, or a table of frequency and Ω, as
    /// FILE or FILE#COLUMN
    #[arg(long, value_name = "SPECTRUM", conflicts_with = "sky_alpha", allow_negative_numbers = true)]
    sky_spectrum: Option<String>,
    /// Put the sky on the pixel centres of this grid, up to 128 [default: --nside, with a monopole smooth]
    #[arg(long, value_name = "N", value_parser = parse_nside)]
    sky_nside: Option<Nside>,
    /// The sky's Ω at the reference frequency [default: the spectrum's own, or 1e-3]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    omega: Option<f64>,
    /// One more sky, with its own spectrum (as in --sky-spectrum) and Ω, as in --add-sky point:120,30 3 1e-8
    #[arg(long, num_args = 3, value_names = ["SKY", "SPECTRUM", "OMEGA"], allow_hyphen_values = true)]
    add_sky: Vec<String>,
    /// The observing time [default: the run's; 365 with noise curves]
    #[arg(long)]
    days: Option<f64>,
    /// The seed of the noise and of a random sky [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Leave out the noise
    #[arg(long)]
    no_noise: bool,
}

impl SimulationOptions {
    /// Gives `job` its simulation.
    pub fn fill(&self, job: &mut Job, network: &str, files: &mut Files) -> Result<()> {
        let mut simulation = Simulation::new(network);
        if network.contains('=') {
            let network = network_of_noise_curves(network, files)?;
            files.notes.extend(note_on_unused_band(&network, job));
            simulation.network = NetworkChoice::Custom(network);
        }
        simulation.spectrum = match &self.sky_spectrum {
            Some(text) => Some(parse_spectrum(text, files)?),
            None => self.sky_alpha.map(|alpha| Spectrum::PowerLaw { alpha }),
        };
        (simulation.sky_nside, simulation.omega, simulation.days) = (self.sky_nside, self.omega, self.days);
        (simulation.seed, simulation.noise) = (self.seed.unwrap_or(simulation.seed), !self.no_noise);
        let grid = simulation.sky_grid(job.nside);
        let sky_of = |text: &String, files: &mut Files| {
            let known = "none, monopole, field, points, point:RA,DEC, plane, dipole or a FITS file";
            let sky = parse_sky(text, grid, files)?;
            sky.ok_or_else(|| Error::Setting(format!("there is no sky {text:?}; choose {known}")))
        };
        if let Some(sky) = self
            .sky
            .iter()
            .map(|text| sky_of(text, files))
            .reduce(|first, second| join_sources(first?, second?))
        {
            simulation.sky = sky?;
        }
        for [sky, spectrum, omega] in self.add_sky.as_chunks().0 {
            let malformed = |_| {
                Error::Setting(format!(
                    "--add-sky {sky} {spectrum} {omega}: the last of the three is Ω, a number"
                ))
            };
            let spectrum = parse_spectrum(spectrum, files)?;
            simulation.extra_skies.push(ExtraSky::new(
                sky_of(sky, files)?,
                spectrum,
                omega.parse().map_err(malformed)?,
            ));
        }
        job.simulation = Some(simulation);
        Ok(())
    }
}

/// Without a range of its own a simulation has the release's, which can be a small part of a future detector's.
fn note_on_unused_band(network: &Network, job: &Job) -> Option<String> {
    let ([low, high], has_edges) =
        (network.band_hz(), job.bands.as_ref().is_some_and(|bands| !bands.edges.is_empty()));
    let is_cut = (job.f_min.is_none() && low < DEFAULT_RANGE_HZ[0])
        || (job.f_max.is_none() && high > DEFAULT_RANGE_HZ[1]);
    (is_cut && !has_edges).then(|| {
        let [from, to] = DEFAULT_RANGE_HZ;
        format!("the noise curves run from {low} to {high} Hz, but without --f-min and --f-max only {from} to {to} Hz are used")
    })
}

fn network_of_noise_curves(text: &str, files: &mut Files) -> Result<Network> {
    let curve = |entry: &str| {
        let malformed =
            || Error::Setting(format!("{entry:?} is not a detector and its noise curve, as in H1=FILE"));
        let (detector, path) = entry.split_once('=').ok_or_else(malformed)?;
        let detector = detector.parse().map_err(|error: Error| Error::Setting(error.to_string()))?;
        Ok((detector, files.table(Path::new(path), |table| table.noise_curve())?))
    };
    Network::from_noise_curves(
        &text.split(',').map(curve).collect::<Result<Vec<_>>>()?,
        DAYS_WITH_NOISE_CURVES,
    )
}

fn parse_spectrum(text: &str, files: &mut Files) -> Result<Spectrum> {
    if text.chars().all(|letter| letter.is_ascii_digit() || "+-./".contains(letter))
        && !Path::new(text).is_file()
    {
        return Ok(Spectrum::PowerLaw { alpha: parse_alpha(text)? });
    }
    let Some(values) = text.strip_prefix("broken:") else {
        if text.eq_ignore_ascii_case("cbc") {
            return Ok(Spectrum::CompactBinaries);
        }
        return Ok(Spectrum::Table { points: files.table(Path::new(text), |table| table.spectrum())? });
    };
    let malformed =
        || Error::Setting(format!("{text:?} is not a broken power law such as broken:2/3,100,-1"));
    let [alpha, break_hz, alpha_above] = values.split(',').collect::<Vec<_>>()[..] else {
        return Err(malformed());
    };
    let break_hz = break_hz.trim().parse().map_err(|_| malformed())?;
    Ok(Spectrum::Broken { alpha: parse_alpha(alpha)?, break_hz, alpha_above: parse_alpha(alpha_above)? })
}

/// Nothing if `text` is neither the name of a sky nor that of a file.
pub fn parse_sky(text: &str, nside: Nside, files: &mut Files) -> Result<Option<Sky>> {
    let (kind, details) = text.split_once(':').map_or((text, None), |(kind, details)| (kind, Some(details)));
    let malformed = |wanted: &str| Error::Setting(format!("{text}: after the colon comes {wanted}"));
    let count = |default: usize| {
        details.map_or(Ok(default), |digits| digits.parse().map_err(|_| malformed("a whole number")))
    };
    let position = || {
        let numbers = details
            .and_then(|details| details.split_once(','))
            .map(|(ra, dec)| [ra, dec].map(|each| each.trim().parse()));
        let Some([Ok(ra), Ok(dec)]) = numbers else {
            return Err(malformed("RA,DEC in degrees, such as 245,-15.6"));
        };
        Ok([ra, dec])
    };
    Ok(Some(match (kind.to_ascii_lowercase().as_str(), details) {
        ("none", None) => Sky::None,
        ("monopole", None) => Sky::Monopole,
        ("plane" | "galaxy" | "galactic", None) => Sky::Plane,
        ("field", _) => Sky::Field { l_max: count(8)? },
        ("points", _) => Sky::Points { count: count(30)? },
        ("point", _) => {
            position().map(|[ra, dec]| Sky::Sources { sources: vec![PointSource::new(ra, dec)] })?
        }
        ("dipole", _) => {
            details.map_or(Ok(CMB_DIPOLE), |_| position()).map(|[ra, dec]| Sky::Dipole { ra, dec })?
        }
        _ if text.contains(['.', '/', '\\', '#']) || Path::new(text).exists() => {
            Sky::from_map(&files.sky_map(Path::new(text))?, nside)
        }
        _ => return Ok(None),
    }))
}

fn join_sources(first: Sky, second: Sky) -> Result<Sky> {
    match (first, second) {
        (Sky::Sources { sources }, Sky::Sources { sources: more }) => {
            Ok(Sky::Sources { sources: [sources, more].concat() })
        }
        _ => Err(Error::Setting("only --sky point:RA,DEC can be given more than once; see --add-sky".into())),
    }
}
