//! One spectral component, with the others fitted out.

use super::gridded::{add, csd, model};
use super::search::Background;
use crate::data::NodeValues;
use crate::error::ensure_data;
use crate::estimate::map::{Dirty, MapEquations, MapScope, Projection};
use crate::estimate::sky_fit::{Chart, NormalEquations, Others, Separated, dot};
use crate::mapping::{Eigenmodes, dirty_map, fisher_diagonal};
use crate::simulate::Pattern;
use crate::sky::{Direction, Nside, SkyMap};
use crate::wording::alpha_name;
use crate::{Progress, Result};

/// If the others leave a component less than this share of its weight, rounding decides its map.
const LEAST_WEIGHT_LEFT: f64 = 1e-7;
/// A source's slopes are differences over this angle, far below any fringe.
const SLOPE_STEP: f64 = 1e-5;

/// The other components, as one of them sees them.
pub(crate) struct Mixture {
    pub(crate) nside: Nside,
    pub(crate) others: Others,
    /// W·H·H_o for each of them.
    pub(crate) weights: Vec<Vec<NodeValues>>,
}

impl Mixture {
    /// The component's equations and dirty map with the others fitted out. `isotropic` is its own data's projection on that
    /// sky, and `weights` are its own W·H².
    pub(crate) fn solve(
        &self,
        unseparated: &MapScope,
        separated: Separated,
        isotropic: f64,
        weights: &[NodeValues],
        keep_fisher: bool,
        progress: Progress,
    ) -> Result<(MapEquations, Dirty)> {
        let responses = self.responses(&Pattern::Isotropic)?;
        let (nside, isotropic_row) = (self.nside, self.others.whiten(&responses));
        let isotropic_weight = unseparated.isotropic_weight - dot(&isotropic_row, &isotropic_row);
        let (Separated { dirty, fisher, diagonal }, whole) = (separated, fisher_diagonal(weights, nside)?);
        ensure_data!(
            isotropic_weight > LEAST_WEIGHT_LEFT * unseparated.isotropic_weight
                && (0..nside.pixels()).all(|pixel| diagonal[pixel] > LEAST_WEIGHT_LEFT * whole[pixel]),
            "these data cannot tell α = {} from the other components; choose indices further apart, or a wider range of frequencies",
            alpha_name(unseparated.request.spectrum.alpha)
        );
        let isotropic = isotropic - dot(&isotropic_row, &self.others.whiten(&self.others.dirty));
        let dirty = Dirty { map: dirty, isotropic };
        let mut sky = model(weights, &csd(weights, &Pattern::Isotropic));
        self.remove_fit(&mut sky, &responses);
        let isotropic_row = Some(dirty_map(&sky, nside, progress)?);
        let projection = Projection::Measured { dirty: dirty.clone(), isotropic_row };
        let (scope, kept) =
            (MapScope { isotropic_weight, ..*unseparated }, keep_fisher.then(|| fisher.clone()));
        let modes = Some(Eigenmodes::new(fisher, progress)?);
        Ok((MapEquations { scope, diagonal, projection, modes, fisher: kept }, dirty))
    }

    /// Takes from `data` the others' skies that have these `dirty` maps.
    fn remove_fit(&self, data: &mut [NodeValues], dirty: &[SkyMap]) {
        for (sky, weights) in self.others.skies(dirty).into_iter().zip(&self.weights) {
            add(data, -1.0, weights, &csd(weights, &Pattern::Pixels(sky)));
        }
    }

    /// How a sky with the component's own spectrum shows in the others' dirty maps.
    fn responses(&self, pattern: &Pattern) -> Result<Vec<SkyMap>> {
        let csd = csd(&self.weights[0], pattern);
        self.weights
            .iter()
            .map(|weights| dirty_map(&model(weights, &csd), self.nside, Progress::NONE))
            .collect()
    }
}

impl Background for Mixture {
    fn remove(&self, data: &mut [NodeValues], sources: &Pattern) -> Result<()> {
        let less = |(dirty, sources): (&SkyMap, SkyMap)| dirty.plus(-1.0, &sources);
        let dirty: Vec<SkyMap> = self.others.dirty.iter().zip(self.responses(sources)?).map(less).collect();
        self.remove_fit(data, &dirty);
        Ok(())
    }

    fn remove_from_sky(&self, data: &mut [NodeValues], sky: &Pattern) -> Result<()> {
        self.responses(sky).map(|dirty| self.remove_fit(data, &dirty))
    }

    fn allow_for(&self, equations: &mut NormalEquations, directions: &[Direction]) -> Result<()> {
        let mut rows = Vec::new();
        for &direction in directions {
            let slope = |axis: [f64; 2]| {
                let side = |step: f64| (Chart::about(direction).at(axis.map(|part| part * step)), 0.5 / step);
                vec![side(SLOPE_STEP), side(-SLOPE_STEP)]
            };
            for basis in [vec![(direction, 1.0)], slope([1.0, 0.0]), slope([0.0, 1.0])] {
                rows.push(self.others.whiten(&self.responses(&Pattern::Sources(basis))?));
            }
        }
        equations.fisher -=
            faer::Mat::from_fn(rows.len(), rows.len(), |row, column| dot(&rows[row], &rows[column]));
        Ok(())
    }
}
