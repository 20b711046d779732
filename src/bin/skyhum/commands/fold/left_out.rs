//! The notes on files that `--skip-missing` left out. They follow a fold into each sum that it is added to.

use std::collections::BTreeSet;
use std::path::Path;

use serde::Deserialize;

const OPENING: &str = "left out of the fold: ";

pub(super) fn note(cause: &str) -> String {
    format!("{OPENING}{cause}")
}

/// The notes in the `fold.json` beside each of these folded files. One that has been moved away has none.
pub(super) fn notes_beside<'a>(folded_files: impl Iterator<Item = &'a str>) -> BTreeSet<String> {
    #[derive(Deserialize)]
    struct Summary {
        warnings: Vec<String>,
    }
    let read = |file: &str| {
        let json = std::fs::read(Path::new(file).with_file_name("fold.json")).ok()?;
        serde_json::from_slice::<Summary>(&json).ok()
    };
    let warnings = folded_files.filter_map(read).flat_map(|summary| summary.warnings);
    warnings.filter(|warning| warning.starts_with(OPENING)).collect()
}
