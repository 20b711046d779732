//! Calling the HDF5 library: its panics, its errors and its attributes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hdf5_reader::Attribute;
use hdf5_reader::error::Error as LibraryError;

use crate::{Error, Result};

/// Classes of layout and of datatype that a sound file may have, but that the library does not read.
const VIRTUAL_LAYOUT: u8 = 3;
const COMPLEX_CLASS: u8 = 11;

/// The attributes of a group or a dataset.
pub(crate) struct Attributes(pub(super) Vec<Attribute>);

impl Attributes {
    /// The attribute's value, if there is one of that name. It must be a number.
    pub(crate) fn number(&self, name: &str) -> Result<Option<f64>> {
        self.read(name, "a number", Attribute::read_as_f64)
    }

    /// The attribute's value, if there is one of that name. It must be a string.
    pub(crate) fn text(&self, name: &str) -> Result<Option<String>> {
        self.read(name, "text", Attribute::read_string)
    }

    fn read<T>(
        &self,
        name: &str,
        kind: &str,
        read: impl Fn(&Attribute) -> hdf5_reader::error::Result<T>,
    ) -> Result<Option<T>> {
        let found = self.0.iter().find(|attribute| attribute.name == name);
        let value = found.map(|attribute| guarded(|| read(attribute))).transpose();
        value.map_err(|_| Error::Data(format!("the attribute {name} is not {kind}")))
    }
}

/// Calls the library, which may panic on a damaged file.
pub(super) fn guarded<T>(call: impl FnOnce() -> hdf5_reader::error::Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(call))
        .map_err(|_| damaged("its structure makes no sense"))?
        .map_err(explain)
}

pub(super) fn damaged(detail: impl std::fmt::Display) -> Error {
    Error::Data(format!("the HDF5 file is damaged ({detail}); download or copy it again"))
}

pub(super) fn kept_elsewhere() -> Error {
    Error::Data("its datasets are virtual or lie in other files; copy their values into one file".into())
}

pub(super) fn is_missing(error: &LibraryError) -> bool {
    match error {
        LibraryError::Context { source, .. } => is_missing(source),
        other => matches!(other, LibraryError::DatasetNotFound(_) | LibraryError::GroupNotFound(_)),
    }
}

fn explain(error: LibraryError) -> Error {
    match error {
        LibraryError::Context { source, .. } => explain(*source),
        LibraryError::Io(error) => Error::Io(error),
        LibraryError::InvalidMagic => Error::Data("this is not an HDF5 file".into()),
        LibraryError::UnexpectedEof { .. } => {
            Error::Data("the HDF5 file is truncated or damaged; download or copy it again".into())
        }
        LibraryError::UnsupportedFilter(filter) => Error::Data(format!(
            "its compression ({filter}) is not one that skyhum reads; rewrite the file with gzip or none"
        )),
        LibraryError::UnsupportedLayoutClass(VIRTUAL_LAYOUT) => kept_elsewhere(),
        LibraryError::UnsupportedDatatypeClass(COMPLEX_CLASS) => Error::Data(
            "skyhum cannot read HDF5 2.0's own complex type; write a compound {r, i}, as h5py does by default".into(),
        ),
        LibraryError::ResourceLimit(limit) => {
            Error::Data(format!("{limit}; rewrite the file with `h5repack -l CONTI`"))
        }
        other => damaged(other),
    }
}
