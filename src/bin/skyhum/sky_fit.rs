//! The options of the fits beyond the eigenmode map, and their tables.

use std::path::Path;

use skyhum::job::sky_fit::{
    Component, JointFit, MapFit, NonnegativeFit, SkyFit, SkyFitSummary, Solver, Template,
};
use skyhum::job::{Job, MapSummary, Report, parse_alpha};
use skyhum::simulate::Sky;
use skyhum::sky::Nside;
use skyhum::{Error, Result};

use crate::files::Files;
use crate::simulation::parse_sky;
use crate::table::{aligned, omega_with_error, peak, snr};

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

/// A table for each kind of fit that was made.
pub fn tables(report: &Report) -> Vec<String> {
    let Some(SkyFitSummary { joint, components, .. }) = report.sky_fit.as_ref().map(|fit| &fit.summary)
    else {
        return Vec::new();
    };
    let fits: Vec<_> = report.maps_with_fits().filter_map(|(map, fit)| Some((&map.summary, fit?))).collect();
    let nonnegative = fits.iter().map(|(map, fit)| (map.label(), fit.nonnegative));
    let nonnegative = nonnegative.chain(joint.iter().map(|joint| ("joint".into(), joint.nonnegative)));
    let tables = [
        table(
            "Components, each with the others fitted too",
            &[
                "map",
                "modes",
                "Ω, sum of the map",
                "Ω if isotropic",
                "radiometer peak (p)",
                "at RA, Dec",
                "its Ω",
            ],
            components.iter().map(component_row),
        ),
        joint.as_ref().and_then(joint_table),
        table(
            "Non-negative maps",
            &["map", "pixels above zero", "Ω", "squared error over the eigenmode map's"],
            nonnegative.filter_map(|(label, fit)| Some(nonnegative_row(label, fit?))),
        ),
        table(
            "Point sources",
            &["map", "#", "RA, Dec", "Ω", "SNR", "p, whole sky", "90% region (half axes)"],
            fits.iter().flat_map(|(map, fit)| source_rows(map, fit)),
        ),
        table(
            "Templates, fitted together",
            &["map", "template", "α", "Ω", "95% (flat prior)"],
            fits.iter().flat_map(|(map, fit)| template_rows(map, fit)),
        ),
    ];
    tables.into_iter().flatten().collect()
}

/// Nothing if there are no rows. Columns past the longest row are left out.
fn table(title: &str, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Option<String> {
    let mut rows: Vec<_> = rows.collect();
    let columns = rows.iter().map(Vec::len).max()?;
    rows.insert(0, headings.iter().take(columns).map(ToString::to_string).collect());
    Some(format!("\n{title}\n{}", aligned(&rows)))
}

fn component_row(Component { map, peak_omega, .. }: &Component) -> Vec<String> {
    let highest = &map.peaks.radiometer;
    vec![
        map.label(),
        format!("{}/{}", map.modes_kept.unwrap_or(0), map.modes_total),
        map.map_sum.as_ref().map(omega_with_error).unwrap_or_default(),
        omega_with_error(&map.omega),
        peak(highest),
        format!("{:.1}°, {:+.1}°", highest.ra, highest.dec),
        omega_with_error(peak_omega),
    ]
}

fn joint_table(joint: &JointFit) -> Option<String> {
    let title = format!("One sky for all bands: {} of {} modes", joint.modes_kept, joint.nside.pixels());
    let rows = joint.bands.iter().map(|band| {
        let mut row = vec![format!("{:.1}–{:.1} Hz", band.f_min, band.f_max), omega_with_error(&band.omega)];
        row.extend(band.injected.map(|omega| format!("{omega:.2e}")));
        row
    });
    table(&title, &["band", "Ω", "injected"], rows)
}

fn nonnegative_row(label: String, fit: NonnegativeFit) -> Vec<String> {
    let mut row = vec![label, fit.pixels_lit.to_string(), format!("{:.2e}", fit.omega)];
    row.extend(fit.error_ratio.map(|ratio| format!("{ratio:.2e}")));
    row
}

fn source_rows(map: &MapSummary, fit: &MapFit) -> Vec<Vec<String>> {
    let rows = fit.sources.iter().enumerate().map(|(index, source)| {
        let region = source.region;
        // Two digits of the short axis, and the position to match.
        let decimals = (1.0 - region.semi_minor.log10().floor()).clamp(1.0, 8.0) as usize;
        let doubt = if source.ambiguous { ", or elsewhere" } else { "" };
        let [long, short] = [region.semi_major, region.semi_minor]
            .map(|axis| if axis < 1e-4 { format!("{axis:.1e}") } else { format!("{axis:.decimals$}") });
        vec![
            map.label(),
            (index + 1).to_string(),
            format!("{:.decimals$}°, {:+.decimals$}°", source.ra, source.dec),
            omega_with_error(&source.omega),
            snr(source.snr),
            match source.p_value {
                1e-3.. => format!("{:.3}", source.p_value),
                1e-15.. => format!("{:.0e}", source.p_value),
                _ => "<1e-15".into(),
            },
            format!("{long}° × {short}°{doubt}"),
        ]
    });
    rows.collect()
}

fn template_rows(map: &MapSummary, fit: &MapFit) -> Vec<Vec<String>> {
    let rows = fit.templates.iter().flat_map(|fit| &fit.amplitudes).map(|template| {
        let (alpha, limit) = ((template.alpha * 1e3).round() / 1e3, template.omega.limits.flat);
        vec![
            map.label(),
            template.name.clone(),
            alpha.to_string(),
            omega_with_error(&template.omega),
            format!("{limit:.2e}"),
        ]
    });
    rows.collect()
}
