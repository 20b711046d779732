//! The text above a table's first row: which line is its header, and which are rows that are damaged.

use std::collections::VecDeque;

use super::cells::{MAX_COLUMNS, Number, QUOTES, Separator, excerpt, is_number};
use super::names::{Name, Role};
use crate::error::ensure_data;
use crate::{Error, Result};

pub(super) const MAX_LINES: usize = 200;
/// A longer line is taken for no header, since every title is tried against every header above it.
const MAX_HEADER_BYTES: usize = 20_000;

/// A line that may name the columns, cut into names in one way.
#[derive(Clone, Debug)]
pub(super) struct Header {
    pub(super) line: usize,
    pub(super) names: Vec<Name>,
    /// Whether it is a comment of plain words, which may as well be a sentence.
    pub(super) may_be_prose: bool,
    pub(super) is_comment: bool,
}

impl Header {
    pub(super) fn known_quantities(&self) -> usize {
        self.names.iter().filter(|name| name.is_known_quantity()).count()
    }

    /// Whether its words say what the columns hold. A comment may be a remark that happens to have as many parts as
    /// there are columns, so it must start with a frequency's name, or have two known names and no phrase.
    pub(super) fn is_believed(&self) -> bool {
        !self.is_comment
            || self.names[0].role == Some(Role::Frequency)
            || (self.known_quantities() > 1
                && (self.starts_as_one() || !self.names.iter().any(Name::is_phrase)))
    }

    fn starts_as_one(&self) -> bool {
        matches!(self.names[0].role, Some(Role::Frequency | Role::Low | Role::High | Role::Centre))
    }

    /// The header as it fits a row that starts with `numbers` and has `cells` in all, if it does.
    fn fitted(&self, numbers: &[Number], cells: usize) -> Option<Self> {
        let count = numbers.len();
        let has_text = |names: &[Name]| names.iter().any(|name| name.role == Some(Role::Text));
        let fits = |names: &[Name]| {
            names.len() == count
                || (names.len() > count && (names.len() == cells || has_text(&names[count..])))
        };
        let blanks = self.names.iter().take_while(|name| name.text.is_empty()).count();
        // R and pandas give their column of row numbers no name.
        let is_numbered = ["0", "1"].contains(&numbers[0].cell) && count > 2 && self.known_quantities() > 0;
        let names = match &self.names[blanks..] {
            named if fits(named) && !(blanks == 1 && named.len() < count) => named.to_vec(),
            named if named.len() + 1 == count && (blanks == 1 || is_numbered) => {
                [&[Name::new("")], named].concat()
            }
            _ => return None,
        };
        Some(Self { names, ..self.clone() })
    }
}

