//! The one reader: from text to rows of numbers.

use std::ops::Range;

use super::ambiguity::{DecimalMarks, fewer_numbers};
use super::cells::{Separator, content, excerpt};
use super::layout::{Layout, label_separator};
use super::names::{ErrorScale, Name, Role};
use super::titles::{Header, Titles, not_a_row};
use crate::error::ensure_data;
use crate::wording::listed;
use crate::{Error, Result};

pub(super) const MAX_ROWS: usize = 2_000_000;
const MAX_NUMBERS: usize = 64_000_000;
pub(super) const MAX_LINE_BYTES: usize = 1_000_000;
/// Any smaller number is not the GPS time of an observation.
pub(super) const EARLIEST_GPS: f64 = 1e8;

/// A column of numbers.
#[derive(Clone, Debug)]
pub(super) struct Column {
    /// Its place in the file, counted from 1. Columns of text count too.
    pub(super) number: usize,
    pub(super) name: Option<Name>,
    /// What its heading says that it holds, if the heading can be trusted.
    pub(super) role: Option<Role>,
}

impl std::fmt::Display for Column {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}", self.number)?;
        let name = self.name.as_ref().filter(|name| !name.text.is_empty());
        name.map_or(Ok(()), |name| write!(formatter, " ({})", excerpt(&name.text)))
    }
}

/// Some of a row's numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row<const N: usize> {
    /// Counted from 1.
    pub(super) line: usize,
    pub(super) values: [f64; N],
}

/// A row as the file has it.
struct Line<'a> {
    number: usize,
    data: &'a str,
    separator: Separator,
    /// Its part of the table's values.
    values: Range<usize>,
}

