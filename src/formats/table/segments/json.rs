//! Segment lists in JSON: both versions of GWOSC's API, and the flags that GWpy and DQSegDB write.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::error::ensure_data;
use crate::{Error, Result};

/// Room for the most segments that a list may have.
const MAX_MB: usize = 128;

/// The parts of a reply that matter. The rest is passed over unstored.
#[derive(Deserialize)]
struct Reply {
    /// Version 1 of GWOSC's API.
    segments: Option<Vec<Interval>>,
    /// One page of version 2.
    results: Option<Vec<Interval>>,
    /// The address of the next page.
    next: Option<IgnoredAny>,
    previous: Option<IgnoredAny>,
    results_count: Option<f64>,
    /// When a flag is on. It is `known` for longer.
    active: Option<Vec<Interval>>,
}

#[derive(Deserialize)]
#[serde(try_from = "Spelling")]
struct Interval([f64; 2]);

#[derive(Deserialize)]
#[serde(untagged, expecting = "a segment is its start and its end, as two numbers")]
enum Spelling {
    List([f64; 2]),
    Named(BTreeMap<String, f64>),
}

impl TryFrom<Spelling> for Interval {
    type Error = &'static str;

    fn try_from(spelling: Spelling) -> std::result::Result<Self, Self::Error> {
        let named = match spelling {
            Spelling::List(ends) => return Ok(Self(ends)),
            Spelling::Named(named) => named,
        };
        let time = |words: [&str; 2]| {
            let mut found =
                named.iter().filter(|(key, _)| words.iter().any(|word| key.to_lowercase().contains(word)));
            found.next().filter(|_| found.next().is_none()).map(|(_, &time)| time)
        };
        match (time(["start", "begin"]), time(["stop", "end"])) {
            (Some(start), Some(end)) => Ok(Self([start, end])),
            _ => Err("a segment needs one `start` and one `stop` or `end`"),
        }
    }
}

/// A notch list's `[59.9, 60.1]` starts with a bracket too, but not with two.
pub(super) fn is_json(text: &str) -> bool {
    let mut signs = text.chars().filter(|letter| !letter.is_whitespace());
    matches!([signs.next(), signs.next()], [Some('{'), Some('"' | '}')] | [Some('['), Some('[' | '{' | ']')])
}

pub(super) fn intervals(text: &str, notes: &mut Vec<String>) -> Result<Vec<[f64; 2]>> {
    ensure_data!(text.len() <= MAX_MB * 1_000_000, "a segment list in JSON is limited to {MAX_MB} MB");
    let unreadable = |cause| Error::Data(format!("this JSON is not a segment list: {cause}"));
    let list: Vec<Interval> = if text.trim_start().starts_with('[') {
        serde_json::from_str(text).map_err(unreadable)?
    } else {
        of_reply(serde_json::from_str(text).map_err(unreadable)?, notes)?
    };
    Ok(list.into_iter().map(|Interval(ends)| ends).collect())
}

fn of_reply(reply: Reply, notes: &mut Vec<String>) -> Result<Vec<Interval>> {
    let Reply { segments, results, next, previous, results_count, active } = reply;
    let lists = [("segments", segments), ("results", results), ("active", active)];
    let mut lists = lists.into_iter().filter_map(|(key, list)| Some((key, list?)));
    let (key, list) = lists.next().ok_or_else(|| {
        Error::Data("this JSON is not a segment list: it has no `segments`, `results` or `active`".into())
    })?;
    if let Some((other, _)) = lists.next() {
        return Err(Error::Data(format!(
            "it has two readings: the segments are in `{key}` or in `{other}`; keep one"
        )));
    }
    if key == "active" {
        notes.push("the times at which the flag is `active` are read".into());
    }
    let count = list.len() as f64;
    if next.is_some() || previous.is_some() || results_count.is_some_and(|all| all > count) {
        let all = results_count.map(|all| format!(" of {all}")).unwrap_or_default();
        notes.push(format!(
            "this is one page of a longer list, with {count}{all} segments; ask GWOSC for a larger `pagesize`"
        ));
    }
    Ok(list)
}
