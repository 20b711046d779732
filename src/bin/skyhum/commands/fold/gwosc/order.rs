//! What an unfinished fold was asked to be. Only the same order may go on with it.

use std::collections::BTreeSet;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use skyhum::data::fold::FoldOptions;

use super::archive::{Archive, listed};

#[derive(Serialize, Deserialize)]
pub(super) struct Order {
    /// The arguments as they were typed, for a person who has forgotten them.
    pub(super) command: String,
    /// All that decides the result. Memory, threads and retries do not.
    settings: Map<String, Value>,
}

impl Order {
    pub(super) fn new(archive: &Archive, run: &str, options: &FoldOptions, simulated: bool) -> Result<Self> {
        let mut options = options.clone();
        options.memory_gb = None;
        let mut settings: Map<_, _> = serde_json::from_value(json!(options))?;
        let others = [
            ("server", json!(archive.url)),
            ("run", json!(run.to_ascii_lowercase())),
            ("detectors", json!(archive.detectors()?)),
            ("rate", json!(archive.rate)),
            ("simulated", json!(simulated)),
        ];
        settings.extend(others.map(|(name, value)| (name.into(), value)));
        let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        Ok(Self { command: format!("skyhum {}", listed(arguments, " ")), settings })
    }

    /// The names of the settings in which `other` differs, if any.
    pub(super) fn differences(&self, other: &Self) -> Option<String> {
        let mut names: BTreeSet<_> = self.settings.keys().chain(other.settings.keys()).collect();
        names.retain(|&name| self.settings.get(name) != other.settings.get(name));
        (!names.is_empty()).then(|| listed(names, ", "))
    }
}
