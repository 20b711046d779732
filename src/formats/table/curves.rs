//! Noise curves and model spectra: one positive value at each frequency.

use super::kind::GREATEST_BEST_ASD;
use super::kind::TableKind::{self, IsotropicSpectrum, NotchList, SegmentList};
use super::rows::{Row, Table};
use crate::Result;
use crate::detector::sensitivity::{Curve, NoiseCurve};
use crate::error::ensure_data;

/// At its best a detector's ASD is near 1e-23 and its PSD near 1e-46; this lies between.
const LEAST_ASD: f64 = 1e-32;
/// No noise curve comes near this ASD, but the mantissa of a number that was cut short passes it.
const GREATEST_ASD: f64 = 1e-3;

/// The curve, and whether the table holds a PSD rather than an ASD.
pub(super) fn noise_curve(
    table: &Table,
    choice: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<(NoiseCurve, bool)> {
    let column = column(table, choice, TableKind::NoiseCurve, &[SegmentList, NotchList, IsotropicSpectrum])?;
    notes.extend(table.note_on(&[(table.frequency_column(), "the frequency"), (column, "the noise")]));
    let rows = curve_rows(table, column, |value| value == 0.0 || value == f64::INFINITY, notes)?;
    let is_psd = rows.iter().any(|row| row.values[1] < LEAST_ASD);
    let power = if is_psd { 1 } else { 2 };
    let point = |&Row { line, values: [frequency_hz, value] }: &Row<2>| {
        ensure_data!(
            (LEAST_ASD.powi(2)..GREATEST_ASD.powi(2)).contains(&value.powi(power)),
            "line {line}: {value:e} is not a detector's noise; an ASD is near 1e-23 and a PSD near 1e-46"
        );
        Ok([frequency_hz, value.powi(power)])
    };
    Ok((NoiseCurve::from_psd(Curve::new(rows.iter().map(point).collect::<Result<_>>()?)?), is_psd))
}

pub(super) fn spectrum(table: &Table, choice: Option<&str>, notes: &mut Vec<String>) -> Result<Curve> {
    let column = column(table, choice, TableKind::Spectrum, &[SegmentList, NotchList])?;
    notes.extend(table.note_on(&[(table.frequency_column(), "the frequency"), (column, "Ω")]));
    let rows = curve_rows(table, column, |value| value == 0.0, notes)?;
    if 2 * rows.iter().filter(|row| row.values[1] < GREATEST_BEST_ASD).count() > rows.len() {
        notes.push(format!(
            "most of its values are below {GREATEST_BEST_ASD:e}, so it looks like a detector's noise curve, but it \
             is taken as the sky's Ω(f); a noise curve belongs to a network, as in H1=FILE,L1=FILE"
        ));
    }
    notes.extend(table.note_on_hubble_factor(column));
    Curve::new(rows.iter().map(|row| row.values).collect())
}

/// The curve's column. A person who chooses one knows what the table is, so `others` are then not suspected.
fn column(table: &Table, choice: Option<&str>, kind: TableKind, others: &[TableKind]) -> Result<usize> {
    if let Some(choice) = choice {
        return table.check_even().and_then(|()| table.chosen_value(choice));
    }
    table.check_one_reading(2)?;
    kind.refuse(table, others)?;
    table.check_even()?;
    let column = table.value_columns()[0];
    table.check_plain(&[table.frequency_column(), column]).map(|()| column)
}

/// The rows of a positive curve. Programs pad one with 0 Hz, and with a mark for "nothing here" at its ends.
fn curve_rows(
    table: &Table,
    column: usize,
    is_padding: impl Fn(f64) -> bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Row<2>>> {
    let mut rows = table.rows_by_frequency([table.frequency_column(), column])?;
    let counts = |row: &Row<2>| row.values[0] > 0.0 && !is_padding(row.values[1]);
    rows.truncate(rows.iter().rposition(counts).map_or(0, |last| last + 1));
    rows.drain(..rows.iter().position(counts).unwrap_or(0));
    for &Row { line, values: [frequency_hz, value] } in &rows {
        ensure_data!(
            value > 0.0 && value.is_finite(),
            "line {line}: the value at {frequency_hz} Hz must be positive and finite, but is {value:e}"
        );
    }
    if let [first, .., last] = &rows[..]
        && rows.len() < table.row_count()
    {
        let (low, high) = (first.values[0], last.values[0]);
        notes.push(format!(
            "the curve runs from {low} to {high} Hz; the rows beyond are padding, and are left out"
        ));
    }
    Ok(rows)
}
