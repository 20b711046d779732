//! A fit as CSV files.

use crate::estimate::spectral_fit::{FittedBand, Marginal, ModelFit, SpectralFit};
use crate::formats::table::CsvColumn;
use crate::output::{Outcome, labelled_csv};

impl Outcome<SpectralFit> {
    /// CSV files, with their names: each parameter's interval, the posteriors, and the measured spectrum.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let fits: [CsvColumn<(&ModelFit, &Marginal)>; _] = [
            ("model", &|(fit, _)| fit.model.name().into()),
            ("parameter", &|(_, marginal)| marginal.parameter.name().into()),
            ("best", &|(_, marginal)| marginal.best.into()),
            ("median", &|(_, marginal)| marginal.median.into()),
            ("low_90", &|(_, marginal)| marginal.interval[0].into()),
            ("high_90", &|(_, marginal)| marginal.interval[1].into()),
            ("ln_bayes_factor", &|(fit, _)| fit.ln_bayes_factor.into()),
            ("omega_limit_flat", &|(fit, _)| fit.limits.flat.into()),
            ("omega_limit_log_uniform", &|(fit, _)| fit.limits.log_uniform.into()),
        ];
        let posteriors: [CsvColumn<(&ModelFit, &Marginal, &[f64; 2])>; _] = [
            ("model", &|(fit, ..)| fit.model.name().into()),
            ("parameter", &|(_, marginal, _)| marginal.parameter.name().into()),
            ("value", &|&(.., &[value, _])| value.into()),
            ("density", &|&(.., &[_, density])| density.into()),
        ];
        let spectrum: [CsvColumn<&FittedBand>; _] = [
            ("f_min", &|band| band.f_min.into()),
            ("f_max", &|band| band.f_max.into()),
            ("f_mean", &|band| band.f_mean.into()),
            ("omega", &|band| band.omega.into()),
            ("sigma", &|band| band.sigma.into()),
            ("limit_flat", &|band| band.limit.into()),
        ];
        let SpectralFit { models, bands, .. } = &self.results;
        let marginals = || models.iter().flat_map(|fit| fit.parameters.iter().map(move |each| (fit, each)));
        let points = marginals().flat_map(|(fit, each)| each.density.iter().map(move |at| (fit, each, at)));
        vec![
            ("fit.csv", labelled_csv(self.data_kind(), marginals(), &fits)),
            ("posteriors.csv", labelled_csv(self.data_kind(), points, &posteriors)),
            ("spectrum.csv", labelled_csv(self.data_kind(), bands, &spectrum)),
        ]
    }
}
