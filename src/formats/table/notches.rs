//! Notch lists with a row for each notch.

use super::kind::TableKind::{self, IsotropicSpectrum, NoiseCurve, SegmentList};
use super::names::Role;
use super::rows::{Column, Row, Table};
use crate::data::Notches;
use crate::data::published::GRID;
use crate::error::ensure_data;
use crate::{Error, Result};

/// What the second of a notch's two numbers is.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    HighEnd,
    Width,
    HalfWidth,
    Bins,
}

pub(super) fn notches(table: &Table, choice: Option<&str>, notes: &mut Vec<String>) -> Result<Notches> {
    let (columns, extent) = match choice {
        Some(choice) => (table.pair_from(table.chosen(choice)?)?, None),
        None => {
            table.check_one_reading(2)?;
            TableKind::NotchList.refuse(table, &[SegmentList, NoiseCurve, IsotropicSpectrum])?;
            columns(table)?
        }
    };
    let rows = table.rows(columns)?;
    let extent = match extent.or_else(|| headed_extent(table.columns[columns[1]].role)) {
        Some(extent) => extent,
        None => extent_by_numbers(&rows)?,
    };
    let meanings = match extent {
        Extent::HighEnd => ["the low end", "the high end"],
        Extent::Width => ["the centre", "the whole width"],
        Extent::HalfWidth => ["the centre", "half the width"],
        Extent::Bins => ["the centre", "a number of bins"],
    };
    notes.extend(table.note_on(&[(columns[0], meanings[0]), (columns[1], meanings[1])]));
    notes.extend(match extent {
        Extent::Bins => Some("each row is read as a centre and a number of bins of 1/32 Hz".to_owned()),
        Extent::Width => Some("each row is read as a centre and a whole width in Hz".to_owned()),
        Extent::HighEnd | Extent::HalfWidth => None,
    });
    let intervals = rows.iter().map(|row| interval(row, extent)).filter_map(Result::transpose);
    Notches::new(intervals.collect::<Result<_>>()?)
}

/// Whether a table with no header has rows of a centre and a number of bins, as older PyStoch took them.
pub(super) fn has_centres_and_bins(table: &Table) -> bool {
    table.columns.len() == 2
        && table.columns.iter().all(|column| column.role.is_none())
        && TableKind::guess(table) != SegmentList
        && table.mostly([1], |[bins]| bins % 2.0 == 1.0)
        && table.column(1).any(|bins| bins > 1.0)
        && table.column(1).all(|bins| bins.fract() == 0.0)
}

fn columns(table: &Table) -> Result<([usize; 2], Option<Extent>)> {
    if let (Some(low), Some(high)) = (table.headed(Role::Low), table.headed(Role::High)) {
        return Ok(([low, high], Some(Extent::HighEnd)));
    }
    let first = table.data_columns().next().unwrap_or(0);
    // As in `f1 f2 width`.
    let is_frequency = |index| {
        matches!(
            table.columns.get(index).and_then(|column: &Column| column.role),
            Some(Role::Frequency | Role::Centre)
        )
    };
    if is_frequency(first) && is_frequency(first + 1) {
        return Ok(([first, first + 1], Some(Extent::HighEnd)));
    }
    let size = table.data_columns().find(|&index| {
        headed_extent(table.columns[index].role).is_some_and(|extent| extent != Extent::HighEnd)
    });
    if let Some(size) = size {
        let centre = table.headed(Role::Centre).or(table.headed(Role::Frequency)).ok_or_else(|| {
            Error::Data(format!(
                "column {} is a notch's size, but none is headed `centre`; give each notch's centre, or its two ends",
                table.columns[size]
            ))
        })?;
        return Ok(([centre, size], None));
    }
    let low = table.headed(Role::Low).unwrap_or(first + usize::from(numbers_the_rows(table, first)));
    Ok((table.pair_from(low)?, None))
}

