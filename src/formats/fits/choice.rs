//! Which column of a table is the map, and which numbers its pixels.

use super::column::Column;
use crate::error::ensure_data;
use crate::wording::listed;
use crate::{Error, Result};

const PIXEL_NAMES: [&str; 14] = [
    "PIXEL",
    "PIXELS",
    "PIX",
    "IPIX",
    "HPXPIXEL",
    "HPXPIX",
    "HPX",
    "HPIX",
    "HEALPIX",
    "HEALPIXID",
    "HPXINDEX",
    "PIXELID",
    "INDEX",
    "UNIQ",
];
/// Columns that say where a pixel is, and so are not what a person wants mapped.
const POSITION_NAMES: [&str; 8] = ["RA", "DEC", "GLON", "GLAT", "LON", "LAT", "THETA", "PHI"];

fn is_named(column: &Column, names: &[&str]) -> bool {
    names.contains(&column.name.replace(['_', '-', ' '], "").to_ascii_uppercase().as_str())
}

/// The column of pixel numbers: one of integers that is named so, or the first if the header says that there is one.
pub(super) fn pixel_column(columns: &[Column], is_declared: bool) -> Result<Option<&Column>> {
    let named = columns.iter().find(|column| column.is_integer() && is_named(column, &PIXEL_NAMES));
    let found = named.filter(|_| columns.len() > 1).or(columns.first().filter(|_| is_declared));
    ensure_data!(
        found.map_or(!is_declared, Column::is_numeric),
        "the first column of a partial or multi-order map must number its pixels"
    );
    Ok(found)
}

/// The columns that can be mapped, with those of positions last.
pub(super) fn maps<'a>(columns: &'a [Column], pixels: Option<&Column>) -> Vec<&'a Column> {
    let is_map =
        |column: &&Column| column.is_numeric() && pixels.is_none_or(|pixels| pixels.number != column.number);
    let mut maps: Vec<&Column> = columns.iter().filter(is_map).collect();
    maps.sort_by_key(|column| is_named(column, &POSITION_NAMES));
    maps
}

/// The map with this name or this number from 1, or else the first.
pub(super) fn chosen<'a>(maps: &[&'a Column], choice: Option<&str>) -> Result<&'a Column> {
    let first = maps.first().ok_or_else(|| Error::Data("the table has no column of numbers".to_owned()))?;
    let Some(choice) = choice else { return Ok(first) };
    let named = maps.iter().find(|column| column.name.eq_ignore_ascii_case(choice));
    named.or_else(|| maps.iter().find(|column| choice.parse() == Ok(column.number))).copied().ok_or_else(
        || {
            let maps = listed(maps.iter().map(|column| format!("{} ({:?})", column.number, column.name)));
            Error::Data(format!("there is no column {choice:?} that holds a map; the maps are {maps}"))
        },
    )
}
