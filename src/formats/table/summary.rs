//! What a table of unknown kind is and holds.

use std::fmt;

use serde::Serialize;

use super::kind::TableKind;
use super::rows::Table;
use super::{TableReader, curves, isotropic, notches, segments, stochastic};
use crate::Result;
use crate::data::Notches;
use crate::data::published::IsotropicSpectrum;
use crate::detector::sensitivity::Segments;

/// What a table is and holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct TableSummary {
    /// Its kind, as guessed from its header and its numbers.
    pub(super) table: TableKind,
    /// Its rows; for a notch list, its notches once those that overlap are joined.
    pub(super) rows: usize,
    /// Its lowest and highest frequency in hertz, or its first and last GPS time.
    pub(super) range: Option<[f64; 2]>,
    /// What else there is to say of this kind.
    pub(super) detail: String,
    /// The columns that could be chosen, if there are several. The first is read unless another is asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) columns: Vec<String>,
}

/// Guesses a table's kind, reads it as that, and sums it up.
pub(crate) fn describe(text: &str, column: Option<&str>, notes: &mut Vec<String>) -> Result<TableSummary> {
    if stochastic::has_notch_parameters(text) {
        let mut reader = TableReader::new(text, column);
        let notches = reader.notches()?;
        notes.extend_from_slice(reader.notes());
        return Ok(TableSummary::of_notches(&notches));
    }
    if let Some(segments) = segments::from_markup(text, column, notes) {
        return segments.map(|segments| TableSummary::of_segments(&segments, segments.intervals().len()));
    }
    let table = Table::parse(text)?;
    notes.extend_from_slice(&table.notes);
    let kind =
        if notches::has_centres_and_bins(&table) { TableKind::NotchList } else { TableKind::guess(&table) };
    let (rows, first) = (table.row_count(), table.column(table.frequency_column()));
    let range = Some([f64::min, f64::max].map(|pick| first.clone().fold(f64::NAN, pick)));
    let (detail, mut choices) = match kind {
        TableKind::NotchList => {
            return Ok(TableSummary::of_notches(&notches::notches(&table, column, notes)?));
        }
        TableKind::SegmentList => {
            return Ok(TableSummary::of_segments(&segments::from_table(&table, column, notes)?, rows));
        }
        TableKind::IsotropicSpectrum => {
            (notched_count(&isotropic::isotropic(&table, column, notes)?), isotropic::estimates(&table))
        }
        TableKind::NoiseCurve => {
            let (curve, is_psd) = curves::noise_curve(&table, column, notes)?;
            let [frequency_hz, psd] = extreme(curve.psd().points(), -1.0);
            let read_as = if is_psd { "a PSD" } else { "an ASD" };
            let quietest = format!("quietest at {frequency_hz} Hz, with {:.3e} /√Hz", psd.sqrt());
            (format!("read as {read_as}; {quietest}"), table.value_columns())
        }
        TableKind::Spectrum => {
            let [frequency_hz, omega] = extreme(curves::spectrum(&table, column, notes)?.points(), 1.0);
            (format!("greatest at {frequency_hz} Hz, with {omega:.3e}"), table.value_columns())
        }
        TableKind::Other => {
            table.check_even()?;
            (format!("{} columns", table.data_columns().count()), Vec::new())
        }
    };
    if choices.len() == 1 {
        choices.clear();
    }
    let columns = choices.into_iter().map(|index| table.choice_of(index)).collect();
    Ok(TableSummary { table: kind, rows, range, detail, columns })
}

fn notched_count(spectrum: &IsotropicSpectrum) -> String {
    format!("{} notched", spectrum.bins().iter().filter(|bin| bin.is_notched()).count())
}

/// The point whose value times `sign` is greatest.
fn extreme(points: &[[f64; 2]], sign: f64) -> [f64; 2] {
    points.iter().copied().max_by(|a, b| (sign * a[1]).total_cmp(&(sign * b[1]))).unwrap_or_default()
}

fn span(intervals: &[[f64; 2]]) -> Option<[f64; 2]> {
    Some([intervals.first()?[0], intervals.last()?[1]])
}

impl TableSummary {
    fn new(table: TableKind, rows: usize, range: Option<[f64; 2]>, detail: String) -> Self {
        Self { table, rows, range, detail, columns: Vec::new() }
    }

    fn of_notches(notches: &Notches) -> Self {
        let intervals = notches.intervals();
        let width_hz = intervals.iter().fold(0.0, |sum, [low, high]| sum + high - low);
        Self::new(TableKind::NotchList, intervals.len(), span(intervals), format!("{width_hz:.3} Hz removed"))
    }

    fn of_segments(segments: &Segments, rows: usize) -> Self {
        Self::new(
            TableKind::SegmentList,
            rows,
            span(segments.intervals()),
            format!("{:.4} days", segments.days()),
        )
    }

    /// The summary of a spectrum that was not in a table.
    #[cfg(feature = "hdf5")]
    pub(crate) fn of_isotropic(spectrum: &IsotropicSpectrum) -> Self {
        let bins = spectrum.bins();
        let range = [0, bins.len() - 1].map(|bin| bins[bin].frequency_hz);
        Self::new(TableKind::IsotropicSpectrum, bins.len(), Some(range), notched_count(spectrum))
    }
}

impl fmt::Display for TableSummary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = if self.table == TableKind::NotchList { "separate notches" } else { "rows" };
        write!(formatter, "{}: {} {rows}", self.table, self.rows)?;
        match (self.range, self.table) {
            (Some([first, last]), TableKind::SegmentList) => write!(formatter, ", GPS {first} to {last}")?,
            (None, _) | (_, TableKind::Other) => {}
            (Some([low, high]), _) => write!(formatter, ", {low} to {high} Hz")?,
        }
        write!(formatter, "; {}", self.detail)
    }
}
