//! The notches among the parameters of the LVK's stochastic.m: a line of centres and a line of widths.

use super::cells::{Number, Separator, content, excerpt};
use super::rows::MAX_ROWS;
use crate::data::Notches;
use crate::data::published::GRID;
use crate::error::ensure_data;
use crate::{Error, Result};

const CENTRES: &str = "freqsToRemove";
const WIDTHS: &str = "nBinsToRemove";
const BIN_WIDTH: &str = "deltaF";
const SWITCH: &str = "doFreqMask";

pub(crate) fn has_notch_parameters(text: &str) -> bool {
    text.lines().any(|line| [CENTRES, WIDTHS].iter().any(|key| after_key(line, key).is_some()))
}

pub(super) fn notches(text: &str, notes: &mut Vec<String>) -> Result<Notches> {
    let (centres, widths) = (list(text, CENTRES)?, list(text, WIDTHS)?);
    ensure_data!(
        centres.len() == widths.len(),
        "{CENTRES} has {} values and {WIDTHS} has {}; each notch needs one of both",
        centres.len(),
        widths.len()
    );
    if let Some(bins) = widths.iter().find(|bins| bins.fract() != 0.0) {
        return Err(Error::Data(format!("{WIDTHS} holds {bins}, which is not a whole number of bins")));
    }
    if is_switched_off(text)? {
        notes.push(format!(
            "the file turns its notches off with `{SWITCH} false`, so none is applied; set it to true to apply them"
        ));
        return Ok(Notches::default());
    }
    let bin_hz = bin_width_hz(text)?.unwrap_or_else(|| {
        notes.push(format!("it has no {BIN_WIDTH}, so {WIDTHS} is taken to count bins of 1/32 Hz"));
        GRID.step_hz
    });
    let notches = centres.into_iter().zip(widths).filter(|&(_, bins)| bins > 0.0);
    Notches::new(
        notches.map(|(centre, bins)| [-0.5, 0.5].map(|side| centre + side * bins * bin_hz)).collect(),
    )
}

fn after_key<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let line = line.trim_start().trim_start_matches('"');
    let (start, rest) = line.strip_prefix("params.").unwrap_or(line).split_at_checked(key.len())?;
    (start.eq_ignore_ascii_case(key)
        && !rest.starts_with(|letter: char| letter.is_alphanumeric() || letter == '_'))
    .then(|| rest.trim_start_matches([' ', '\t', '"', '=', ':', ',', ';']))
}

/// The line that gives `key`, and what it gives.
fn setting<'a>(text: &'a str, key: &str) -> Result<Option<(usize, &'a str)>> {
    let mut found = (1..).zip(text.lines()).filter_map(|(line, whole)| Some((line, after_key(whole, key)?)));
    let Some((line, value)) = found.next() else { return Ok(None) };
    if let Some((again, _)) = found.next() {
        return Err(Error::Data(format!("lines {line} and {again} both give {key}; keep one")));
    }
    let uncommented = value.split('%').next().unwrap_or_default();
    Ok(Some((line, content(uncommented.trim_end().trim_end_matches([',', ';'])).trim().trim_matches('"'))))
}

fn list(text: &str, key: &str) -> Result<Vec<f64>> {
    let (line, values) =
        setting(text, key)?.ok_or_else(|| Error::Data(format!("the notch list has no line {key}")))?;
    // Alone, `60,120` is two frequencies rather than one with a decimal comma.
    let cells = Separator::of(values).split(values).filter(|_| !values.is_empty());
    let number = |cell: &str| {
        let value = Number::parse(cell)
            .map(|number| number.value)
            .filter(|value| (0.0..f64::INFINITY).contains(value));
        value.ok_or_else(|| Error::Data(format!("line {line}: {key} cannot hold {}", excerpt(cell))))
    };
    let numbers: Vec<f64> = cells.take(MAX_ROWS + 1).map(number).collect::<Result<_>>()?;
    ensure_data!(numbers.len() <= MAX_ROWS, "line {line} is past the limit of {MAX_ROWS} notches");
    Ok(numbers)
}

fn is_switched_off(text: &str) -> Result<bool> {
    let Some((line, value)) = setting(text, SWITCH)? else { return Ok(false) };
    let number = Number::parse(value).ok_or_else(|| {
        Error::Data(format!("line {line}: {SWITCH} is true or false, not {}", excerpt(value)))
    })?;
    Ok(number.value == 0.0)
}

/// MATLAB evaluates the setting, so people also write `1/32`.
fn bin_width_hz(text: &str) -> Result<Option<f64>> {
    let Some((line, value)) = setting(text, BIN_WIDTH)? else { return Ok(None) };
    let (above, below) = value.split_once('/').unwrap_or((value, "1"));
    let [above, below] =
        [above, below].map(|part| Number::parse(part.trim()).map_or(f64::NAN, |number| number.value));
    let step_hz = above / below;
    ensure_data!(
        step_hz > 0.0 && step_hz.is_finite(),
        "line {line}: {BIN_WIDTH} is the width of a bin in Hz, not {}",
        excerpt(value)
    );
    Ok(Some(step_hz))
}
