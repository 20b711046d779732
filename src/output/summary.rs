//! The one writer of `summary.json`, and the words for where results came from.

use serde::Serialize;

use crate::Result;
use crate::data::ContentHash;
use crate::formats::table::{CsvColumn, csv};
use crate::spec::{Input, Job, Link};

/// The data and the settings that decided some results.
#[derive(Serialize)]
pub(crate) struct Provenance<'a, T> {
    pub(crate) inputs: Vec<NamedInput<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) f_min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) f_max: Option<f64>,
    pub(crate) f_ref: f64,
    pub(crate) hubble: f64,
    pub(crate) notes: &'a [String],
    #[serde(flatten)]
    pub(crate) results: T,
}

#[derive(Serialize)]
pub(crate) struct NamedInput<'a> {
    pub(crate) name: &'a str,
    pub(crate) blake3: Option<ContentHash>,
    pub(crate) simulated: bool,
}

impl<'a> From<&'a Input> for NamedInput<'a> {
    fn from(input: &'a Input) -> Self {
        Self { name: &input.name, blake3: input.blake3, simulated: input.simulated }
    }
}

/// The fields of `body`, after those that every summary starts with.
pub(crate) fn summary_json(job: &Job, simulated: bool, body: impl Serialize) -> Result<String> {
    #[derive(Serialize)]
    struct Summary<T> {
        skyhum: &'static str,
        /// Null if the job is too large for a link.
        link: Option<String>,
        simulated: bool,
        null_run: bool,
        #[serde(flatten)]
        body: T,
    }
    let link = Link::new(job.clone(), None).to_fragment().ok();
    let summary =
        Summary { skyhum: env!("CARGO_PKG_VERSION"), link, simulated, null_run: job.has_null_run(), body };
    Ok(serde_json::to_string_pretty(&summary).map_err(std::io::Error::from)? + "\n")
}

/// What the data are, in a few words. `names` are those of the job's inputs.
pub(crate) fn source_label(job: &Job, names: &[&str]) -> String {
    let label = match job.simulation.as_ref().and_then(|simulation| simulation.network().ok()) {
        Some(network) if job.forecast.is_some() => format!("{} network", network.name().escape_debug()),
        Some(network) => format!("simulated {} network", network.name().escape_debug()),
        None if job.example.is_some() => "GW150914".to_owned(),
        None if names.len() > 3 => format!("{} data sets", names.len()),
        None => names.join(" + "),
    };
    if job.has_null_run() { format!("NULL RUN of {label}") } else { label }
}

/// What a table says of its data.
pub(crate) fn data_kind(simulated: bool, null_run: bool) -> &'static str {
    match (simulated, null_run) {
        (false, false) => "measured",
        (true, false) => "simulated",
        (false, true) => "null run",
        (true, true) => "simulated null run",
    }
}

/// A CSV file whose last column is the [`data_kind`].
pub(crate) fn labelled_csv<T>(
    kind: &str,
    items: impl IntoIterator<Item = T>,
    columns: &[CsvColumn<T>],
) -> String {
    labelled_csv_with(kind, items, columns, &[])
}

/// The same with `later` columns, which follow all that a release has had.
pub(crate) fn labelled_csv_with<T>(
    kind: &str,
    items: impl IntoIterator<Item = T>,
    columns: &[CsvColumn<T>],
    later: &[CsvColumn<T>],
) -> String {
    csv(items, &[columns, &[("data", &|_| kind.into())], later].concat())
}
