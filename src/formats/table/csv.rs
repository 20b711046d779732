//! Writing CSV (RFC 4180, with plain line feeds).

/// One cell, made from a number or from any text.
#[derive(Clone, Debug)]
pub(crate) struct Cell(String);

impl From<f64> for Cell {
    /// The shortest spelling that reads back as the same number.
    fn from(number: f64) -> Self {
        Self(format!("{number:?}"))
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self(count.to_string())
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self(String::new()), Self::from)
    }
}

impl From<&str> for Cell {
    /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
    fn from(text: &str) -> Self {
        let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        if text.contains([',', ';', '"', '#', '\t', '\n', '\r']) {
            Self(format!("\"{guard}{}\"", text.replace('"', "\"\"")))
        } else {
            Self(format!("{guard}{text}"))
        }
    }
}

/// A column's name, and its cell in the row of an item.
pub(crate) type CsvColumn<'a, T> = (&'a str, &'a dyn Fn(&T) -> Cell);

/// A CSV file with a row for each of `items`.
pub(crate) fn csv<T>(items: impl IntoIterator<Item = T>, columns: &[CsvColumn<T>]) -> String {
    let line = |cell: &dyn Fn(&CsvColumn<T>) -> Cell| {
        Vec::from_iter(columns.iter().map(|column| cell(column).0)).join(",") + "\n"
    };
    let rows = items.into_iter().map(|item| line(&|(_, cell)| cell(&item)));
    std::iter::once(line(&|&(name, _)| name.into())).chain(rows).collect()
}
