//! Segment lists in LIGO_LW XML: a table `segment` of times, and a table `segment_definer` that names the flags.

use std::collections::BTreeMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::super::cells::{MAX_COLUMNS, excerpt};
use super::super::rows::MAX_ROWS;
use crate::error::ensure_data;
use crate::wording::listed;
use crate::{Error, Result};

pub(super) fn is_xml(text: &str) -> bool {
    ["<?xml", "<!DOCTYPE", "<LIGO_LW"].iter().any(|start| text.trim_start().starts_with(start))
}

/// The segments of the only flag, or of the one whose name is `choice`.
pub(super) fn intervals(text: &str, choice: Option<&str>, notes: &mut Vec<String>) -> Result<Vec<[f64; 2]>> {
    let [segments, definers] = tables(text, ["segment", "segment_definer"])?;
    let segments = segments.ok_or_else(|| Error::Data("this XML has no LIGO_LW table `segment`".into()))?;
    // A flag that was never on has a name and no segments.
    let mut flags: BTreeMap<String, Vec<[f64; 2]>> = BTreeMap::new();
    let mut names = BTreeMap::new();
    if let Some(definers) = &definers {
        definers.for_each_row(
            ["segment_def_id", "ifos", "name", "version"],
            |[id, ifos, name, version]| {
                let parts: Vec<&str> =
                    [ifos, name, version].into_iter().filter(|part| !part.is_empty()).collect();
                flags.entry(parts.join(":")).or_default();
                names.insert(id, parts.join(":"));
                Ok(())
            },
        )?;
    }
    let columns = ["segment_def_id", "start_time", "start_time_ns", "end_time", "end_time_ns"];
    segments.for_each_row(columns, |[id, start, start_ns, end, end_ns]| {
        let name = names.get(id).map_or(id, String::as_str);
        flags.entry(name.to_owned()).or_default().push([time(start, start_ns)?, time(end, end_ns)?]);
        Ok(())
    })?;

    // By its place among the flags, or by whole parts of its name, such as the detector.
    let is_chosen = |(place, name): &(usize, &String)| match choice
        .map(|choice| (choice, choice.parse::<usize>()))
    {
        None => true,
        Some((_, Ok(number))) => number == *place,
        Some((part, _)) => format!(":{name}:").to_lowercase().contains(&format!(":{part}:").to_lowercase()),
    };
    let chosen: Vec<&String> = (1..).zip(flags.keys()).filter(is_chosen).map(|(_, name)| name).collect();
    let name = match (&chosen[..], choice) {
        ([], None) => return Ok(Vec::new()),
        ([name], _) => (*name).clone(),
        ([], Some(choice)) => {
            return Err(Error::Data(format!(
                "there is no flag {}; it has {}",
                excerpt(choice),
                listed(flags.keys())
            )));
        }
        _ => {
            return Err(Error::Data(format!(
                "it holds the flags {}; choose one with FILE#NAME",
                listed(chosen)
            )));
        }
    };
    if names.values().any(|known| *known == name) {
        notes.push(format!("the times at which the flag {name} is active are read"));
    }
    Ok(flags.remove(&name).unwrap_or_default())
}

fn time(seconds: &str, nanoseconds: &str) -> Result<f64> {
    let number = |cell: &str| {
        cell.parse::<f64>()
            .map_err(|_| Error::Data(format!("the table `segment` has {} for a time", excerpt(cell))))
    };
    Ok(number(seconds)? + if nanoseconds.is_empty() { 0.0 } else { 1e-9 * number(nanoseconds)? })
}

/// A table's column names and the text of its rows.
#[derive(Default)]
struct XmlTable {
    columns: Vec<String>,
    delimiter: Option<char>,
    stream: String,
}

impl XmlTable {
    /// Calls `visit` with these cells of each row. A column that the table lacks is empty.
    fn for_each_row<'a, const N: usize>(
        &'a self,
        wanted: [&str; N],
        mut visit: impl FnMut([&'a str; N]) -> Result<()>,
    ) -> Result<()> {
        let places = wanted.map(|name| self.columns.iter().position(|column| column == name));
        let (delimiter, mut quoted, mut escaped) = (self.delimiter.unwrap_or(','), false, false);
        let parts = |letter: char| {
            quoted ^= letter == '"' && !escaped;
            escaped = letter == '\\' && !escaped;
            letter == delimiter && !quoted
        };
        let (mut row, mut count) = (Vec::new(), 0);
        for cell in self.stream.trim().split(parts).filter(|_| !self.stream.trim().is_empty()) {
            row.push(cell.trim().trim_matches('"'));
            if row.len() == self.columns.len() {
                count += 1;
                ensure_data!(count <= MAX_ROWS, "a table is past the limit of {MAX_ROWS} rows");
                visit(places.map(|place| place.map_or("", |place| row[place])))?;
                row.clear();
            }
            ensure_data!(row.len() <= MAX_COLUMNS, "a table has rows but no columns");
        }
        // Some writers end the last row with a delimiter too.
        ensure_data!(
            matches!(row[..], [] | [""]),
            "the last row of a table is cut short; copy the file again"
        );
        Ok(())
    }
}

/// The tables of these names. No entity is ever expanded, and nothing that the file refers to is opened.
fn tables<const N: usize>(text: &str, wanted: [&str; N]) -> Result<[Option<XmlTable>; N]> {
    let mut reader = Reader::from_str(text);
    let mut found = [const { None }; N];
    let (mut current, mut in_stream, mut depth) = (None::<usize>, false, 0_usize);
    loop {
        let event =
            reader.read_event().map_err(|cause| Error::Data(format!("the XML is damaged: {cause}")))?;
        let table: Option<&mut XmlTable> = current.and_then(|index| found[index].as_mut());
        match (&event, table) {
            (Event::Start(tag), _) if tag.name().as_ref() == "Table" => {
                let name = attribute(tag, "Name");
                current =
                    wanted.iter().position(|wanted| *wanted == last_part(name.trim_end_matches(":table")));
                if let Some(index) = current {
                    ensure_data!(found[index].is_none(), "it has two tables `{}`; keep one", wanted[index]);
                    found[index] = Some(XmlTable::default());
                }
            }
            (Event::Start(tag) | Event::Empty(tag), Some(table)) if tag.name().as_ref() == "Column" => {
                ensure_data!(
                    table.columns.len() < MAX_COLUMNS,
                    "a table is past the limit of {MAX_COLUMNS} columns"
                );
                table.columns.push(last_part(&attribute(tag, "Name")).to_owned());
            }
            (Event::Start(tag), Some(table)) if tag.name().as_ref() == "Stream" => {
                (table.delimiter, in_stream) = (attribute(tag, "Delimiter").chars().next(), true);
            }
            (Event::Text(text), Some(table)) if in_stream => table.stream += text.as_ref(),
            (Event::GeneralRef(entity), Some(table)) if in_stream => {
                table.stream += quick_xml::escape::resolve_predefined_entity(entity.as_ref()).unwrap_or("?");
            }
            (Event::End(tag), _) if tag.name().as_ref() == "Table" => current = None,
            (Event::End(_), _) => in_stream = false,
            (Event::Eof, _) => {
                ensure_data!(depth == 0, "the XML is cut short; copy the file again");
                return Ok(found);
            }
            _ => {}
        }
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> String {
    tag.try_get_attribute(name).ok().flatten().map(|found| found.value.into_owned()).unwrap_or_default()
}

/// Older writers put the table's name before a column's, as in `segment:start_time`.
fn last_part(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}
