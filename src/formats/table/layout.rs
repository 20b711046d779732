//! Where in a row its numbers stand.

use super::cells::{MAX_COLUMNS, Number, Separator, content, is_number};
use super::names::{Name, Role};
use super::titles::{Header, MAX_LINES, Titles, check_unit, not_a_row};
use crate::Result;

/// How the first row was laid out, which the others must follow.
pub(super) struct Layout {
    separator: Separator,
    form: Form,
    /// Where each of the first row's numbers stands among its cells, counted from 0.
    pub(super) places: Vec<usize>,
    pub(super) header: Option<Header>,
}

enum Form {
    /// Numbers, and then perhaps text.
    NumbersFirst,
    /// Text and numbers in the order of the header. A lone column of text may spill over several cells.
    AsHeaded { cells: usize, lone_text: Option<usize> },
    /// A label and two numbers, with no header to say so.
    LabelFirst,
}

impl Layout {
    /// The layout of a table whose first row is this line, or nothing if the line is a title. `labels` is
    /// from [`label_separator`].
    pub(super) fn find(
        (line, whole): (usize, &str),
        titles: &mut Titles,
        labels: Option<Separator>,
    ) -> Result<Option<Self>> {
        let data = content(whole);
        let headed = titles.headers().find_map(|header| Self::as_headed(header, whole));
        if let Some(Self { header: Some(header), separator, .. }) = &headed {
            check_unit(header)?;
            titles.check_below(header, *separator)?;
            return Ok(headed);
        }
        let separator = Separator::of(data);
        let numbers: Vec<Number> = separator.numbers(data).collect();
        if numbers.len() >= 2 {
            titles.check(separator, numbers.len())?;
            let header = titles.header_of(&numbers, filled_cells(separator, data).len())?;
            let places = (0..numbers.len()).collect();
            return Ok(Some(Self { separator, form: Form::NumbersFirst, places, header }));
        }
        let Some(separator) = labels else { return Ok(None) };
        let layout = Self { separator, form: Form::LabelFirst, places: vec![1, 2], header: None };
        if layout.read(whole, &mut Vec::new()).is_some() {
            titles.check_last_unit()?;
            return Ok(Some(layout));
        }
        // Quotes are passed over, since a label with a line break leaves one open.
        let unquoted = whole.replace('"', "");
        let [_, low, high] = last_cells(separator, &unquoted);
        if !low.is_empty() && (is_number(low) || is_number(high)) {
            Err(not_a_row(line, whole))
        } else {
            Ok(None)
        }
    }

    /// Nothing unless the header puts text before a column that skyhum knows, and the row agrees.
    fn as_headed(header: &Header, whole: &str) -> Option<Self> {
        let blanks = header.names.iter().take_while(|name| name.text.is_empty()).count();
        if header.known_quantities() < 2 || !header.is_believed() {
            return None;
        }
        let with = |separator: Separator, skipped: usize| {
            let (names, cells) = (&header.names[skipped..], filled_cells(separator, content(whole)));
            let is_numeric = |place: &usize| match &names[*place] {
                name if name.is_known_quantity() => true,
                Name { role: Some(Role::Text), .. } => false,
                _ => cells.len() == names.len() && is_number(cells[*place]),
            };
            let (places, texts): (Vec<usize>, Vec<usize>) = (0..names.len()).partition(is_numeric);
            let form = Form::AsHeaded {
                cells: names.len(),
                lone_text: Some(*texts.first()?).filter(|_| texts.len() == 1),
            };
            let header = Some(Header { names: names.to_vec(), ..header.clone() });
            let layout = Self { separator, form, places, header };
            let follows_text = names[texts[0]..].iter().any(Name::is_known_quantity);
            // In `# ASD vs frequency` above two numbers, no cell of text is missing.
            let is_filled = !layout.header.as_ref()?.may_be_prose || cells.len() >= names.len();
            (follows_text && is_filled && layout.read(whole, &mut Vec::new()).is_some()).then_some(layout)
        };
        // pandas leaves the name of its row numbers empty, but Markdown's first bar has nothing before it.
        let unnamed = |separator| {
            (blanks > 0 && separator != Separator::Letter('|')).then(|| with(separator, blanks - 1))?
        };
        let by_letter = Separator::ALL.into_iter().filter(|separator| *separator != Separator::Blanks);
        by_letter.chain([Separator::Blanks]).find_map(|each| with(each, blanks).or_else(|| unnamed(each)))
    }

