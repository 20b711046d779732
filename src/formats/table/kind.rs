//! Telling a table's kind from its header and its numbers.

use std::fmt;

use serde::Serialize;

use super::names::Role;
use super::rows::{EARLIEST_GPS, Table};
use crate::Result;
use crate::error::ensure_data;

/// Below any Ω that a search is sensitive to, and above any detector's best ASD.
pub(super) const GREATEST_BEST_ASD: f64 = 1e-19;

/// What a text table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TableKind {
    /// f, C(f) and σ(f).
    IsotropicSpectrum,
    /// f and ASD or PSD.
    NoiseCurve,
    /// Start and end times.
    SegmentList,
    /// Ranges of frequency.
    NotchList,
    /// f and Ω(f).
    Spectrum,
    /// Numbers that skyhum has no use for.
    Other,
}

impl TableKind {
    /// Goes by most rows, so that the kind's own reader gets to name a bad one.
    pub(super) fn guess(table: &Table) -> Self {
        let (first, others) = (table.frequency_column(), table.value_columns());
        let (second, start) = (others[0], table.headed(Role::Low).unwrap_or(first));
        let has_error = table.columns.iter().any(|column| matches!(column.role, Some(Role::Error(_))));
        let signed = table.column(second).any(|value| value < 0.0);
        if table.mostly([start, second], |times| times.iter().any(|time| (EARLIEST_GPS..1e11).contains(time)))
        {
            Self::SegmentList
        } else if !has_error && is_headed_as_notches(table) {
            Self::NotchList
        } else if !signed && table.column(second).any(|value| 0.0 < value && value < GREATEST_BEST_ASD) {
            Self::NoiseCurve
        } else if has_error && others.len() >= 2 {
            Self::IsotropicSpectrum
        } else if table.mostly([first, second], |[low, high]| 0.0 < low && low <= high && high.is_finite()) {
            Self::NotchList
        } else if others.len() >= 2 && !is_headed_as_curves(table) {
            Self::IsotropicSpectrum
        } else if signed {
            Self::Other
        } else {
            Self::Spectrum
        }
    }

    /// Fails if a table that should be of this kind looks like one of the `others`.
    pub(super) fn refuse(self, table: &Table, others: &[Self]) -> Result<()> {
        let found = Self::guess(table);
        ensure_data!(!others.contains(&found), "expected {self}, but this looks like {found}");
        Ok(())
    }
}

fn is_headed_as_notches(table: &Table) -> bool {
    let centre = table.headed(Role::Centre).or(table.headed(Role::Frequency));
    match (table.headed(Role::Low), table.headed(Role::High), centre) {
        (Some(_), Some(_), None) => true,
        // `f low median high` is a spectrum with its range.
        (Some(low), Some(high), Some(centre)) => table.mostly([low, centre, high], |row| row.is_sorted()),
        (_, _, centre) => {
            // A spectrum may give each bin's `df` after its values.
            let is_size = |index: usize| {
                index == table.value_columns()[0]
                    || !table.columns[index].name.as_ref().is_some_and(|name| name.is_called("df"))
            };
            centre.is_some()
                && table.headed(Role::Value).is_none()
                && [Role::Bins, Role::Width, Role::HalfWidth]
                    .into_iter()
                    .any(|role| table.headed(role).is_some_and(is_size))
        }
    }
}

/// Several positive curves under a header that names no error, such as a model's median and its range.
fn is_headed_as_curves(table: &Table) -> bool {
    table.headed(Role::Frequency).is_some()
        && table.value_columns().into_iter().all(|index| table.column(index).all(|value| value >= 0.0))
        && table.value_columns().len() > 2
}

impl fmt::Display for TableKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::IsotropicSpectrum => "an isotropic spectrum (f, C, σ)",
            Self::NoiseCurve => "a noise curve (f, ASD or PSD)",
            Self::SegmentList => "a segment list (start, end)",
            Self::NotchList => "a notch list (low, high)",
            Self::Spectrum => "a model spectrum (f, Ω)",
            Self::Other => "a table of numbers",
        })
    }
}
