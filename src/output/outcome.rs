//! The results of a job that makes no maps.

use std::collections::BTreeMap;

use serde::Serialize;

use super::summary::{NamedInput, Provenance, data_kind, source_label, summary_json};
use crate::Result;
use crate::spec::Job;
use crate::wording::range_label;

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

impl<T: Serialize> Outcome<T> {
    /// `job` names its data already.
    pub(crate) fn new(job: Job, mut notes: Vec<String>, results: T) -> Self {
        let source = source_label(&job, &Vec::from_iter(named_inputs(&job).map(|input| input.name)));
        let simulated = job.simulation.is_some() || job.data.iter().any(|input| input.simulated);
        notes.extend(job.note_on_unused());
        Self { job, source, simulated, notes, results }
    }

    /// The data and their frequencies, in a line.
    pub fn heading(&self) -> String {
        let range = [self.job.f_min, self.job.f_max].map(Option::unwrap_or_default);
        format!("{}, {}", self.source, range_label(range))
    }

    pub(crate) fn data_kind(&self) -> &'static str {
        data_kind(self.simulated, self.job.has_null_run())
    }

    /// `summary.json`, with the results under the name of their command.
    pub fn summary_json(&self) -> Result<String> {
        let (job @ &Job { f_min, f_max, f_ref, hubble, .. }, notes) = (&self.job, &self.notes);
        let results = BTreeMap::from([(job.kind().command(), &self.results)]);
        let inputs = named_inputs(job).collect();
        summary_json(job, self.simulated, Provenance { inputs, f_min, f_max, f_ref, hubble, notes, results })
    }
}

fn named_inputs(job: &Job) -> impl Iterator<Item = NamedInput<'_>> {
    let spectra = job.spectra.iter().map(|source| NamedInput {
        name: &source.name,
        blake3: source.blake3,
        simulated: false,
    });
    job.data.iter().map(NamedInput::from).chain(spectra)
}
