//! Making a job's maps, and the fits in them.

use super::components::separate;
use super::nonnegative::{make_nonnegative, replace_clean};
use super::results::{MapFit, SkyFitReport};
use crate::analyses::maps;
use crate::analyses::maps::{Layer, MapMemory, MapReport, Options, Report};
use crate::estimate::map::{MapEquations, MapScope, Scene};
use crate::estimate::sky_fit::{
    FoundSource, GriddedBand, JointBands, JointSky, Search, fit_templates, grid_warning,
};
use crate::source::{BandedData, Resolved};
use crate::spec::{SkyFit, Solver};
use crate::{Progress, Result};

/// Makes the fits as the maps go by, so that no map's eigenmodes are held for longer than without them.
struct Fitter<'a> {
    settings: &'a SkyFit,
    scene: &'a Scene<'a>,
    report: SkyFitReport,
    notes: Vec<String>,
    bands: JointBands,
    components: Vec<MapScope>,
    /// The data behind the first map, from which components are separated.
    first: Option<GriddedBand>,
}

/// The job's maps, with whatever its `sky_fit` asks for, at the slopes that its bands have now.
pub(super) fn with_fits(
    resolved: &Resolved<BandedData>,
    options: Options,
    memory: &mut MapMemory,
    progress: Progress,
) -> Result<Report> {
    let (job, scene) = (&resolved.job, &resolved.scene(progress));
    let Some(settings) = &job.sky_fit else {
        return maps::run(resolved, options, memory, progress, &mut |_, _, _| Ok(()));
    };
    let (report, notes, bands, components, first) = Default::default();
    let mut fitter = Fitter { settings, scene, report, notes, bands, components, first };
    let mut report = maps::run(resolved, options, memory, progress, &mut |map, equations, noise_stream| {
        fitter.add(map, equations, noise_stream)
    })?;
    fitter.finish(options)?;
    report.notes.extend(fitter.notes);
    Ok(Report { sky_fit: Some(fitter.report), ..report })
}

impl Fitter<'_> {
    fn add(&mut self, map: &mut MapReport, equations: &MapEquations, noise_stream: u64) -> Result<()> {
        let (&SkyFit { solver, sources, joint, separate, ref templates }, scene) =
            (self.settings, self.scene);
        let (assumed, mut fit) = (
            equations.scope.request.spectrum,
            MapFit { name: map.summary.name.clone(), ..MapFit::default() },
        );
        if solver == Solver::Nonnegative {
            fit.nonnegative = make_nonnegative(map, equations, scene)?;
        }
        // Where components are separated, sources are looked for in them: each map holds the others' power too.
        let (is_searched, is_first_component) = (sources > 0 && !separate, separate && self.first.is_none());
        if is_searched || is_first_component || joint || !templates.is_empty() {
            let gridded = GriddedBand::new(scene, equations, noise_stream)?;
            if is_searched {
                let (weights, data) =
                    (gridded.weights(&|f| assumed.shape(f).powi(2)), gridded.data(&|f| assumed.shape(f))?);
                let (sources, isotropic) = Search::new(weights, data, None)?.run(sources, scene)?;
                (fit.sources, fit.isotropic) = (sources, Some(isotropic));
                if fit.sources.iter().any(FoundSource::is_significant)
                    && isotropic.is_detected()
                    && !map.summary.is_anisotropic()
                {
                    self.notes.push(format!("at {} no anisotropy is found, so a source there may only stand in for an isotropic sky with another spectrum", map.summary.label()));
                }
            }
            if !templates.is_empty() {
                fit.templates = Some(fit_templates(templates, &gridded, assumed, scene)?);
                let note = grid_warning(templates, &gridded, assumed, scene.nside)?;
                self.notes.extend(note.filter(|note| !self.notes.contains(note)));
            }
            if joint {
                self.bands.add(&gridded, equations, scene)?;
            }
            if is_first_component {
                self.first = Some(gridded);
            }
        }
        self.components.push(equations.scope);
        self.report.summary.maps.push(fit);
        Ok(())
    }

    /// Makes the fits that need all the maps.
    fn finish(&mut self, options: Options) -> Result<()> {
        let Self { settings, scene, report, notes, .. } = self;
        if settings.joint
            && let Some(joint) = self.bands.fit(settings.solver == Solver::Nonnegative, scene, notes)?
        {
            let (JointSky { mut fit, sky, sigma, truth, nonnegative }, layers) =
                (joint, &mut report.joint_layers);
            layers.extend([(Layer::Clean, sky), (Layer::Sigma, sigma)]);
            layers.extend(truth.map(|truth| (Layer::True, truth)));
            fit.nonnegative = nonnegative.map(|sky| replace_clean(layers, sky, scene.unit_power));
            report.summary.joint = Some(fit);
        }
        if let Some(gridded) = &self.first {
            let components = separate(settings, options, &self.components, gridded, scene, notes)?;
            (report.summary.components, report.components) = components.into_iter().unzip();
        }
        Ok(())
    }
}
