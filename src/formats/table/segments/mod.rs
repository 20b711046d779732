//! Segment lists: as a table, as GWOSC's JSON and as LIGO_LW XML.

mod json;
mod xml;

use super::names::{Name, Role};
use super::rows::{EARLIEST_GPS, MAX_ROWS, Row, Table};
use crate::detector::sensitivity::Segments;
use crate::error::ensure_data;
use crate::{Error, Result};

/// Nothing unless `text` is JSON or XML. In XML, `choice` is the name of a flag.
pub(super) fn from_markup(
    text: &str,
    choice: Option<&str>,
    notes: &mut Vec<String>,
) -> Option<Result<Segments>> {
    let intervals = if json::is_json(text) {
        match choice {
            Some(_) => Err(Error::Data("a segment list in JSON has no columns to choose from".into())),
            None => json::intervals(text, notes),
        }
    } else if xml::is_xml(text) {
        xml::intervals(text, choice, notes)
    } else {
        return None;
    };
    Some(intervals.and_then(|intervals| {
        ensure_data!(intervals.len() <= MAX_ROWS, "the list is past the limit of {MAX_ROWS} segments");
        let checked = (1..).zip(intervals).map(|(count, ends)| checked(ends, || format!("segment {count}")));
        Segments::new(checked.collect::<Result<_>>()?)
    }))
}

/// Whether `text` is JSON or XML, which no other kind of table is.
pub(super) fn is_markup(text: &str) -> bool {
    json::is_json(text) || xml::is_xml(text)
}

pub(super) fn from_table(table: &Table, choice: Option<&str>, notes: &mut Vec<String>) -> Result<Segments> {
    let [start, end] = match (choice, table.headed(Role::Low), table.headed(Role::High)) {
        (Some(choice), ..) => table.pair_from(table.chosen(choice)?)?,
        (None, Some(start), Some(end)) => [start, end],
        (None, start, _) => {
            table.check_one_reading(3)?;
            let mut times =
                table.data_columns().filter(|&index| table.mostly([index], |[time]| time >= EARLIEST_GPS));
            let start = start.or_else(|| times.clone().next()).unwrap_or(0);
            times
                .find(|&index| index != start)
                .map_or_else(|| table.pair_from(start), |end| Ok([start, end]))?
        }
    };
    table.check_even()?;
    let follows = Some(end + 1).filter(|&next| {
        choice.is_none()
            && next != start
            && table.columns.get(next).is_some_and(|column| column.name.is_none())
    });
    let in_seconds = |&index: &usize| table.columns[index].name.as_ref().is_none_or(Name::may_be_in_seconds);
    let duration = table.headed(Role::Duration).filter(in_seconds).or(follows);
    let mut used = vec![(start, "the start"), (end, "the end")];
    used.extend(duration.filter(|&column| column != end).map(|column| (column, "the duration")));
    notes.extend(table.note_on(&used));

    let interval = |&Row { line, values: [start, second, length] }: &Row<3>| {
        let end = if duration == Some(end) { start + length } else { second };
        checked([start, end], || format!("line {line}"))?;
        ensure_data!(
            duration.is_none() || (end - start - length).abs() <= 1.0,
            "line {line}: from {start} to {end} is not {length} s; save the times with all their digits"
        );
        Ok([start, end])
    };
    Segments::new(
        table.rows([start, end, duration.unwrap_or(end)])?.iter().map(interval).collect::<Result<_>>()?,
    )
}

fn checked([start, end]: [f64; 2], place: impl Fn() -> String) -> Result<[f64; 2]> {
    ensure_data!(
        start >= EARLIEST_GPS,
        "{}: {start} is not a GPS time; a segment is its start and its end",
        place()
    );
    ensure_data!(start <= end && end.is_finite(), "{}: a segment cannot run from {start} to {end}", place());
    Ok([start, end])
}
