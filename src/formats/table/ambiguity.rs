//! Commas and blanks that can be read in two ways.

use super::cells::{Number, Separator, excerpt};
use crate::{Error, Result};

/// From here on a number with a comma cannot be thousands: no detector's band reaches 20,000 Hz.
const LEAST_SURE_DECIMAL: f64 = 20.0;

/// What a table's numbers show of its decimal mark. Each is the first such number, with its line.
#[derive(Default)]
pub(super) struct DecimalMarks<'a> {
    point: Option<(usize, Number<'a>)>,
    comma: Option<(usize, Number<'a>)>,
    grouped: Option<(usize, Number<'a>)>,
    /// Whether any comma cannot group thousands, as in `20,5`.
    has_sure_comma: bool,
    /// The largest number with a comma that could.
    largest_unsure: f64,
}

impl<'a> DecimalMarks<'a> {
    /// Fails once there have been both marks: the table's `1,726` may then be a thousand times what it seems.
    pub(super) fn add(&mut self, line: usize, numbers: &[Number<'a>]) -> Result<()> {
        for number in numbers {
            if self.grouped.is_none() && number.group_mark().is_some() {
                self.grouped = Some((line, *number));
            }
            match number.decimal_mark {
                None => continue,
                Some('.') => self.point.get_or_insert((line, *number)),
                Some(_) => self.comma.get_or_insert((line, *number)),
            };
            if number.may_be_thousands() {
                self.largest_unsure = self.largest_unsure.max(number.value.abs());
            } else {
                self.has_sure_comma |= number.decimal_mark == Some(',');
            }
        }
        let (Some((point, with_point)), Some((comma, with_comma))) = (self.point, self.comma) else {
            return Ok(());
        };
        Err(Error::Data(format!(
            "line {point} has a decimal point and line {comma} a decimal comma, so the table has two readings: \
             either the point of {} or the comma of {} is no decimal mark; use one of them, and no separator of \
             thousands",
            excerpt(with_point.cell),
            excerpt(with_comma.cell)
        )))
    }

    /// Settles marks that could group thousands. Returns a note if only the numbers' size did.
    pub(super) fn settle(&self) -> Result<Option<String>> {
        if let Some((_, grouped)) = self.grouped
            && let Some((line, number)) =
                if grouped.group_mark() == Some('.') { self.point } else { self.comma }
        {
            return Err(Error::Data(format!(
                "line {line} has two readings: {} has a decimal mark, or a separator of thousands as {} has; save \
                 the table with no separator of thousands",
                number.cell, grouped.cell
            )));
        }
        let Some((line, Number { cell, value, .. })) = self.comma.filter(|_| !self.has_sure_comma) else {
            return Ok(None);
        };
        let grouped = (1000.0 * value).round();
        if self.largest_unsure >= LEAST_SURE_DECIMAL {
            return Ok(Some(format!(
                "its commas are read as decimal marks: {cell} is {value}, not {grouped}"
            )));
        }
        Err(Error::Data(format!(
            "line {line} has two readings: {cell} is {value} or {grouped}; save the table with decimal points, and \
             no separator of thousands"
        )))
    }

    pub(super) fn has_point(&self) -> bool {
        self.point.is_some()
    }
}

/// The numbers of a row if some of what `separator` parts belongs together. It takes a table with no decimal
/// point for the commas of `20,5,30,5` to be decimal marks.
pub(super) fn fewer_numbers(data: &str, separator: Separator, has_point: bool) -> Option<Vec<f64>> {
    let own: Vec<Number> = separator.numbers(data).collect();
    let fewer = match separator {
        Separator::Letter(',') if !has_point => with_decimal_commas(data, own.len()),
        // As in `1 726<tab>1 730`.
        Separator::Blanks => {
            [Separator::Letter('\t'), Separator::Letter(',')].into_iter().find_map(|other| {
                let numbers: Vec<Number> = other.numbers(data).collect();
                let digits = |numbers: &[Number]| numbers.iter().map(Number::digits).sum::<usize>();
                (digits(&numbers) == digits(&own) && (2..own.len()).contains(&numbers.len()))
                    .then(|| numbers.iter().map(|number| number.value).collect())
            })?
        }
        Separator::Letter(_) => return None,
    };
    (2..own.len()).contains(&fewer.len()).then_some(fewer)
}

/// Joins, from the right, each two of the first `count` cells that could be the halves of one number.
fn with_decimal_commas(data: &str, count: usize) -> Vec<f64> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let are_halves = |whole: &str, fraction: &str| {
        let whole = whole.trim_start().trim_start_matches(['-', '+', '−']);
        match fraction.trim_end().split_once(['e', 'E', 'd', 'D']) {
            // Programs put one digit before the mark of a number with an exponent.
            Some((fraction, _)) => is_digits(whole) && whole.len() == 1 && is_digits(fraction),
            None => is_digits(whole) && is_digits(fraction.trim_end()),
        }
    };
    let mut cells: Vec<&str> =
        data.split(',').skip_while(|cell| cell.trim().is_empty()).take(count).collect();
    let mut values = Vec::new();
    while let Some(cell) = cells.pop() {
        let whole = cells.pop_if(|whole| are_halves(whole, cell));
        let spelled = whole.map_or_else(|| cell.to_owned(), |whole| format!("{whole}.{cell}"));
        values.push(Number::parse(spelled.trim().trim_matches('"')).map_or(f64::NAN, |number| number.value));
    }
    values.reverse();
    values
}
