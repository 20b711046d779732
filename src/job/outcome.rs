//! The results of a job that makes no maps.

use std::collections::BTreeMap;

use serde::Serialize;

use super::export::NamedInput;
use super::{Input, Job, Link};
use crate::Result;
use crate::wording::with_short_numbers;

/// Results, with what decided them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The job as it was run, with every default spelled out.
    pub job: Job,
    /// What the data are, in a few words.
    pub source: String,
    /// Whether any of the data are simulated.
    pub simulated: bool,
    /// What was assumed or found suspect, for the user to see.
    pub notes: Vec<String>,
    /// The numbers.
    pub results: T,
}

#[derive(Serialize)]
struct Summary<'a, T> {
    skyhum: &'static str,
    /// Null if the job is too large for a link.
    link: Option<String>,
    simulated: bool,
    inputs: Vec<NamedInput<'a>>,
    f_min: Option<f64>,
    f_max: Option<f64>,
    f_ref: f64,
    hubble: f64,
    notes: &'a [String],
    #[serde(flatten)]
    results: BTreeMap<&'static str, &'a T>,
}

impl<T: Serialize> Outcome<T> {
    /// `job` names its data already.
    pub(super) fn new(job: Job, notes: Vec<String>, results: T) -> Result<Self> {
        let names: Vec<&str> = named_inputs(&job).map(|input| input.name).collect();
        let source = match &job.simulation {
            Some(simulation) if job.forecast.is_some() => {
                format!("{} network", simulation.network()?.name().escape_debug())
            }
            Some(simulation) => format!("simulated {} network", simulation.network()?.name().escape_debug()),
            None if job.example.is_some() => "GW150914".to_owned(),
            None if names.len() > 3 => format!("{} data sets", names.len()),
            None => names.join(" + "),
        };
        let simulated = job.simulation.is_some() || job.data.iter().any(|input| input.simulated);
        Ok(Self { job, source, simulated, notes, results })
    }

    /// The data and their frequencies, in a line.
    pub fn heading(&self) -> String {
        let range = [self.job.f_min, self.job.f_max].map(Option::unwrap_or_default);
        format!("{}, {}", self.source, range_label(range))
    }

    /// `summary.json`, with the results under the name of their command.
    pub fn summary_json(&self) -> Result<String> {
        let Job { f_min, f_max, f_ref, hubble, .. } = self.job;
        let summary = Summary {
            skyhum: env!("CARGO_PKG_VERSION"),
            link: Link::new(self.job.clone(), None).to_fragment().ok(),
            simulated: self.simulated,
            inputs: named_inputs(&self.job).collect(),
            f_min,
            f_max,
            f_ref,
            hubble,
            notes: &self.notes,
            results: [(self.job.kind().command(), &self.results)].into(),
        };
        Ok(serde_json::to_string_pretty(&summary).map_err(std::io::Error::from)? + "\n")
    }

    /// For the last column of every table.
    pub(super) fn kind_of_data(&self) -> &'static str {
        if self.simulated { "simulated" } else { "measured" }
    }
}

#[cfg(feature = "pictures")]
mod plots {
    use super::{Outcome, Serialize};
    use crate::data::published::PublishedSpectrum;
    use crate::formats::picture::{Axis, Plot};
    use crate::{Result, parallel};

    impl<T: Serialize> Outcome<T> {
        /// An empty plot that says what the data are.
        pub(in crate::job) fn plot(&self, title: &str, x: Axis, y: Axis) -> Plot {
            let mut subtitle = self.heading();
            if self.job.spectra.iter().any(|source| source.built_in.is_some()) {
                subtitle += &format!(". Data: {}", PublishedSpectrum::CREDIT);
            }
            Plot::new(title, x, y).subtitle(subtitle).simulated(self.simulated)
        }
    }

    /// The PNG file of each plot that there is.
    pub(in crate::job) fn drawn<const N: usize>(
        plots: [(&'static str, Option<Plot>); N],
    ) -> Result<Vec<(&'static str, Vec<u8>)>> {
        let plots = plots.into_iter().filter_map(|(name, plot)| Some((name, plot?)));
        parallel::try_map(plots, |(name, plot)| Ok((name, plot.to_png()?)))
    }
}
#[cfg(feature = "pictures")]
pub(super) use plots::drawn;

/// Such as `20–1726 Hz`.
pub(super) fn range_label(range_hz: [f64; 2]) -> String {
    let [low, high] = range_hz.map(|hertz| if hertz < 1.0 { hertz } else { (hertz * 10.0).round() / 10.0 });
    with_short_numbers(&format!("{low}–{high} Hz"))
}

fn named_inputs(job: &Job) -> impl Iterator<Item = NamedInput<'_>> {
    let data = job.data.iter().map(|Input { name, blake3, simulated, .. }| (name, *blake3, *simulated));
    let spectra = job.spectra.iter().map(|source| (&source.name, source.blake3, false));
    data.chain(spectra).map(|(name, blake3, simulated)| NamedInput { name, blake3, simulated })
}
