//! The results as a folder of files, and as a table.

use crate::error::Result;
use crate::estimate::spectral_fit::{Marginal, ModelFit, Parameter, SpectralFit};
use crate::output::text::{aligned, simulated_label};
use crate::output::{Files, Outcome, Presentation, pictures_and_tables};

impl Presentation for Outcome<SpectralFit> {
    fn files(&self) -> Result<Files<'_>> {
        Ok(pictures_and_tables(self.pictures()?, self.tables()))
    }

    fn table(&self) -> String {
        let header = ["model", "ln B", "95% limit on Ω: flat", "log-uniform", "median [90% interval]"];
        let mut rows = vec![header.map(String::from).to_vec()];
        for fit in &self.results.models {
            let mut cells = evidence(fit);
            for marginal in &fit.parameters {
                cells.push(interval(marginal));
                rows.push(std::mem::replace(&mut cells, vec![String::new(); header.len() - 1]));
            }
        }
        let (heading, job) = (simulated_label(self.simulated).to_owned() + &self.heading(), &self.job);
        let legend = "ln B is the logarithm of the Bayes factor against noise alone.";
        format!("{heading}; Ω at {} Hz; H0 = {}\n{}\n{legend}", job.f_ref, job.hubble, aligned(&rows))
    }
}

fn evidence(fit: &ModelFit) -> Vec<String> {
    let limits = [fit.limits.flat, fit.limits.log_uniform].map(|limit| format!("{limit:.2e}"));
    [fit.model.to_string(), format!("{:.2}", fit.ln_bayes_factor)].into_iter().chain(limits).collect()
}

/// Such as `α = 0.67 [0.52, 0.81]`, with as many digits as tell the three apart.
fn interval(marginal: &Marginal) -> String {
    let [low, high] = marginal.interval;
    let decimals = |width: f64| (1.0 - width.log10().floor()).clamp(1.0, 9.0) as usize;
    let [median, low, high] = [marginal.median, low, high].map(|value| match marginal.parameter {
        Parameter::Omega => format!("{value:.*e}", decimals(1.0 - low / high)),
        _ => format!("{value:.*}", decimals(high - low)),
    });
    format!("{} = {median} [{low}, {high}]", marginal.parameter)
}