#[derive(Default)]
pub(super) struct Titles<'a> {
    /// The lines that are not comments, with their numbers.
    lines: Vec<(usize, &'a str)>,
    /// The last titles and comments that have words, each with its number and whether it is a comment.
    headings: VecDeque<(usize, &'a str, bool)>,
    /// Each way to cut those into names. It is filled when first asked for, as comments may be very many.
    headers: Vec<Header>,
}

impl<'a> Titles<'a> {
    pub(super) fn add_comment(&mut self, line: usize, comment: &'a str) {
        let is_mark = |letter: char| "#%!/ ".contains(letter);
        self.add_heading(line, comment.trim().trim_start_matches(is_mark), true);
    }

    pub(super) fn add(&mut self, line: usize, title: &'a str) -> Result<()> {
        ensure_data!(
            self.lines.len() < MAX_LINES,
            "this is not a table: it starts with {line} lines of text"
        );
        self.lines.push((line, title));
        self.add_heading(line, title, false);
        Ok(())
    }

    fn add_heading(&mut self, line: usize, text: &'a str, is_comment: bool) {
        if text.contains(char::is_alphabetic) && text.len() <= MAX_HEADER_BYTES {
            if self.headings.len() == MAX_LINES {
                self.headings.pop_front();
            }
            self.headings.push_back((line, text, is_comment));
        }
    }

    /// Each line that may be the header, cut in each way that gives two names or more. The nearest come first.
    pub(super) fn headers(&mut self) -> impl Iterator<Item = &Header> + Clone {
        self.headers.extend(legend(self.headings.iter().map(|&(line, text, _)| (line, text))));
        for (line, text, is_comment) in self.headings.drain(..) {
            let text =
                ["columns:", "Columns:"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
            let header = |(cells, by_blanks): (Vec<String>, bool)| Header {
                line,
                names: cells.iter().map(|cell| Name::new(cell)).collect(),
                may_be_prose: by_blanks && is_comment,
                is_comment,
            };
            self.headers.extend(cuts(text).into_iter().rev().map(header));
        }
        self.headers.iter().rev()
    }

    /// The nearest line that names the columns of this first row. One with a name that skyhum knows comes first.
    pub(super) fn header_of(&mut self, numbers: &[Number], cells: usize) -> Result<Option<Header>> {
        let fitting: Vec<Header> =
            self.headers().filter_map(|header| header.fitted(numbers, cells)).collect();
        let known = fitting.iter().position(|header| header.known_quantities() > 0 && header.is_believed());
        let known = known.or_else(|| fitting.iter().position(|header| header.known_quantities() > 0));
        // A row of units may stand between the header and the numbers.
        let nearer = &fitting[..known.unwrap_or(0)];
        nearer.iter().filter(|header| !header.is_comment).try_for_each(check_unit)?;
        match known {
            Some(index) => check_unit(&fitting[index])?,
            None => self.check_last_unit()?,
        }
        Ok(fitting.into_iter().nth(known.unwrap_or(0)))
    }

    /// Checks the nearest heading, which could not be matched with the columns.
    pub(super) fn check_last_unit(&mut self) -> Result<()> {
        let nearest = self.headers().next().map(|header| header.line);
        self.headers()
            .take_while(|header| Some(header.line) == nearest)
            .filter(|header| header.known_quantities() > 0 && !header.may_be_prose)
            .try_for_each(check_unit)
    }

    /// The line of a heading that looks like a header: it starts with a frequency's name and knows another.
    pub(super) fn likely_header(&mut self) -> Option<usize> {
        self.headers()
            .find(|header| header.starts_as_one() && header.known_quantities() > 1)
            .map(|found| found.line)
    }

    /// Whether a later line is one of the titles, as in files that were joined.
    pub(super) fn repeat_as(&self, later: &str) -> bool {
        self.lines.iter().any(|(_, title)| *title == later)
    }

    /// Fails if a title is a row of `columns` numbers but for one cell. A lone whole number, as in `Run 3`,
    /// does not make a row of the first line.
    pub(super) fn check(&self, separator: Separator, columns: usize) -> Result<()> {
        for (index, &(line, title)) in self.lines.iter().enumerate() {
            let numbers: Vec<Number> =
                separator.split(title).take(columns).filter_map(Number::parse).collect();
            let telling =
                index > 0 || numbers.len() > 1 || numbers.iter().any(|number| number.decimal_mark.is_some());
            if telling && numbers.len() + 1 >= columns {
                return Err(not_a_row(line, title));
            }
        }
        Ok(())
    }

    /// Fails if a title below the header has a number in it.
    pub(super) fn check_below(&self, header: &Header, separator: Separator) -> Result<()> {
        let mut below = self.lines.iter().filter(|(line, _)| *line > header.line);
        let damaged = below.find(|(_, title)| separator.split(title).any(is_number));
        damaged.map_or(Ok(()), |&(line, title)| Err(not_a_row(line, title)))
    }
}

pub(super) fn check_unit(header: &Header) -> Result<()> {
    match header.names.iter().find(|name| name.is_in_other_unit()) {
        Some(name) => Err(Error::Data(format!(
            "frequencies must be in Hz, but line {} has the heading {}",
            header.line,
            excerpt(&name.text)
        ))),
        None => Ok(()),
    }
}

/// The header that lines such as `column 1: f` and `column 2: ASD` make together.
fn legend<'a>(headings: impl Iterator<Item = (usize, &'a str)>) -> Option<Header> {
    let (mut names, mut first_line) = (Vec::new(), None);
    for (line, text) in headings {
        let Some((label, name)) = text.split_once([':', '=', ')']) else { continue };
        let number = label.to_lowercase().replace("column", "").replace("col", "");
        if number.trim_matches([' ', '.', '(', '_']).parse() == Ok(names.len() + 1) {
            first_line.get_or_insert(line);
            names.push(Name::new(name.trim()));
        }
    }
    let line = first_line.filter(|_| names.len() >= 2)?;
    Some(Header { line, names, may_be_prose: false, is_comment: true })
}

/// The ways to cut a heading into names, the surest first, each with whether single blanks did it.
fn cuts(heading: &str) -> Vec<(Vec<String>, bool)> {
    let owned = |cells: &mut dyn Iterator<Item = &str>| -> Vec<String> {
        let mut cells: Vec<String> = cells.take(MAX_COLUMNS + 1).map(str::to_owned).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    };
    let mut cuts: Vec<_> =
        [';', '|', ','].map(|letter| (owned(&mut Separator::Letter(letter).split(heading)), false)).into();
    let wide =
        heading.split('\t').flat_map(|part| part.split("  ")).map(|cell| cell.trim().trim_matches(QUOTES));
    cuts.push((with_units_joined(owned(&mut wide.filter(|cell| !cell.is_empty()))), false));
    cuts.push((with_units_joined(owned(&mut Separator::Blanks.split(heading))), true));
    cuts.retain(|(cells, _)| cells.len() >= 2);
    cuts
}

/// Makes one name of `f (Hz)`, of `ASD [1 / sqrt(Hz)]` and of `2 * sigma`.
fn with_units_joined(words: Vec<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut depth = 0;
    for word in words {
        let goes_on = depth > 0 || word.starts_with(['(', '[', '*', '^', '/']);
        depth = (depth + word.matches(['(', '[']).count()).saturating_sub(word.matches([')', ']']).count());
        match names.last_mut() {
            Some(name) if goes_on || name.ends_with(['*', '^', '/']) => *name += &format!(" {word}"),
            Some(name) if is_number(name) && (word.starts_with("sigma") || word.starts_with('σ')) => {
                *name += &format!(" {word}");
            }
            _ => names.push(word),
        }
    }
    names
}

pub(super) fn not_a_row(line: usize, text: &str) -> Error {
    let text = excerpt(text);
    Error::Data(format!(
        "line {line} is not a row of numbers: {text}; mend it, or start it with # if it is a comment"
    ))
}
