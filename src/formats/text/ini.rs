//! INI files in the dialect of Python's configparser.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::ensure_data;
use crate::{Error, Result};

const DEFAULTS: &str = "DEFAULT";
/// configparser's own limit on references within references.
const MAX_DEPTH: usize = 10;
/// No path is longer, and without a limit nested references would multiply.
const MAX_VALUE_BYTES: usize = 4096;
const MAX_REFERENCES: usize = 100;

/// Values by their keys in lower case, each with its line.
type Entries<'a> = BTreeMap<String, (usize, &'a str)>;

/// The sections of a file, in order.
pub(super) struct Ini<'a> {
    sections: Vec<(&'a str, Entries<'a>)>,
    defaults: Entries<'a>,
}

impl<'a> Ini<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let mut sections: Vec<(&str, Entries)> = Vec::new();
        let mut names = BTreeSet::new();
        let mut key_indent = None;
        for (number, whole_line) in (1..).zip(text.lines()) {
            let line = whole_line.trim();
            let indent = whole_line.len() - whole_line.trim_start().len();
            if line.is_empty() || line.starts_with(['#', ';']) {
                continue;
            }
            if let Some(name) = section_name(line) {
                ensure_data!(
                    names.insert(name),
                    "line {number}: there is a section [{name}] already; rename one"
                );
                sections.push((name, Entries::new()));
                key_indent = None;
            } else if let (Some((key, value)), Some((_, entries))) =
                (line.split_once([':', '=']), sections.last_mut())
            {
                let key = key.trim_end();
                let earlier = entries.insert(key.to_lowercase(), (number, value.trim_start()));
                ensure_data!(
                    earlier.is_none(),
                    "line {number}: {key} is given twice in one section; remove one"
                );
                key_indent = Some(indent);
            } else {
                let expected = if sections.is_empty() { "a [section]" } else { "`key: value`" };
                let start = &line[..line.floor_char_boundary(40)];
                // An indented line continues a value. No value that skyhum uses can have two lines.
                ensure_data!(
                    key_indent.is_some_and(|key_indent| indent > key_indent),
                    "line {number}: expected {expected}, not {start:?}"
                );
            }
        }
        let defaults = sections.iter().position(|(name, _)| *name == DEFAULTS);
        let defaults = defaults.map(|index| sections.remove(index).1).unwrap_or_default();
        Ok(Self { sections, defaults })
    }

    pub(super) fn sections(&self) -> impl Iterator<Item = Section<'_>> {
        self.sections.iter().map(|(name, entries)| Section { name, entries, defaults: &self.defaults })
    }
}

/// The name in `[name]`.
fn section_name(line: &str) -> Option<&str> {
    let name = without_comment(line).strip_prefix('[')?.strip_suffix(']')?.trim();
    (!name.is_empty()).then_some(name)
}

/// A comment after a value stands apart from it. A `#` or `;` inside a word is part of the word.
fn without_comment(value: &str) -> &str {
    let start = value.match_indices(['#', ';']).find(|&(at, _)| value[..at].ends_with(char::is_whitespace));
    start.map_or(value, |(at, _)| value[..at].trim_end())
}

fn unquoted(value: &str) -> Option<&str> {
    let quote = value.chars().next().filter(|first| ['"', '\''].contains(first))?;
    let (inside, rest) = value[1..].split_once(quote)?;
    without_comment(rest).is_empty().then_some(inside)
}

/// One section, with `[DEFAULT]` behind it.
pub(super) struct Section<'a> {
    pub(super) name: &'a str,
    entries: &'a Entries<'a>,
    defaults: &'a Entries<'a>,
}

impl Section<'_> {
    /// The value of `key`, if it has one, as `parse` reads it. An error names the line.
    pub(super) fn optional<T>(&self, key: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
        let Some((line, stored)) = self.stored(key) else { return Ok(None) };
        let mut value = String::new();
        let parsed = self.expand(stored, 0, &mut 0, &mut value).and_then(|()| parse(&value));
        parsed.map(Some).map_err(|error| Error::Data(format!("line {line}: {key}: {error}")))
    }

    pub(super) fn required<T>(&self, key: &str, parse: impl Fn(&str) -> Result<T>) -> Result<T> {
        self.optional(key, parse)?.ok_or_else(|| Error::Data(format!("section [{}] has no {key}", self.name)))
    }

    fn stored(&self, key: &str) -> Option<(usize, &str)> {
        let key = key.to_lowercase();
        self.entries.get(&key).or_else(|| self.defaults.get(&key)).copied()
    }

    /// Appends `stored` to `value`, with `%(key)s` replaced by that key's value and `%%` by `%`.
    fn expand(&self, stored: &str, depth: usize, references: &mut usize, value: &mut String) -> Result<()> {
        ensure_data!(
            value.len() + stored.len() <= MAX_VALUE_BYTES,
            "the value is past the limit of {MAX_VALUE_BYTES} bytes"
        );
        let mut rest = unquoted(stored).unwrap_or_else(|| without_comment(stored));
        while let Some((before, after)) = rest.split_once('%') {
            value.push_str(before);
            if let Some((key, tail)) = after.strip_prefix('(').and_then(|name| name.split_once(")s")) {
                *references += 1;
                ensure_data!(
                    depth < MAX_DEPTH && *references <= MAX_REFERENCES,
                    "%({key})s refers on without end"
                );
                let (_, inner) =
                    self.stored(key).ok_or_else(|| Error::Data(format!("there is no key {key}")))?;
                self.expand(inner, depth + 1, references, value)?;
                rest = tail;
            } else {
                value.push('%');
                rest = after.strip_prefix('%').unwrap_or(after);
            }
        }
        value.push_str(rest);
        Ok(())
    }
}

/// The number that an INI file gives `key` in `section`, if it has one.
#[cfg(feature = "hdf5")]
pub(crate) fn read_number(text: &str, section: &str, key: &str) -> Result<Option<f64>> {
    Ini::parse(text)?
        .sections()
        .find(|each| each.name == section)
        .map_or(Ok(None), |found| found.optional(key, number))
}

pub(super) fn number(value: &str) -> Result<f64> {
    let hint = if value.contains(',') { "; write a decimal point and no commas" } else { "" };
    let number = value.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Error::Data(format!("{value:?} is not a number{hint}")))
}

pub(super) fn boolean(value: &str) -> Result<bool> {
    match value.to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err(Error::Data(format!("{value:?} is neither True nor False"))),
    }
}
