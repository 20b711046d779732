//! Cross-correlation spectra: an estimate of Ω and its error at each frequency.

use super::kind::TableKind::{self, NoiseCurve, NotchList, SegmentList};
use super::names::{ErrorScale, Role};
use super::rows::{Row, Table};
use crate::data::published::{IsotropicSpectrum, SpectrumBin};
use crate::error::ensure_data;
use crate::{Error, Result};

pub(super) fn isotropic(
    table: &Table,
    choice: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<IsotropicSpectrum> {
    if choice.is_none() {
        table.check_one_reading(3)?;
    }
    table.check_even()?;
    TableKind::IsotropicSpectrum.refuse(table, &[SegmentList, NoiseCurve, NotchList])?;
    let frequency = table.frequency_column();
    let [estimate, error] = estimate_and_error(table, choice)?;
    let scale = error_scale(table, error, notes)?;
    table.check_plain(&[frequency, estimate, error])?;
    let mask = mask(table, &[frequency, estimate, error])?;

    let mut used = vec![(frequency, "the frequency"), (estimate, "C"), (error, "its error")];
    used.extend(mask.map(|(column, _)| (column, "a mask")));
    notes.extend(table.note_on(&used));
    notes.extend(table.note_on_hubble_factor(estimate));
    let (flags, dropped) = mask.unwrap_or((frequency, f64::NAN));
    let rows = table.rows_by_frequency([frequency, estimate, error, flags])?;
    if mask.is_some() {
        let (column, count) =
            (&table.columns[flags], table.column(flags).filter(|&flag| flag == dropped).count());
        notes.push(format!(
            "column {column} is read as a mask: it is {dropped} in {count} of {} rows, which are left out",
            rows.len()
        ));
    }
    let bin = |&Row { line, values: [frequency_hz, omega, error, flag] }: &Row<4>| {
        let sigma = if flag == dropped { f64::INFINITY } else { scale.sigma(error) };
        SpectrumBin::new(frequency_hz, omega, sigma)
            .map_err(|cause| Error::Data(format!("line {line}: {cause}")))
    };
    IsotropicSpectrum::new(rows.iter().map(bin).collect::<Result<_>>()?)
}

/// The columns that could be chosen as the estimate.
pub(super) fn estimates(table: &Table) -> Vec<usize> {
    let has_named_error = table.value_columns().into_iter().any(|index| is_error(table, index));
    let mut columns = table.value_columns();
    columns.retain(|&index| {
        matches!(table.columns[index].role, None | Some(Role::Value)) && !is_flags(table, index)
    });
    if !has_named_error {
        columns.pop();
    }
    columns.sort_by_key(|&index| table.columns[index].role.is_none());
    columns
}

fn is_error(table: &Table, index: usize) -> bool {
    matches!(table.columns[index].role, Some(Role::Error(_)))
}

fn is_flags(table: &Table, index: usize) -> bool {
    index > 2 && table.column(index).all(|value| value == 0.0 || value == 1.0)
}

/// A choice names the estimate, whose error is the next that the header names, or else the next column. If it
/// names an error, the estimate is the one before.
fn estimate_and_error(table: &Table, choice: Option<&str>) -> Result<[usize; 2]> {
    let mut others = table.value_columns();
    ensure_data!(
        others.len() >= 2,
        "an isotropic spectrum has the three columns f, C(f) and σ(f), but this has two"
    );
    let chosen = choice.map(|choice| table.chosen_value(choice)).transpose()?;
    let estimates = estimates(table);
    let estimate = match chosen {
        Some(error) if is_error(table, error) => {
            let before = estimates.iter().filter(|&&estimate| estimate < error).max();
            before.or(estimates.first()).copied().unwrap_or(others[0])
        }
        Some(estimate) => estimate,
        None => estimates.first().copied().unwrap_or(others[0]),
    };
    ensure_data!(
        chosen == Some(estimate) || matches!(table.columns[estimate].role, None | Some(Role::Value)),
        "there is no column for the estimate C(f): column {} is headed as something else",
        table.columns[estimate]
    );
    others.retain(|&index| index != estimate);
    others.sort_by_key(|&index| (Some(index) != chosen, !is_error(table, index), index < estimate, index));
    ensure_data!(
        is_error(table, others[0]) || others[0] > estimate,
        "no column of σ follows column {}, and none is headed `sigma`",
        table.columns[estimate]
    );
    Ok([estimate, others[0]])
}

fn error_scale(table: &Table, index: usize, notes: &mut Vec<String>) -> Result<ErrorScale> {
    let column = &table.columns[index];
    match column.role {
        Some(Role::Error(Some(scale))) => {
            if scale != ErrorScale::SIGMA {
                notes.push(format!("column {column} is read as {scale}, and turned into σ"));
            }
            Ok(scale)
        }
        // `delta` is a width in a notch list, but here an error.
        None | Some(Role::Width) if !column.name.as_ref().is_some_and(|name| name.is_called("df")) => {
            if table.headed(Role::Frequency).is_some() {
                notes.push(format!("column {column} is taken as σ, one standard deviation"));
            }
            Ok(ErrorScale::SIGMA)
        }
        _ => Err(Error::Data(format!(
            "column {column} stands where σ should, but is not headed as one standard deviation; if it is one, \
             head it `sigma` (`2*sigma` and `sigma^2` are read too)"
        ))),
    }
}

/// A further column of zeros and ones, with the value that marks a bin to leave out.
fn mask(table: &Table, used: &[usize]) -> Result<Option<(usize, f64)>> {
    let further = || table.data_columns().filter(|index| !used.contains(index));
    let role = |index: usize| table.columns[index].role;
    let headed = further().find(|&index| matches!(role(index), Some(Role::Mask | Role::Keep | Role::Drop)));
    let unnamed = || {
        further().find(|&index| {
            let has = |value: f64| table.column(index).any(|flag| flag == value);
            role(index).is_none() && is_flags(table, index) && has(0.0) && has(1.0)
        })
    };
    let Some(index) = headed.or_else(unnamed) else { return Ok(None) };
    ensure_data!(
        table.column(index).all(|value| value == 0.0 || value == 1.0),
        "column {} is headed as a mask, but holds more than 0 and 1",
        table.columns[index]
    );
    if role(index) == Some(Role::Drop) {
        return Ok(Some((index, 1.0)));
    }
    // The LVK's and pygwb's masks are 1 in the bins to use, which are most. NumPy's are the other way round.
    ensure_data!(
        role(index) == Some(Role::Keep) || table.mostly([index], |[flag]| flag == 1.0),
        "column {} is a mask with two readings: 1 marks either the few bins to use or those to leave out; head it \
         `use` or `notched`",
        table.columns[index]
    );
    Ok(Some((index, 0.0)))
}
