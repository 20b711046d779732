//! From one line to its cells, and from a cell to a number.

pub(super) const MAX_COLUMNS: usize = 1000;

/// What parts the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    Blanks,
    Letter(char),
}

impl Separator {
    /// The comma comes last, since beside any other separator it is a decimal comma.
    pub(super) const ALL: [Self; 5] =
        [Self::Letter(';'), Self::Letter('|'), Self::Blanks, Self::Letter('\t'), Self::Letter(',')];

    /// The cells of `line`, without blanks and quotes.
    pub(super) fn split(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        let mut quoted = false;
        let parts = move |letter: char| {
            quoted ^= letter == '"';
            !quoted && self.is(letter)
        };
        let cells = line.split(parts).filter(move |cell| self != Self::Blanks || !cell.is_empty());
        cells.map(|cell| cell.trim_matches(|letter: char| letter.is_whitespace() || QUOTES.contains(&letter)))
    }

    /// The numbers with which `line` starts, after any empty cells.
    pub(super) fn numbers(self, line: &str) -> impl Iterator<Item = Number<'_>> {
        self.split(line).skip_while(|cell| cell.is_empty()).map_while(Number::parse).take(MAX_COLUMNS)
    }

    /// The separator that reads most of `line` as two numbers or more; the first among equals.
    pub(super) fn of(line: &str) -> Self {
        let reach = |separator: &Self| {
            let (count, digits) = separator
                .numbers(line)
                .fold((0, 0), |(count, digits), number| (count + 1, digits + number.digits()));
            (count >= 2, digits)
        };
        Self::ALL.into_iter().rev().max_by_key(reach).unwrap_or(Self::Blanks)
    }

    fn is(self, letter: char) -> bool {
        match self {
            // No-break spaces group thousands.
            Self::Blanks => letter.is_whitespace() && !matches!(letter, '\u{a0}' | '\u{202f}'),
            Self::Letter(own) => letter == own,
        }
    }
}

pub(super) const QUOTES: [char; 7] = ['"', '\'', '“', '”', '‘', '’', '\u{200b}'];
/// Cells that only look like comments.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
/// Longer than any number that a program prints.
const MAX_NUMBER_BYTES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number<'a> {
    pub(super) cell: &'a str,
    pub(super) value: f64,
    /// The point or comma that was read as the decimal mark.
    pub(super) decimal_mark: Option<char>,
}

impl<'a> Number<'a> {
    /// Reads a number with a decimal point or comma, an `E` or `D` exponent, and perhaps groups of thousands.
    /// `True` and `False`, as pandas writes a mask, are 1 and 0.
    pub(super) fn parse(cell: &'a str) -> Option<Self> {
        if let Ok(value) = cell.parse() {
            return Some(Self { cell, value, decimal_mark: cell.contains('.').then_some('.') });
        }
        if let Some(value) = ["false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word)) {
            return Some(Self { cell, value: value as f64, decimal_mark: None });
        }
        // A comma at either end parts cells. As a decimal mark it would make 59875 of `59.875,`.
        if cell.len() > MAX_NUMBER_BYTES || cell.starts_with(',') || cell.ends_with(',') {
            return None;
        }
        let plain = cell.replace(['−', '–'], "-").replace(['D', 'd'], "e").replace('∞', "inf");
        let last_mark = plain.chars().rev().find(|letter| matches!(letter, '.' | ','));
        let decimal_mark = last_mark.filter(|&mark| plain.matches(mark).count() == 1);
        let (whole, fraction) = decimal_mark.and_then(|mark| plain.split_once(mark)).unwrap_or((&plain, ""));
        let whole = without_groups(whole)?;
        let spelled = if decimal_mark.is_some() { format!("{whole}.{fraction}") } else { whole };
        Some(Self { cell, value: spelled.parse().ok()?, decimal_mark })
    }

    /// Whether its decimal comma could as well group thousands, as in `1,726`.
    pub(super) fn may_be_thousands(&self) -> bool {
        let digits = self.cell.trim_start_matches(['-', '+', '−', '–']);
        self.decimal_mark == Some(',')
            && digits.bytes().all(|byte| byte == b',' || byte.is_ascii_digit())
            && without_groups(digits).is_some()
    }

    /// The point or comma with which it groups thousands, as in `1,126,073,529`.
    pub(super) fn group_mark(&self) -> Option<char> {
        self.cell.chars().find(|&letter| matches!(letter, '.' | ',') && Some(letter) != self.decimal_mark)
    }

    /// How much of a line it accounts for.
    pub(super) fn digits(&self) -> usize {
        self.cell.chars().filter(|letter| letter.is_alphanumeric() || *letter == '∞').count()
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    Number::parse(cell).is_some()
}

/// Joins groups of three digits, as in `1,126,073,529` or `1 726`.
fn without_groups(whole: &str) -> Option<String> {
    let mut groups = whole.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']);
    let first = groups.next()?;
    let digits = first.trim_start_matches(['-', '+']);
    let leads = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
    let is_group = |group: &str| leads && group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    groups.try_fold(first.to_owned(), |joined, group| is_group(group).then(|| joined + group))
}

/// The part of a line that can hold data: before any comment, and inside the brackets of `[low, high] Hz`.
pub(super) fn content(line: &str) -> &str {
    let line = line.trim();
    let unquoted = line.trim_start_matches(QUOTES);
    if SPREADSHEET_ERRORS.iter().any(|error| unquoted.starts_with(error)) {
        return line;
    }
    if unquoted.starts_with(['#', '%', '!']) || ["//", "```"].iter().any(|mark| unquoted.starts_with(mark)) {
        return "";
    }
    if let Some((inside, _)) = unquoted.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        return inside;
    }
    // A spreadsheet quotes a whole line that it took for one cell.
    let whole =
        line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|rest| !rest.contains('"'));
    let line = whole.unwrap_or(line).split('#').next().unwrap_or_default();
    if line.chars().all(|letter| letter.is_whitespace() || ",;|\"".contains(letter)) { "" } else { line }
}

/// The start of a line, for a message.
pub(super) fn excerpt(line: &str) -> String {
    let start: String = line.trim().chars().take(60).collect();
    format!("{start:?}{}", if start.len() < line.trim().len() { "…" } else { "" })
}
