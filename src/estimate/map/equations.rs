//! The equations Γ·P = X of one map, with the eigenmodes of Γ. They take most of a run's time, and no threshold,
//! sky, seed or loudness changes them.

use std::sync::Arc;

use faer::Mat;

use crate::data::{Band, NodeValues};
use crate::detector::isotropic_response;
use crate::error::ensure_data;
use crate::mapping::{
    Eigenmodes, FisherMatrix, PowerLaw, Precision, Threshold, USABLE_WEIGHTS, dirty_map, fisher_diagonal,
    isotropic_overlap, isotropic_projection,
};
use crate::simulate::{Observations, SimulatedPair};
use crate::sky::{Nside, SkyMap};
use crate::{Progress, Result, parallel};

/// One map to make.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MapRequest {
    pub(crate) spectrum: PowerLaw,
    pub(crate) band: Band,
    pub(crate) nside: Nside,
    pub(crate) radiometer_only: bool,
}

impl MapRequest {
    /// The same band with Ω ∝ f^`alpha` inside it, quoted at the mean frequency that this gives it.
    pub(crate) fn sloped(self, alpha: f64, observations: &Observations) -> Self {
        let mut spectrum = PowerLaw::new(alpha, self.spectrum.f_ref);
        if alpha != 0.0 {
            let weights = observations.weights(self.band, |f| spectrum.shape(f).powi(2));
            let mean_hz = isotropic_overlap(&weights, |f| f) / isotropic_overlap(&weights, |_| 1.0);
            // A band with no weight is refused when it is mapped.
            spectrum.pivot_hz = if mean_hz > 0.0 { mean_hz } else { spectrum.f_ref };
        }
        Self { spectrum, ..self }
    }
}

/// Data projected on each pixel, and on the isotropic sky as one more basis function.
#[derive(Clone)]
pub(crate) struct Dirty {
    pub(crate) map: SkyMap,
    pub(crate) isotropic: f64,
}

impl Dirty {
    /// From each data set's W·C·H.
    pub(crate) fn new(data: &[NodeValues], nside: Nside, progress: Progress) -> Result<Self> {
        Ok(Self { map: dirty_map(data, nside, progress)?, isotropic: isotropic_projection(data) })
    }
}

/// The side of Γ·P = X that comes from the data.
pub(crate) enum Projection {
    /// A radiometer has no [`MapEquations::isotropic_row`].
    Measured { dirty: Dirty, isotropic_row: Option<SkyMap> },
    /// A simulation makes its dirty maps later.
    Simulated { pairs: Arc<[SimulatedPair]>, isotropic_row: SkyMap },
}

/// What a map is of, and how much weight it has.
#[derive(Clone, Copy)]
pub(crate) struct MapScope {
    pub(crate) request: MapRequest,
    pub(crate) range_hz: [f64; 2],
    /// The mean frequency, weighted as the fit of Ω weighs it.
    pub(crate) mean_hz: f64,
    /// The Fisher matrix's element between the isotropic sky and itself.
    pub(crate) isotropic_weight: f64,
}

pub(crate) struct MapEquations {
    pub(crate) scope: MapScope,
    /// Γ_pp.
    pub(crate) diagonal: SkyMap,
    pub(crate) projection: Projection,

    /// None for a radiometer-only map.
    pub(crate) modes: Option<Eigenmodes>,
    pub(crate) fisher: Option<FisherMatrix>,
}

