//! Reading one map of a HEALPix table.
//!
//! The file streams by, so memory follows the map and not what a header claims. The library parses the
//! cards; the sizes in them are checked here.

use std::io::{self, BufRead, BufReader, Read};

use fitsio_pure::value::Value;

use super::choice::{chosen, maps, pixel_column};
use super::column::{Column, columns, skip};
use super::frame::frame;
use super::gather::{Gathered, Gatherer, MAX_NSIDE, Numbering};
use super::header::{Header, unescape};
use super::{FitsMap, PixelOrder, UNSEEN};
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::stream::inflated;
use crate::sky::{Frame, Nside};
use crate::{Error, Result};

const SIGNATURE: &[u8] = b"SIMPLE  =";
/// Five f64 maps at the finest resolution.
const MAX_BYTES: u64 = 8 << 30;
/// A row's pixel numbers and values are held until both have been read.
const MAX_LISTED_IN_A_ROW: u64 = 12 << 20;
/// Each pixel of an averaged map is rotated as this many parts along each side.
const PARTS_OF_AVERAGED: u32 = 4;

/// Reads the map in `column`, or the first one, of a file's first binary table. The file may be gzipped.
/// `column` is a name, or a number from 1.
pub fn read_sky_map(source: &dyn ReadAt, column: Option<&str>) -> Result<FitsMap> {
    read_sky_map_in(source, column, None)
}

/// Like [`read_sky_map`], for a map that is in `frame` if its header does not say. A header that names another
/// frame is an error.
pub fn read_sky_map_in(source: &dyn ReadAt, column: Option<&str>, frame: Option<Frame>) -> Result<FitsMap> {
    let read = |passed_over| {
        let (mut file, mut signature) = (inflated(source)?, [0; SIGNATURE.len()]);
        ensure_data!(
            file.read_exact(&mut signature).is_ok() && signature == SIGNATURE,
            "this is not a FITS file; a sky map is a HEALPix table, as healpy writes"
        );
        read_table(&mut BufReader::new(SIGNATURE.chain(file).take(MAX_BYTES)), column, frame, passed_over)
    };
    // A column that turns out only to count the rows numbers the pixels, whatever it is called.
    let read =
        read(None).and_then(|(map, counter)| if counter.is_some() { Ok(read(counter)?.0) } else { Ok(map) });
    read.map_err(|error| match error {
        Error::Io(cause) => Error::Data(format!("the file is cut short or damaged ({cause}); copy it again")),
        other => other,
    })
}

/// The map, and the number of its column if that was not asked for, only counts the rows, and has a rival.
fn read_table(
    file: &mut impl BufRead,
    choice: Option<&str>,
    stated: Option<Frame>,
    counter: Option<u64>,
) -> Result<(FitsMap, Option<u64>)> {
    let [primary, header] = first_table(file)?;
    let (scheme, frame) = (pixel_order(&header)?, frame([&header, &primary], stated)?);
    let (columns, rows) = (columns(&header)?, header.count("NAXIS2")?);
    let is_declared = lists_its_pixels(&header)? || scheme.is_none();
    let pixels =
        pixel_column(&columns, is_declared)?.or(columns.iter().find(|each| Some(each.number) == counter));
    let maps = maps(&columns, pixels);
    let (values, mut choices) = (chosen(&maps, choice)?, Vec::new());
    let unit = header.text(&format!("TUNIT{}", values.number)).map(unescape);
    ensure_data!(
        pixels.is_none_or(|pixels| pixels.repeat == values.repeat && values.repeat <= MAX_LISTED_IN_A_ROW),
        "the column that numbers the pixels must have a number for each value, and at most {MAX_LISTED_IN_A_ROW} in a row"
    );
    let numbering = match scheme {
        Some(scheme) => {
            let count = rows.saturating_mul(values.repeat);
            Numbering::Even {
                order: resolution(&header, count, pixels.is_some(), is_declared)?.ilog2(),
                scheme,
            }
        }
        None => Numbering::Uniq { per_pixel: is_per_pixel(&values.name, unit.as_deref(), &mut choices) },
    };
    let mut gatherer = Gatherer::new(numbering, header.number("BAD_DATA").unwrap_or(UNSEEN));
    let counts_rows = read_rows(file, rows, &columns, (pixels, values), &mut gatherer)?;
    // gzip's checksum comes last.
    io::copy(file, &mut io::sink())?;

    let Gathered { mut map, finest, unseen, uncovered } = gatherer.finish()?;
    let nside = map.nside().get();
    if let Some(frame) = frame.filter(|&frame| frame != Frame::Equatorial) {
        let samples =
            if nside < finest { PARTS_OF_AVERAGED * nside } else { (16 * nside).min(256).max(nside) };
        map = map.equatorial_from(frame, Nside::new(samples)?);
        choices.push(format!("the map is rotated from {frame} to equatorial coordinates"));
    }
    choices.extend(
        (nside < finest)
            .then(|| format!("its pixels of up to nside {finest} are averaged onto nside {nside}")),
    );
    choices.extend(
        (uncovered > 0.0)
            .then(|| format!("it leaves out {:.3}% of the sky, which is taken as zero", 100.0 * uncovered)),
    );
    let mut read = FitsMap {
        map,
        column: values.name.clone(),
        unit,
        columns: maps.iter().map(|column| column.name.clone()).collect(),
        order: scheme.unwrap_or(PixelOrder::Nested),
        file_nside: finest,
        multi_order: scheme.is_none(),
        frame,
        unseen,
        simulated: header.value("SIMULATE") == Some(&Value::Logical(true)),
        job: header.text("JOB").map(unescape),
        choices,
    };
    let note = read.column_note(pixels.filter(|_| !is_declared).map(|column| column.name.as_str()));
    read.choices.extend(note.filter(|_| choice.is_none()));
    let is_counter = counts_rows && choice.is_none() && pixels.is_none() && maps.len() > 1;
    Ok((read, is_counter.then_some(values.number)))
}