/// Whether a column of whole numbers stands before the ranges. No list has its low ends at 1, 2, 3 … Hz, or has them
/// all below its first high end, with other ranges after them.
fn numbers_the_rows(table: &Table, first: usize) -> bool {
    if table.columns.len() < first + 3 || table.column(first).any(|number| number.fract() != 0.0) {
        return false;
    }
    let [numbers, lows, highs] = [0, 1, 2].map(|offset| table.column(first + offset));
    let start = numbers.clone().next().unwrap_or_default();
    let are_ranges = lows.clone().zip(highs).all(|(low, high)| low <= high);
    if table.row_count() == 1 {
        return start <= 1.0 && are_ranges;
    }
    let counts =
        start <= 1.0 && numbers.clone().zip(0..).all(|(number, row)| number == start + f64::from(row));
    counts || (are_ranges && numbers.fold(0.0, f64::max) < lows.fold(f64::INFINITY, f64::min))
}

fn headed_extent(role: Option<Role>) -> Option<Extent> {
    match role? {
        Role::High => Some(Extent::HighEnd),
        Role::Width => Some(Extent::Width),
        Role::HalfWidth => Some(Extent::HalfWidth),
        Role::Bins => Some(Extent::Bins),
        _ => None,
    }
}

/// Tells high ends from numbers of bins, which are whole, mostly odd, and need not exceed the first number.
fn extent_by_numbers(rows: &[Row<2>]) -> Result<Extent> {
    let count = |holds: fn([f64; 2]) -> bool| rows.iter().filter(|row| holds(row.values)).count();
    let (falling, odd) = (count(|[low, high]| high < low), count(|[_, bins]| bins % 2.0 == 1.0));
    let are_counts = count(|[_, bins]| bins >= 0.0 && bins.fract() == 0.0) == rows.len();
    // Two ends that were swapped by mistake lie close together.
    let are_far_below = count(|[centre, size]| size < 0.5 * centre) > 0;
    let overlap = rows.array_windows().any(|[one, next]| next.values[0] < one.values[1]);
    let Row { line, values: [first, second] } =
        *rows.iter().find(|row| row.values[1] < row.values[0]).unwrap_or(&rows[0]);
    if are_far_below && are_counts && 2 * odd > rows.len() {
        return Ok(Extent::Bins);
    }
    ensure_data!(
        !(are_far_below && 2 * falling > rows.len()),
        "line {line} has two readings: a notch at {first} Hz that is {second} Hz wide, or {second} bins wide; put \
         the header `centre width` or `centre bins` above the rows"
    );
    ensure_data!(
        !(falling == 0 && odd == rows.len() && overlap),
        "line {line} has two readings: a notch from {first} to {second} Hz, or one of {second} bins about {first} Hz; \
         put the header `low high` or `centre bins` above the rows"
    );
    Ok(Extent::HighEnd)
}

/// Nothing for a notch of no bins.
fn interval(&Row { line, values: [first, second] }: &Row<2>, extent: Extent) -> Result<Option<[f64; 2]>> {
    let half_width = match extent {
        Extent::HighEnd => {
            ensure_data!(
                0.0 <= first && first <= second && second.is_finite(),
                "line {line}: a notch cannot run from {first} to {second} Hz; give its low end and then its high end"
            );
            return Ok(Some([first, second]));
        }
        Extent::Width => 0.5 * second,
        Extent::HalfWidth => second,
        Extent::Bins => {
            ensure_data!(second.fract() == 0.0, "line {line}: {second} is not a whole number of bins");
            0.5 * second * GRID.step_hz
        }
    };
    ensure_data!(
        first >= 0.0 && (0.0..f64::INFINITY).contains(&half_width),
        "line {line}: a notch cannot have the centre {first} Hz and the size {second}"
    );
    Ok((extent != Extent::Bins || second > 0.0).then_some([first - half_width, first + half_width]))
}