impl MapEquations {
    /// The Fisher matrix is as exact as `threshold` needs, or without one as exact as can be.
    pub(crate) fn new(
        observations: &Observations,
        request: MapRequest,
        threshold: Option<Threshold>,
        keep_fisher: bool,
        progress: Progress,
    ) -> Result<Self> {
        let MapRequest { spectrum, band, nside, .. } = request;
        let range_hz = observations.range_hz(band)?;
        let weights = observations.weights(band, |f| spectrum.shape(f).powi(2));
        let isotropic_weight = isotropic_overlap(&weights, |_| 1.0);
        let [low, high] = range_hz;
        ensure_data!(
            isotropic_weight != 0.0,
            "there are no data from {low} to {high} Hz: every bin has zero weight or is notched"
        );
        ensure_data!(
            USABLE_WEIGHTS.contains(&isotropic_weight),
            "the weights from {low} to {high} Hz overflow or vanish; choose a reference frequency nearer the data"
        );
        let mean_hz = isotropic_overlap(&weights, |f| f) / isotropic_weight;

        let isotropic_row = || dirty_map(&isotropic_sky(&weights), nside, progress);
        let projection = match observations {
            Observations::Digests(_) => {
                let data = observations.data(band, |f| spectrum.shape(f)).unwrap_or_default();
                let isotropic_row = (!request.radiometer_only).then(isotropic_row).transpose()?;
                Projection::Measured { dirty: Dirty::new(&data, nside, progress)?, isotropic_row }
            }
            Observations::Simulated(pairs) => {
                Projection::Simulated { pairs: Arc::clone(pairs), isotropic_row: isotropic_row()? }
            }
        };

        let diagonal = fisher_diagonal(&weights, nside)?;
        let scope = MapScope { request, range_hz, mean_hz, isotropic_weight };
        let mut equations = Self { scope, diagonal, projection, modes: None, fisher: None };
        let mut precision = match (threshold, &equations.projection) {
            (Some(_), Projection::Measured { dirty, .. }) => {
                Precision::for_map(&weights, nside, equations.loudest_snr(dirty))
            }
            // A simulation's modes must serve a sky of any loudness.
            _ => Precision::Double,
        };
        while !equations.serves(threshold) {
            (equations.modes, equations.fisher) = (None, None);
            let fisher = FisherMatrix::with_precision(&weights, nside, precision, progress)?;
            equations.fisher = keep_fisher.then(|| fisher.clone());
            equations.modes = Some(Eigenmodes::new(fisher, progress)?);
            precision = Precision::Double;
        }
        Ok(equations)
    }

    /// The dirty map of an isotropic sky with ∫P dΘ = 1, which is also the Fisher matrix's row for such a sky.
    pub(crate) fn isotropic_row(&self) -> Option<&SkyMap> {
        match &self.projection {
            Projection::Measured { isotropic_row, .. } => isotropic_row.as_ref(),
            Projection::Simulated { isotropic_row, .. } => Some(isotropic_row),
        }
    }

    /// Whether it is as exact as [`Self::new`] would make it for `threshold`.
    pub(crate) fn serves(&self, threshold: Option<Threshold>) -> bool {
        let Some(modes) = &self.modes else { return self.scope.request.radiometer_only };
        match (threshold, &self.projection) {
            (Some(threshold), Projection::Measured { dirty, .. }) if modes.precision == Precision::Single => {
                modes.serve(
                    threshold.given(modes, &modes.amplitudes(&dirty.map)),
                    self.scope.request.spectrum.alpha,
                )
            }
            _ => modes.precision == Precision::Double,
        }
    }

    /// The power of a lone point source in each pixel, ΔΩ·X_p/Γ_pp, and its standard deviation, ΔΩ/√Γ_pp.
    pub(crate) fn radiometer(&self, dirty: &Dirty) -> (SkyMap, SkyMap) {
        let area = self.scope.request.nside.pixel_area();
        let sigma = SkyMap::from_fn(self.scope.request.nside, |pixel| area / self.diagonal[pixel].sqrt());
        (dirty.map.over(&self.diagonal).scaled(area), sigma)
    }

    /// X_p/√Γ_pp.
    pub(crate) fn radiometer_snr(&self, dirty: &Dirty) -> SkyMap {
        dirty.map.over(&SkyMap::from_fn(self.scope.request.nside, |pixel| self.diagonal[pixel].sqrt()))
    }

    /// The highest SNR of a lone source or of the monopole, whatever its sign.
    fn loudest_snr(&self, dirty: &Dirty) -> f64 {
        let monopole = dirty.isotropic.abs() / self.scope.isotropic_weight.sqrt();
        self.radiometer_snr(dirty).values().iter().fold(monopole, |loudest, snr| loudest.max(snr.abs()))
    }

    /// Roughly the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        let matrices = usize::from(self.modes.is_some()) + usize::from(self.fisher.is_some());
        let pixels = self.scope.request.nside.pixels();
        size_of::<f64>() * pixels * (2 + matrices * pixels / 2)
    }
}

/// The weighted data of an isotropic sky with ∫P dΘ = 1.
pub(super) fn isotropic_sky(weights: &[NodeValues]) -> Vec<NodeValues> {
    let of_set = |set: &NodeValues| {
        let imaginary = Some(Mat::zeros(set.real.nrows(), set.real.ncols()));
        NodeValues { imaginary, ..set.clone().weighted_by(|f| isotropic_response(set.pair, f)) }
    };
    parallel::map(weights, of_set)
}
