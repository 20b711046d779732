//! Reading text as a table of a known kind.

use super::cells::content;
use super::rows::Table;
use super::{curves, isotropic, notches, segments, stochastic};
use crate::Result;
use crate::data::Notches;
use crate::data::published::IsotropicSpectrum;
use crate::detector::sensitivity::{Curve, NoiseCurve, Segments};
use crate::error::ensure_data;

/// Reads a table, and keeps notes on all that it had to choose or to leave out.
///
/// ```
/// use skyhum::formats::table::TableReader;
///
/// let text = "f thermal total\n10 1e-24 3e-23\n100 1e-25 4e-24";
/// let mut reader = TableReader::new(text, Some("total"));
/// assert_eq!(reader.noise_curve()?.psd().band_hz(), [10.0, 100.0]);
/// assert!(reader.notes()[0].starts_with("reading column 3"));
/// # Ok::<(), skyhum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableReader<'a> {
    text: &'a str,
    column: Option<&'a str>,
    notes: Vec<String>,
}

impl<'a> TableReader<'a> {
    /// `column` is a number from 1 or a name in the header. It chooses a curve, the estimate of an isotropic
    /// spectrum, the low end of a notch, the start of a segment, or a flag in LIGO_LW XML.
    pub fn new(text: &'a str, column: Option<&'a str>) -> Self {
        Self { text, column, notes: Vec::new() }
    }

    /// What the last reading chose or left out, which a user should be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the text holds nothing but comments, and perhaps one line of headings.
    pub fn is_empty(&self) -> bool {
        let mut lines = self.text.lines().map(content).filter(|line| !line.is_empty());
        lines.next().is_none_or(|first| !first.contains(char::is_numeric)) && lines.next().is_none()
    }

    /// Reads the columns f, C(f) and σ(f) of a cross-correlation spectrum, and any mask. An infinite σ marks a notch.
    pub fn isotropic(&mut self) -> Result<IsotropicSpectrum> {
        self.read(isotropic::isotropic)
    }

    /// Reads the columns f and ASD or PSD; the magnitude tells which.
    pub fn noise_curve(&mut self) -> Result<NoiseCurve> {
        self.read(curves::noise_curve).map(|(curve, _)| curve)
    }

    /// Reads the columns f and Ω(f) of a model spectrum.
    pub fn spectrum(&mut self) -> Result<Curve> {
        self.read(curves::spectrum)
    }

    /// Reads a row for each notch, or the lines `freqsToRemove` and `nBinsToRemove` of the LVK's stochastic.m.
    pub fn notches(&mut self) -> Result<Notches> {
        if !stochastic::has_notch_parameters(self.text) {
            return self.read(notches::notches);
        }
        ensure_data!(self.column.is_none(), "the parameters of stochastic.m have no columns to choose from");
        self.notes.clear();
        stochastic::notches(self.text, &mut self.notes)
    }

    /// Reads the columns start, end and perhaps duration, in GPS seconds; or GWOSC's JSON, or LIGO_LW XML.
    pub fn segments(&mut self) -> Result<Segments> {
        self.notes.clear();
        segments::from_markup(self.text, self.column, &mut self.notes)
            .unwrap_or_else(|| self.read(segments::from_table))
    }

    fn read<T>(&mut self, read: fn(&Table, Option<&str>, &mut Vec<String>) -> Result<T>) -> Result<T> {
        ensure_data!(!segments::is_markup(self.text), "expected a table, but this is JSON or XML");
        let table = Table::parse(self.text)?;
        self.notes.clone_from(&table.notes);
        read(&table, self.column, &mut self.notes)
    }
}

/// [`TableReader::isotropic`], without the notes.
pub fn read_isotropic(text: &str) -> Result<IsotropicSpectrum> {
    TableReader::new(text, None).isotropic()
}

/// [`TableReader::noise_curve`], without the notes. Of several curves it takes the first.
pub fn read_noise_curve(text: &str) -> Result<NoiseCurve> {
    TableReader::new(text, None).noise_curve()
}

/// [`TableReader::notches`], without the notes.
pub fn read_notches(text: &str) -> Result<Notches> {
    TableReader::new(text, None).notches()
}

/// [`TableReader::segments`], without the notes.
pub fn read_segments(text: &str) -> Result<Segments> {
    TableReader::new(text, None).segments()
}

/// [`TableReader::spectrum`], without the notes. Of several curves it takes the first.
pub fn read_spectrum(text: &str) -> Result<Curve> {
    TableReader::new(text, None).spectrum()
}
