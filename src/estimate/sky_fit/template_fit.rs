//! The amplitudes of templates: x_i = Σ W·H_i·Re(C_i*·C), and F_ij = Σ W·H_i·H_j·Re(C_i*·C_j).

use std::f64::consts::PI;

use faer::Mat;

use super::gridded::{Csd, GriddedBand, csd, mean_and_spread_hz, model, project};
use super::results::{TemplateAmplitude, TemplateFit};
use super::template::Template;
use crate::estimate::map::Scene;
use crate::estimate::sky_fit::Cholesky;
use crate::estimate::{OmegaEstimate, band_nside};
use crate::mapping::PowerLaw;
use crate::simulate::{Pattern, Sky};
use crate::sky::{Direction, Frame, Nside, SkyMap};
use crate::{Error, Result, Stage};

/// If the others raise a template's variance by more than this, rounding decides its amplitude.
const MAX_VARIANCE_GROWTH: f64 = 1e8;

pub(crate) fn fit_templates(
    templates: &[Template],
    gridded: &GriddedBand,
    assumed: PowerLaw,
    scene: &Scene,
) -> Result<TemplateFit> {
    let (count, unit_power) = (templates.len(), scene.unit_power);
    let steps = scene.progress.start(Stage::Fitting, 2 * count)?;
    let own = |alpha| PowerLaw::new(alpha, assumed.f_ref);
    let spectra: Vec<PowerLaw> =
        templates.iter().map(|template| template.alpha.map_or(assumed, own)).collect();
    let (grids, nside) = (gridded.weights(&|_| 1.0), Template::grid(scene.nside));
    let mut skies: Vec<Csd> = Vec::new();
    for template in templates {
        skies.push(csd(&grids, &pattern(&template.sky, nside)?));
        steps.advance(1)?;
    }

    // Weighing the data takes most of the time, so templates with one spectrum share it.
    let indices: Vec<usize> = (0..count).collect();
    let firsts = indices.iter().copied().filter(|&index| !spectra[..index].contains(&spectra[index]));
    let group = |first: usize| {
        indices.iter().copied().filter(|&index| spectra[index] == spectra[first]).collect::<Vec<_>>()
    };
    let groups: Vec<Vec<usize>> = firsts.map(group).collect();
    let shape = |group: &[usize], f: f64| unit_power * spectra[group[0]].shape(f);
    let (mut dirty, mut fisher) = (vec![0.0; count], Mat::zeros(count, count));
    for (done, rows) in groups.iter().enumerate() {
        let data = gridded.data(&|f| shape(rows, f))?;
        rows.iter().for_each(|&row| dirty[row] = project(&skies[row], &data));
        for columns in &groups[..=done] {
            let weights = gridded.weights(&|f| shape(rows, f) * shape(columns, f));
            for &column in columns {
                let model = model(&weights, &skies[column]);
                for &row in rows {
                    let element = project(&skies[row], &model);
                    (fisher[(row, column)], fisher[(column, row)]) = (element, element);
                }
            }
        }
        steps.advance(rows.len())?;
    }

    let factor = told_apart(&fisher, templates)?;
    let (estimates, covariance) = (factor.solve(&dirty), factor.inverse());
    let amplitude = |index: usize| TemplateAmplitude {
        name: templates[index].name.clone(),
        alpha: spectra[index].alpha,
        omega: OmegaEstimate::new(estimates[index], covariance[(index, index)].sqrt()),
    };
    let row = |row: usize| (0..count).map(|column| covariance[(row.max(column), row.min(column))]).collect();
    Ok(TemplateFit {
        amplitudes: (0..count).map(amplitude).collect(),
        covariance: (0..count).map(row).collect(),
    })
}

/// A warning, if any template lies on pixels that are coarser than the fringes which weigh most.
pub(crate) fn grid_warning(
    templates: &[Template],
    gridded: &GriddedBand,
    assumed: PowerLaw,
    nside: Nside,
) -> Result<Option<String>> {
    let on_pixels =
        templates.iter().filter(|template| !matches!(template.sky, Sky::Monopole | Sky::Sources { .. }));
    let Some(alpha) = on_pixels.map(|template| template.alpha.unwrap_or(assumed.alpha)).reduce(f64::max)
    else {
        return Ok(None);
    };
    let weights = gridded.weights(&|f| PowerLaw { alpha, ..assumed }.shape(f).powi(2));
    let [mean_hz, spread_hz] = mean_and_spread_hz(&weights);
    let wanted = band_nside([mean_hz.hypot(spread_hz); 2], Template::grid(Nside::MAX))?;
    Ok((wanted > nside).then(|| {
        format!("templates lie on the pixel centres of nside {nside}, which is too coarse for a smooth sky at these frequencies; raise nside")
    }))
}

/// The factor of the Fisher matrix, or an error that names the first template which adds nothing to those before it.
fn told_apart(fisher: &Mat<f64>, templates: &[Template]) -> Result<Cholesky> {
    let of_first = |count: usize| {
        let factor = Cholesky::new(fisher.submatrix(0, 0, count, count).to_owned());
        let last = (count - 1, count - 1);
        factor.filter(|factor| factor.inverse()[last] * fisher[last] < MAX_VARIANCE_GROWTH).ok_or_else(|| {
            let name = &templates[count - 1].name;
            Error::Data(format!("these data cannot tell the template {name:?} from nothing or from those before it; leave it out"))
        })
    };
    (1..templates.len()).try_for_each(|count| of_first(count).map(drop))?;
    of_first(templates.len())
}

/// A template with ∫P dΘ = 1, or for a dipole cos θ/4π.
fn pattern(sky: &Sky, nside: Nside) -> Result<Pattern> {
    let Sky::Dipole { ra, dec } = *sky else { return sky.pattern(nside, false, 0) };
    let axis = Direction::from_degrees(Frame::Equatorial, ra, dec).vector();
    Ok(Pattern::Pixels(SkyMap::from_fn(nside, |pixel| nside.centre(pixel).vector().dot(&axis) / (4.0 * PI))))
}