/// At least one row, each of at least two numbers.
pub(super) struct Table<'a> {
    /// Those that every row has.
    pub(super) columns: Vec<Column>,
    lines: Vec<Line<'a>>,
    values: Vec<f64>,
    has_point: bool,
    /// What was assumed in reading it.
    pub(super) notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let (mut titles, mut marks, labels) =
            (Titles::default(), DecimalMarks::default(), label_separator(text));
        let (mut layout, mut numbers) = (None::<Layout>, Vec::new());
        let (mut lines, mut values) = (Vec::new(), Vec::new());
        for (line, whole) in (1..).zip(text.lines()) {
            ensure_data!(
                whole.len() <= MAX_LINE_BYTES,
                "line {line} is past the limit of {MAX_LINE_BYTES} bytes"
            );
            let data = content(whole);
            if layout.is_none() && data.is_empty() {
                titles.add_comment(line, whole);
            } else if layout.is_none() {
                layout = Layout::find((line, whole), &mut titles, labels)?;
                if layout.is_none() {
                    titles.add(line, data)?;
                }
            }
            let Some(layout) = layout.as_ref().filter(|_| !data.is_empty()) else { continue };
            let Some(separator) = layout.read(whole, &mut numbers) else {
                if titles.repeat_as(data) {
                    continue;
                }
                return Err(not_a_row(line, whole));
            };
            ensure_data!(lines.len() < MAX_ROWS, "the table is past the limit of {MAX_ROWS} rows");
            ensure_data!(values.len() < MAX_NUMBERS, "the table is past the limit of {MAX_NUMBERS} numbers");
            marks.add(line, &numbers)?;
            lines.push(Line {
                number: line,
                data,
                separator,
                values: values.len()..values.len() + numbers.len(),
            });
            values.extend(numbers.iter().map(|number| number.value));
        }
        let mut layout =
            layout.ok_or_else(|| Error::Data("there are no rows that start with two numbers".into()))?;
        let mut notes = Vec::from_iter(marks.settle()?);
        if layout.header.as_ref().is_none_or(|header| header.known_quantities() == 0) {
            notes.extend(titles.likely_header().map(|line| {
                format!("line {line} looks like a header but does not have a name for each column, so it is not used")
            }));
        }
        let is_bare_frame = is_bare_frame(&lines, &values);
        if is_bare_frame {
            lines.remove(0);
            (layout.places, layout.header) = ((0..lines[0].values.len()).collect(), None);
        }
        let width = lines.iter().map(|line| line.values.len()).min().unwrap_or(0);
        let mut table =
            Self { columns: columns(&layout, width), lines, values, has_point: marks.has_point(), notes };
        if is_bare_frame {
            table.columns[0].role = Some(Role::RowNumber);
        }
        if let Some(header) = layout.header.filter(|header| header.is_comment) {
            table.forget_remark(&header);
        }
        table.mark_row_numbers();
        Ok(table)
    }

    /// Drops the roles that came from a comment which is no header: by its words, or since the column that it calls
    /// the frequency holds none, as below `# ASD, frequency`.
    fn forget_remark(&mut self, comment: &Header) {
        let moved = self.headed(Role::Frequency).filter(|&index| index > 0);
        if comment.is_believed() && moved.is_none_or(|index| self.mostly([index], |[hertz]| hertz >= 1.0)) {
            return;
        }
        let would_matter = |role| match role {
            Role::Error(scale) => scale != Some(ErrorScale::SIGMA),
            _ => matches!(role, Role::Width | Role::HalfWidth | Role::Bins),
        };
        let roles: Vec<Role> = self.columns.iter_mut().filter_map(|column| column.role.take()).collect();
        if roles.into_iter().any(would_matter) {
            self.notes
                .push(format!("line {} is taken as a remark, not as the names of the columns", comment.line));
        }
    }

    /// Takes the first column for row numbers only if it counts, and if so even without a heading where the
    /// next holds GPS times, as in the lists of LIGO's segwizard.
    fn mark_row_numbers(&mut self) {
        let first = &self.values[self.lines[0].values.clone()];
        let is_segwizard = first.len() == 4 && first[0] < EARLIEST_GPS && first[1] > EARLIEST_GPS;
        let is_whole = self.columns.len() > 2 && self.column(0).all(|value| value.fract() == 0.0);
        let role = &mut self.columns[0].role;
        if is_whole && is_segwizard {
            *role = Some(Role::RowNumber);
        } else if !is_whole && *role == Some(Role::RowNumber) {
            *role = None;
        }
    }

    pub(super) fn row_count(&self) -> usize {
        self.lines.len()
    }

    /// The values of a column, in the file's order.
    pub(super) fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone {
        self.lines.iter().map(move |line| self.values[line.values.start + index])
    }

    /// Whether over half of the rows are so in these columns.
    pub(super) fn mostly<const N: usize>(
        &self,
        columns: [usize; N],
        holds: impl Fn([f64; N]) -> bool,
    ) -> bool {
        2 * self.lines.iter().filter(|line| holds(self.row(line, columns).values)).count() > self.lines.len()
    }

    /// These columns of each row, sorted by the first.
    pub(super) fn rows<const N: usize>(&self, columns: [usize; N]) -> Result<Vec<Row<N>>> {
        let mut rows: Vec<_> = self.lines.iter().map(|line| self.row(line, columns)).collect();
        if let Some(Row { line, values }) = rows.iter().find(|row| !row.values[0].is_finite()) {
            return Err(Error::Data(format!(
                "line {line} starts with {}, which is no frequency or time",
                values[0]
            )));
        }
        rows.sort_by(|a, b| a.values[0].total_cmp(&b.values[0]));
        Ok(rows)
    }

    /// Like [`Self::rows`], and checks that the first of the columns holds each frequency once.
    pub(super) fn rows_by_frequency<const N: usize>(&self, columns: [usize; N]) -> Result<Vec<Row<N>>> {
        let rows = self.rows(columns)?;
        let (line, lowest) = (rows[0].line, rows[0].values[0]);
        ensure_data!(lowest >= 0.0, "line {line} has the negative frequency {lowest} Hz");
        match rows.array_windows().find(|[a, b]| a.values[0] == b.values[0]) {
            Some([a, b]) => Err(Error::Data(format!(
                "lines {} and {} both have the frequency {} Hz; remove one, or save the table with more digits",
                a.line, b.line, a.values[0]
            ))),
            None => Ok(rows),
        }
    }

    fn row<const N: usize>(&self, line: &Line, columns: [usize; N]) -> Row<N> {
        Row { line: line.number, values: columns.map(|column| self.values[line.values.start + column]) }
    }

    /// Checks that no row has lost or gained a cell, which would shift its columns.
    pub(super) fn check_even(&self) -> Result<()> {
        let by_width = |line: &&Line| line.values.len();
        if let (Some(short), Some(long)) =
            (self.lines.iter().min_by_key(by_width), self.lines.iter().max_by_key(by_width))
        {
            ensure_data!(
                short.values.len() == long.values.len(),
                "line {} has {} numbers and line {} has {}; a value is missing or misspelt, or the file is cut short",
                short.number,
                short.values.len(),
                long.number,
                long.values.len()
            );
        }
        Ok(())
    }

    /// Fails if each row with more than the `wanted` numbers can also be read as fewer, and no header decides.
    pub(super) fn check_one_reading(&self, wanted: usize) -> Result<()> {
        if self.columns.iter().any(|column| column.role.is_some()) && self.check_even().is_ok() {
            return Ok(());
        }
        let mut wide = self.lines.iter().filter(|line| line.values.len() > wanted);
        let other = |line: &Line| fewer_numbers(line.data, line.separator, self.has_point);
        let Some((line, fewer)) = wide.next().and_then(|line| Some((line, other(line)?))) else {
            return Ok(());
        };
        let spelled = |values: &[f64]| {
            listed(values.iter().map(|value| format!("{value:?}").trim_end_matches(".0").to_owned()))
        };
        ensure_data!(
            !wide.all(|line| other(line).is_some()),
            "line {} has two readings: {} is the numbers {}, or else {}; save the table with decimal points and no \
             separator of thousands, or name its columns in a header",
            line.number,
            excerpt(line.data),
            spelled(&self.values[line.values.clone()]),
            spelled(&fewer)
        );
        Ok(())
    }
}

/// Whether the rows are numbered, below the headings 0, 1, 2 … that pandas gives to columns with no names.
fn is_bare_frame(lines: &[Line], values: &[f64]) -> bool {
    let [first, rest @ ..] = lines else { return false };
    let is_numbered =
        |line: &Line| line.values.len() == first.values.len() + 1 && values[line.values.start].fract() == 0.0;
    values[first.values.clone()].iter().zip(0..).all(|(&value, place)| value == f64::from(place))
        && !rest.is_empty()
        && rest.iter().all(is_numbered)
}

fn columns(layout: &Layout, width: usize) -> Vec<Column> {
    let column = |&place: &usize| {
        let name = layout.header.as_ref().and_then(|header| header.names.get(place)).cloned();
        Column { number: place + 1, role: name.as_ref().and_then(|name| name.role), name }
    };
    layout.places.iter().take(width).map(column).collect()
}
