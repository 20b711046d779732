//! The options of the fits beyond the eigenmode map.

use std::path::Path;

use skyhum::job::sky_fit::{SkyFit, Solver, Template};
use skyhum::job::{Job, parse_alpha};
use skyhum::simulate::Sky;
use skyhum::sky::Nside;
use skyhum::{Error, Result};

use crate::files::Files;
use crate::simulation::parse_sky;

#[derive(clap::ValueEnum, Clone, Copy)]
enum SolverName {
    /// Invert the Fisher matrix on the modes above the threshold
    Eigenmodes,
    /// Least squares with no pixel below zero: far sharper for point sources
    Nonnegative,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Fits to the sky")]
pub struct SkyFitOptions {
    /// How to make the clean map
    #[arg(long, value_name = "NAME", default_value = "eigenmodes", ignore_case = true)]
    solver: SolverName,
    /// Find up to N point sources, off the pixels, each with its power, p-value and 90% region
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    sources: usize,
    /// Fit the amplitude of a sky: isotropic, dipole (any direction), dipole:RA,DEC, plane, point:RA,DEC or a FITS
    /// map, as FILE or FILE#COLUMN. Repeat it to fit several together; end one with @ALPHA to give it a spectrum of its own
    #[arg(long, value_name = "SKY[@ALPHA]")]
    template: Vec<String>,
}

impl SkyFitOptions {
    /// Adds to what the command has put in the job's `sky_fit`.
    pub fn fill(&self, job: &mut Job, files: &mut Files) -> Result<()> {
        let mut fit = job.sky_fit.take().unwrap_or_default();
        fit.solver = match self.solver {
            SolverName::Eigenmodes => Solver::Eigenmodes,
            SolverName::Nonnegative => Solver::Nonnegative,
        };
        fit.sources = self.sources;
        for text in &self.template {
            fit.templates.extend(parse_templates(text, job.nside, files)?);
        }
        // Components share one sky, which cannot take each map's index in turn.
        if let (true, Some(simulation), Some(&alpha)) =
            (fit.separate, &mut job.simulation, job.alphas.first())
            && simulation.spectrum.is_none()
        {
            simulation.spectrum = Some(simulation.spectrum(alpha));
            files
                .notes
                .push("the simulated --sky has the first --alpha; choose another with --sky-alpha".into());
        }
        job.sky_fit = (fit != SkyFit::default()).then_some(fit);
        Ok(())
    }
}

fn parse_templates(text: &str, nside: Nside, files: &mut Files) -> Result<Vec<Template>> {
    let (name, alpha) = match text.rsplit_once('@') {
        Some((name, alpha)) if !Path::new(text).exists() => (name, Some(parse_alpha(alpha)?)),
        _ => (text, None),
    };
    let mut templates = match name.to_ascii_lowercase().as_str() {
        "isotropic" => vec![Template::new("isotropic", Sky::Monopole)],
        "dipole" => Template::free_dipole().to_vec(),
        _ => {
            let known = "isotropic, dipole, dipole:RA,DEC, plane, point:RA,DEC or a FITS file";
            let unknown = || Error::Setting(format!("there is no template {name:?}; choose {known}"));
            let sky = parse_sky(name, Template::grid(nside), files)?.ok_or_else(unknown)?;
            let file = Path::new(name).file_name().and_then(|file| file.to_str());
            vec![Template::new(file.unwrap_or(name), sky)]
        }
    };
    templates.iter_mut().for_each(|template| template.alpha = alpha);
    Ok(templates)
}
