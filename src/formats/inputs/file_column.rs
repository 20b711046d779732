//! `FILE#COLUMN`: a file, and perhaps which of its columns to read.

use std::path::{Path, PathBuf};

use super::FileTree;
use crate::Result;
use crate::formats::table::TableReader;
use crate::formats::text;

/// A file as a person names it, with the column that follows a `#`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileColumn {
    /// The file.
    pub path: PathBuf,
    /// A number from 1, or a name in the header.
    pub column: Option<String>,
}

impl FileColumn {
    /// Takes `given` apart. A file whose own name has a `#` is taken whole.
    pub fn find(tree: &dyn FileTree, given: &Path) -> Self {
        let text = given.to_str().filter(|_| tree.canonical(given).is_err()).unwrap_or_default();
        let mut cuts = text.rmatch_indices('#').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
        match cuts.find(|(path, _)| tree.canonical(path).is_ok() && !tree.is_folder(path)) {
            Some((path, column)) => Self { path: path.into(), column: Some(column.trim().to_owned()) },
            None => Self { path: given.into(), column: None },
        }
    }

    /// Reads the file as a table, however it was saved. Any error and each of the new `notes` names the file.
    pub fn read_table<T>(
        &self,
        tree: &dyn FileTree,
        notes: &mut Vec<String>,
        read: impl FnOnce(&mut TableReader) -> Result<T>,
    ) -> Result<T> {
        let name = self.path.display().to_string();
        let read = || -> Result<T> {
            let text = text::read(&*tree.open(&self.path)?)?;
            let mut reader = TableReader::new(&text, self.column.as_deref());
            let value = read(&mut reader)?;
            notes.extend(reader.notes().iter().map(|note| format!("{name}: {note}")));
            Ok(value)
        };
        read().map_err(|error| error.in_file(name))
    }
}
