//! What there is to say of a file, for people and for programs.

use std::fmt::{self, Display};

use serde::Serialize;
use serde_json::{Map, Value};

use super::FileKind;
use crate::data::ContentHash;

/// What a file is and holds. It prints as a short list, and serialises as one flat object.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// The file's path.
    pub file: String,
    /// Its kind; none for a folder.
    pub kind: Option<FileKind>,
    /// What it is, in a few words.
    pub summary: String,
    /// What it holds, in words.
    #[serde(skip)]
    pub facts: Vec<Fact>,
    /// The same as values.
    #[serde(flatten)]
    values: Map<String, Value>,
    /// What was assumed, and what stands in the way of using the file.
    pub notes: Vec<String>,
}

/// One line of a [`Description`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fact {
    /// What the line is about.
    pub label: String,
    /// What there is to say.
    pub text: String,
}

impl Description {
    pub(super) fn new(file: String, kind: Option<FileKind>) -> Self {
        let summary = kind.map_or_else(|| "a folder".into(), |kind| kind.to_string());
        Self { file, kind, summary, facts: Vec::new(), values: Map::new(), notes: Vec::new() }
    }

    /// Adds a line, and the fields of `values` that say the same.
    #[doc(hidden)]
    pub fn add(&mut self, label: &str, text: impl Display, values: impl Serialize) {
        self.facts.push(Fact { label: label.into(), text: text.to_string() });
        self.add_values(values);
    }

    /// Adds the fields of `values`, for which there is no line.
    pub(super) fn add_values(&mut self, values: impl Serialize) {
        if let Ok(Value::Object(values)) = serde_json::to_value(values) {
            self.values.extend(values);
        }
    }

    /// Adds the hash by which jobs name the data. It is left out for a folded file, which takes a full read.
    #[doc(hidden)]
    pub fn add_hash(&mut self, hash: ContentHash) {
        self.add("BLAKE3", hash, serde_json::json!({ "blake3": hash }));
    }
}

impl Display for Description {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.facts.iter().map(|fact| fact.label.chars().count()).max().unwrap_or(0);
        let facts = self.facts.iter().map(|Fact { label, text }| format!("  {label:width$}  {text}"));
        let notes = self.notes.iter().map(|note| format!("note: {note}"));
        let lines = std::iter::once(format!("{}: {}", self.file, self.summary)).chain(facts).chain(notes);
        formatter.write_str(&lines.map(|line| printable(&line)).collect::<Vec<_>>().join("\n"))
    }
}

/// A line with no control characters: text from a file or a link must not be able to steer a terminal.
#[doc(hidden)]
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