    /// Puts a line's numbers in `numbers`, and returns what parted them. Nothing if the line is no row.
    pub(super) fn read<'a>(&self, whole: &'a str, numbers: &mut Vec<Number<'a>>) -> Option<Separator> {
        let data = content(whole);
        let mut fill = |found: &mut dyn Iterator<Item = Number<'a>>| {
            numbers.clear();
            numbers.extend(found);
            numbers.len()
        };
        let cells = match self.form {
            Form::NumbersFirst if fill(&mut self.separator.numbers(data)) == self.places.len() => {
                return Some(self.separator);
            }
            Form::NumbersFirst => {
                let separator = Separator::of(data);
                return (fill(&mut separator.numbers(data)) >= 2).then_some(separator);
            }
            // A label such as `Line #3` only looks as if a comment started in it.
            Form::AsHeaded { cells, lone_text } => {
                [data, whole].iter().find_map(|row| self.headed_cells(row, cells, lone_text))?
            }
            Form::LabelFirst => {
                [data, whole].iter().find_map(|row| labelled_range(self.separator, row))?.into()
            }
        };
        fill(&mut cells.into_iter().filter_map(Number::parse));
        Some(self.separator)
    }

    fn headed_cells<'a>(
        &self,
        row: &'a str,
        wanted: usize,
        lone_text: Option<usize>,
    ) -> Option<Vec<&'a str>> {
        let mut cells: Vec<&str> = self.separator.split(row.trim()).take(MAX_COLUMNS).collect();
        if self.separator == Separator::Letter('|') && cells.first() == Some(&"") {
            cells.remove(0);
        }
        while cells.len() > wanted && cells.last() == Some(&"") {
            cells.pop();
        }
        match lone_text {
            // A number at the end of text that spills could as well be a column.
            Some(text) if cells.len() > wanted => {
                cells.drain(text..text + cells.len() - wanted);
                if is_number(cells[text]) {
                    return None;
                }
            }
            Some(text) if cells.len() + 1 == wanted && self.separator == Separator::Blanks => {
                cells.insert(text, "")
            }
            _ if cells.len() > wanted => return None,
            _ => {}
        }
        if self.places[0] > 0 && cells.first().is_some_and(|label| is_total(label)) {
            return None;
        }
        self.places.iter().map(|&place| cells.get(place).copied().filter(|cell| is_number(cell))).collect()
    }
}

/// What parts the cells, if no row of `text` starts with numbers and some end in two.
pub(super) fn label_separator(text: &str) -> Option<Separator> {
    let first_lines = || text.lines().map(content).filter(|data| !data.is_empty()).take(MAX_LINES);
    if first_lines().any(|data| Separator::of(data).numbers(data).nth(1).is_some()) {
        return None;
    }
    let rows = |separator: &Separator| {
        first_lines().filter(|data| labelled_range(*separator, data).is_some()).count()
    };
    Separator::ALL.into_iter().rev().max_by_key(rows).filter(|separator| rows(separator) > 0)
}

/// The two numbers that end a row. With a third before them, it is not known which two are meant.
fn labelled_range(separator: Separator, data: &str) -> Option<[&str; 2]> {
    let [label, low, high] = last_cells(separator, data);
    let is_label = !label.is_empty() && !is_number(label) && !is_total(label);
    (is_label && is_number(low) && is_number(high)).then_some([low, high])
}

/// A spreadsheet's sums are no row of data.
fn is_total(label: &str) -> bool {
    ["total", "sum"].iter().any(|word| label.eq_ignore_ascii_case(word))
}

fn last_cells(separator: Separator, data: &str) -> [&str; 3] {
    separator
        .split(data)
        .filter(|cell| !cell.is_empty())
        .fold([""; 3], |[_, one, two], next| [one, two, next])
}

/// The cells from the first that is not empty to the last.
fn filled_cells(separator: Separator, data: &str) -> Vec<&str> {
    let mut cells: Vec<&str> =
        separator.split(data).skip_while(|cell| cell.is_empty()).take(MAX_COLUMNS).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}
