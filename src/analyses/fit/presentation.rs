//! The results in words, as a table and in pictures.

use crate::error::Result;
use crate::estimate::spectral_fit::{Marginal, ModelFit, Parameter, SpectralFit};
use crate::output::quoting::{limit, put_in};
use crate::output::text::Table;
use crate::output::{Outcome, Picture, Presentation};
use crate::spec::Job;
use crate::wording::listed;

const CAPTIONS: &[(&str, &str)] = &[
    (
        "fit.png",
        "The measured spectrum, and each model: its range if the data favour it, and otherwise its upper limit.",
    ),
    ("posterior_omega.png", "How probable each Ω is, in each model."),
    ("posterior_alpha.png", "How probable each spectral index is."),
    ("posterior_break.png", "How probable each frequency of the break is."),
    ("posterior_joint.png", "The most probable pairs of Ω and α, for the power law."),
];
const CAPTION: &str = "ln B is the logarithm of the Bayes factor against noise alone. The limits are at 95%, with a flat and with a log-uniform prior on Ω.";

impl Outcome<SpectralFit> {
    pub(crate) fn presentation(&self) -> Result<Presentation<'_>> {
        let Job { f_ref, hubble, ref simulation, .. } = self.job;
        let header = ["model", "ln B", "95% limit on Ω: flat", "log-uniform", "median [90% interval]"];
        let mut rows = vec![header.map(String::from).to_vec()];
        for fit in &self.results.models {
            let mut cells = evidence(fit);
            for marginal in &fit.parameters {
                cells.push(interval(marginal));
                rows.push(std::mem::replace(&mut cells, vec![String::new(); header.len() - 1]));
            }
        }
        if let Some(simulation) = simulation {
            let truth = format!("Ω = {}", put_in(simulation.total_omega(f_ref, 0.0, f_ref)));
            rows.push(["put in", "", "", "", &truth].map(String::from).to_vec());
        }
        Ok(Presentation {
            title: "Models of the gravitational-wave background's spectrum",
            heading: format!("{}; Ω at {f_ref} Hz; H0 = {hubble}", self.heading()),
            simulated: self.simulated,
            sentence: self.sentence(),
            tables: vec![Table {
                title: "Models, with the Bayes factor B against noise".into(),
                caption: CAPTION.into(),
                rows,
            }],
            pictures: Picture::captioned(self.pictures()?, CAPTIONS),
            csv: self.tables(),
            maps: None,
        })
    }

    fn sentence(&self) -> String {
        let models = || self.results.models.iter();
        match models()
            .filter(|fit| fit.is_favoured())
            .max_by(|a, b| a.ln_bayes_factor.total_cmp(&b.ln_bayes_factor))
        {
            Some(best) => format!(
                "The data favour a background over noise alone, and the best model is “{}”, with {}.",
                best.model,
                listed(best.parameters.iter().map(interval))
            ),
            None => {
                let limits =
                    listed(models().map(|fit| format!("{} for “{}”", limit(fit.limits.flat), fit.model)));
                format!(
                    "No model is favoured over noise alone: with 95% confidence, Ω at {} Hz is below {limits}.",
                    self.job.f_ref
                )
            }
        }
    }
}

fn evidence(fit: &ModelFit) -> Vec<String> {
    let limits = [fit.limits.flat, fit.limits.log_uniform].map(limit);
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
