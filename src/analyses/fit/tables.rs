//! A fit as CSV files.

use crate::estimate::spectral_fit::SpectralFit;
use crate::formats::table::{Cell, Csv};
use crate::output::{Outcome, kind_of_data};

impl Outcome<SpectralFit> {
    /// CSV files, with their names: each parameter's interval, the posteriors, and the measured spectrum.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let mut fits = Csv::new([
            "model",
            "parameter",
            "best",
            "median",
            "low_90",
            "high_90",
            "ln_bayes_factor",
            "omega_limit_flat",
            "omega_limit_log_uniform",
            "data",
        ]);
        let mut posteriors = Csv::new(["model", "parameter", "value", "density", "data"]);
        let data = || Cell::from(kind_of_data(self.simulated));
        for fit in &self.results.models {
            for marginal in &fit.parameters {
                let names = || [fit.model.name(), marginal.parameter.name()].map(Cell::from);
                let ([model, parameter], [low, high]) = (names(), marginal.interval);
                fits.row([
                    model,
                    parameter,
                    marginal.best.into(),
                    marginal.median.into(),
                    low.into(),
                    high.into(),
                    fit.ln_bayes_factor.into(),
                    fit.limits.flat.into(),
                    fit.limits.log_uniform.into(),
                    data(),
                ]);
                for &[value, density] in &marginal.density {
                    let [model, parameter] = names();
                    posteriors.row([model, parameter, value.into(), density.into(), data()]);
                }
            }
        }
        let mut spectrum = Csv::new(["f_min", "f_max", "f_mean", "omega", "sigma", "limit_flat", "data"]);
        for band in &self.results.bands {
            let [f_min, f_max, f_mean, omega, sigma, limit] =
                [band.f_min, band.f_max, band.f_mean, band.omega, band.sigma, band.limit].map(Cell::from);
            spectrum.row([f_min, f_max, f_mean, omega, sigma, limit, data()]);
        }
        vec![
            ("fit.csv", fits.to_string()),
            ("posteriors.csv", posteriors.to_string()),
            ("spectrum.csv", spectrum.to_string()),
        ]
    }
}