/// Returns whether each value is the number of its pixel.
fn read_rows(
    file: &mut impl BufRead,
    rows: u64,
    columns: &[Column],
    (pixels, values): (Option<&Column>, &Column),
    gatherer: &mut Gatherer,
) -> Result<bool> {
    let (mut next, mut counts_rows, mut held) = (0.0, true, [Vec::new(), Vec::new()]);
    for _ in 0..rows {
        for column in columns {
            match [pixels, Some(values)]
                .iter()
                .position(|used| used.is_some_and(|used| used.number == column.number))
            {
                None => skip(file, column.bytes)?,
                Some(which) if pixels.is_some() => {
                    (0..column.repeat)
                        .try_for_each(|_| column.read_value(file).map(|value| held[which].push(value)))?;
                }
                Some(_) => {
                    for _ in 0..column.repeat {
                        let value = column.read_value(file)?;
                        gatherer.add(next, value)?;
                        (counts_rows, next) = (counts_rows && value == next, next + 1.0);
                    }
                }
            }
        }
        let [numbers, values] = &mut held;
        numbers
            .drain(..)
            .zip(values.drain(..))
            .try_for_each(|(number, value)| gatherer.add(number, value))?;
    }
    Ok(counts_rows)
}

/// The primary header, and that of the first binary table.
fn first_table(file: &mut impl BufRead) -> Result<[Header; 2]> {
    let mut primary = None;
    while let Some(header) = Header::read(file)? {
        let bytes = header.data_bytes()?;
        ensure_data!(
            bytes <= MAX_BYTES,
            "{bytes} bytes of data are past the limit of {} GB",
            MAX_BYTES >> 30
        );
        if header.text("XTENSION") == Some("BINTABLE") {
            return Ok([primary.unwrap_or_default(), header]);
        }
        skip(file, bytes)?;
        primary.get_or_insert(header);
    }
    Err(Error::Data("this FITS file has no binary table, so it is not a HEALPix map".to_owned()))
}

/// `INDXSCHM` decides, and `OBJECT` only in its absence, as in healpy.
fn lists_its_pixels(header: &Header) -> Result<bool> {
    match header.text("INDXSCHM").map(str::to_ascii_uppercase).as_deref() {
        None => Ok(header.text("OBJECT") == Some("PARTIAL")),
        Some("IMPLICIT") => Ok(false),
        Some("EXPLICIT") => Ok(true),
        Some(other) => Err(Error::Data(format!("INDXSCHM is {other:?}, and must be IMPLICIT or EXPLICIT"))),
    }
}

/// Nothing for a multi-order map.
fn pixel_order(header: &Header) -> Result<Option<PixelOrder>> {
    let problem = match header.text("ORDERING").map(str::to_ascii_uppercase).as_deref() {
        Some("RING") => return Ok(Some(PixelOrder::Ring)),
        Some("NESTED" | "NEST") => return Ok(Some(PixelOrder::Nested)),
        Some("NUNIQ") => return Ok(None),
        Some(other) => format!("ORDERING is {other:?}, and must be RING, NESTED or NUNIQ"),
        None => "the header has no ORDERING; add one that says RING or NESTED".to_owned(),
    };
    Err(Error::Data(problem))
}

/// The nside, checked against the number of `values` in a column. A map that lists its pixels may lack some.
fn resolution(header: &Header, values: u64, is_listed: bool, needs_card: bool) -> Result<u64> {
    let nside = if needs_card || header.value("NSIDE").is_some() {
        header.count("NSIDE")?
    } else {
        (values / 12).isqrt()
    };
    ensure_data!(nside <= MAX_NSIDE, "nside {nside} is past the limit of {MAX_NSIDE}");
    ensure_data!(nside.is_power_of_two(), "nside must be a power of two, such as 8 or 16, not {nside}");
    let pixels = 12 * nside * nside;
    ensure_data!(
        values == pixels || (is_listed && header.value("NSIDE").is_some() && values < pixels),
        "the table has {values} values, and a map of nside {nside} has {pixels} pixels"
    );
    Ok(nside)
}

/// Pixels of several sizes can hold a density or each a total, and the two make different maps.
fn is_per_pixel(name: &str, unit: Option<&str>, notes: &mut Vec<String>) -> bool {
    let (lower, unit) = (name.to_lowercase(), unit.unwrap_or_default().to_lowercase());
    if lower.contains("density") || ["sr", "deg", "arc"].iter().any(|area| unit.contains(area)) {
        return false;
    }
    let per_pixel = unit.contains("pix") || ["prob", "counts", "count"].contains(&lower.as_str());
    notes.push(if per_pixel {
        format!("{name} is taken as a total for each pixel, and divided by the pixel's area")
    } else {
        format!("{name} is taken as a density; a unit of pix-1 would make it a total for each pixel")
    });
    per_pixel
}
