//! Tables of each kind as values.

use super::kind::TableKind::{
    self, IsotropicSpectrum as Isotropic, NoiseCurve as Noise, NotchList, SegmentList,
};
use super::rows::{EARLIEST_GPS, Row, Table};
use crate::Result;
use crate::data::published::{IsotropicSpectrum, SpectrumBin};
use crate::detector::sensitivity::{Curve, NoiseCurve, Segments};
use crate::error::ensure_data;

/// At its best a detector's ASD is near 1e-23 and its PSD near 1e-46; this lies between.
const LEAST_ASD: f64 = 1e-32;
/// No noise curve comes near this ASD, but the mantissa of a number that was cut short passes it.
const GREATEST_ASD: f64 = 1e-3;

/// Reads the columns f, C(f) and σ(f) of a cross-correlation spectrum. An infinite σ marks a notch.
pub fn read_isotropic(text: &str) -> Result<IsotropicSpectrum> {
    isotropic(&Table::parse(text)?)
}

/// Reads the columns f and ASD or PSD; the magnitude tells which. Further columns are not used.
pub fn read_noise_curve(text: &str) -> Result<NoiseCurve> {
    noise_curve(&Table::parse(text)?)
}

/// Reads the columns start, end and perhaps duration, in GPS seconds.
pub fn read_segments(text: &str) -> Result<Segments> {
    segments(&Table::parse(text)?)
}

/// Reads the columns f and Ω(f) of a model spectrum.
pub fn read_spectrum(text: &str) -> Result<Curve> {
    spectrum(&Table::parse(text)?)
}

pub(super) fn isotropic(table: &Table) -> Result<IsotropicSpectrum> {
    table.check_even()?;
    Isotropic.refuse(table, &[SegmentList, Noise, NotchList])?;
    ensure_data!(
        table.columns() >= 3,
        "an isotropic spectrum has the three columns f, C(f) and σ(f), but this has two"
    );
    table.check_frequencies()?;
    let bin = |&Row { line, values: [frequency_hz, omega, sigma], .. }: &Row| {
        SpectrumBin::new(frequency_hz, omega, sigma)
            .map_err(|cause| crate::Error::Data(format!("line {line}: {cause}")))
    };
    IsotropicSpectrum::new(table.rows.iter().map(bin).collect::<Result<_>>()?)
}

pub(super) fn noise_curve(table: &Table) -> Result<NoiseCurve> {
    Noise.refuse(table, &[SegmentList, NotchList, Isotropic])?;
    let rows = curve_rows(table, |value| value == 0.0 || value == f64::INFINITY)?;
    let power = if holds_psd(table) { 1 } else { 2 };
    let point = |&Row { line, values: [frequency_hz, value, _], .. }: &Row| {
        ensure_data!(
            (LEAST_ASD.powi(2)..GREATEST_ASD.powi(2)).contains(&value.powi(power)),
            "line {line}: {value:e} is not a detector's noise; an ASD is near 1e-23 and a PSD near 1e-46"
        );
        Ok([frequency_hz, value.powi(power)])
    };
    Ok(NoiseCurve::from_psd(Curve::new(rows.iter().map(point).collect::<Result<_>>()?)?))
}

pub(super) fn holds_psd(table: &Table) -> bool {
    table.column(1).any(|value| 0.0 < value && value < LEAST_ASD)
}

pub(super) fn segments(table: &Table) -> Result<Segments> {
    table.check_even()?;
    let interval = |&Row { line, values: [start, end, duration], columns }: &Row| {
        ensure_data!(
            start >= EARLIEST_GPS,
            "line {line}: {start} is not a GPS time; a segment is its start and its end"
        );
        ensure_data!(
            start <= end && end.is_finite(),
            "line {line}: a segment cannot run from {start} to {end}"
        );
        ensure_data!(
            columns < 3 || (end - start - duration).abs() <= 1.0,
            "line {line}: from {start} to {end} is not {duration} s; save the times with all their digits"
        );
        Ok([start, end])
    };
    Segments::new(table.rows.iter().map(interval).collect::<Result<_>>()?)
}

pub(super) fn spectrum(table: &Table) -> Result<Curve> {
    TableKind::Spectrum.refuse(table, &[SegmentList, NotchList])?;
    let rows = curve_rows(table, |value| value == 0.0)?;
    Curve::new(rows.iter().map(|row| [row.values[0], row.values[1]]).collect())
}

/// The rows of a positive curve. Programs pad one with 0 Hz, and with a mark for "nothing here" at its ends.
fn curve_rows(table: &Table, is_padding: impl Fn(f64) -> bool) -> Result<&[Row]> {
    table.check_frequencies()?;
    let counts = |row: &Row| row.values[0] > 0.0 && !is_padding(row.values[1]);
    let end = table.rows.iter().rposition(counts).map_or(0, |last| last + 1);
    let rows = &table.rows[table.rows.iter().position(counts).unwrap_or(0)..end];
    for &Row { line, values: [frequency_hz, value, _], .. } in rows {
        ensure_data!(
            value > 0.0 && value.is_finite(),
            "line {line}: the value at {frequency_hz} Hz must be positive and finite, but is {value:e}"
        );
    }
    Ok(rows)
}
