//! Numbers and tables for a terminal.

use crate::estimate::Peak;

/// Lines whose cells are padded to the widest of their column.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column).unwrap_or(0)));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Such as `3600 s`, `4.55 h` or `2.10 days`.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..7200.0 => format!("{seconds:.0} s"),
        ..172_800.0 => format!("{:.2} h", seconds / 3600.0),
        _ => format!("{:.2} days", seconds / 86_400.0),
    }
}

/// Such as `0.70`, `87.1` or `2.91e4`.
pub(crate) fn snr(snr: f64) -> String {
    match snr.abs() {
        ..10.0 => format!("{snr:.2}"),
        ..1e4 => three_digits(snr),
        _ => format!("{snr:.2e}"),
    }
}

/// Such as `0.0412`, `452` or `1.55e7`.
pub(crate) fn three_digits(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size @ 0.01..1e5 => format!("{value:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{value:.2e}"),
    }
}

/// Two digits, such as `0.43` or `1.2e-5`. No model of the noise holds far enough out to tell smaller ones apart.
pub(crate) fn p_value(p_value: f64) -> String {
    let rounded = format!("{p_value:.1e}");
    match p_value {
        1e-4.. => crate::number::rounded(p_value, 2).to_string(),
        1e-9.. => rounded,
        _ => "<1e-9".to_owned(),
    }
}

/// Such as `2.06 (0.43)`.
pub fn peak(peak: &Peak) -> String {
    let (snr, bound) = (snr(peak.snr), if peak.p_value_is_upper_limit { "<" } else { "" });
    peak.p_value.map_or_else(|| snr.clone(), |value| format!("{snr} ({bound}{})", p_value(value)))
}

/// A column's heading, and its cell in the row of an item.
pub(crate) type Column<'a, T> = (&'a str, fn(&T) -> Option<String>);

/// Rows under their headings.
#[derive(Clone)]
pub struct Table {
    /// What it is.
    pub title: String,
    /// How to read it. A terminal leaves this out.
    pub(crate) caption: String,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Table {
    /// A row for each of `items`. Columns that none of them fills are left out.
    pub(crate) fn new<T>(
        title: &str,
        caption: &str,
        items: impl IntoIterator<Item = T>,
        columns: &[Column<T>],
    ) -> Self {
        let items = Vec::from_iter(items);
        let filled = || columns.iter().filter(|(_, cell)| items.iter().any(|item| cell(item).is_some()));
        let mut rows = vec![filled().map(|&(heading, _)| heading.to_owned()).collect()];
        rows.extend(
            items.iter().map(|item| filled().map(|(_, cell)| cell(item).unwrap_or_default()).collect()),
        );
        Self { title: title.to_owned(), caption: caption.to_owned(), rows }
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}\n{}", self.title, aligned(&self.rows))
    }
}

/// Such as `120.0°, +30.0°`.
pub(crate) fn position(ra: f64, dec: f64, decimals: usize) -> String {
    format!("{ra:.decimals$}°, {dec:+.decimals$}°")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_p_value_has_two_digits_at_any_size() {
        let printed = [1.0, 0.4310, 0.0005, 1.234e-5, 1e-300].map(super::p_value);
        assert_eq!(printed, ["1", "0.43", "0.0005", "1.2e-5", "<1e-9"]);
    }
}
