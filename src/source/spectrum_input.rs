//! Opening a measured spectrum: a built-in one, a table, or one of pygwb's files.

use std::path::Path;
use std::sync::Arc;

use crate::data::published::{IsotropicSpectrum, PublishedSpectrum};
use crate::error::ensure_data;
use crate::formats::inputs::{FileColumn, FileKind, FileTree, MemoryTree, file_kind, hash_file};
use crate::formats::table::TableReader;
use crate::formats::{ReadAt, text};
use crate::spec::SpectrumSource;
use crate::{Progress, Result};

/// The most that [`SpectrumInput::read`] copies into memory.
const MAX_COPIED_MB: u64 = 256;

/// A cross-correlation spectrum, and where it came from.
#[derive(Clone, Debug)]
pub struct SpectrumInput {
    pub(super) source: SpectrumSource,
    pub(super) spectrum: IsotropicSpectrum,
    /// What was chosen or assumed in reading it.
    pub(super) notes: Vec<String>,
}

impl SpectrumInput {
    /// A spectrum that ships with skyhum.
    pub fn built_in(published: PublishedSpectrum) -> Self {
        let source = SpectrumSource {
            name: published.name().to_owned(),
            built_in: Some(published),
            ..SpectrumSource::default()
        };
        Self { source, spectrum: published.spectrum(), notes: Vec::new() }
    }

    /// Whether a file is a table or pygwb's, rather than folded data, a digest or a `framesets.ini`.
    #[doc(hidden)]
    pub fn may_be_in(tree: &dyn FileTree, path: &Path) -> bool {
        let file = tree.open(&FileColumn::find(tree, path).path);
        file.is_ok_and(|file| matches!(file_kind(&file), Ok(FileKind::Text | FileKind::Pygwb)))
    }

    /// The file that stands for the spectrum in `path`. Where pygwb wrote two, it is the estimate's.
    #[doc(hidden)]
    #[cfg(feature = "hdf5")]
    pub fn main_file(tree: &dyn FileTree, path: &Path) -> std::path::PathBuf {
        crate::formats::pygwb::estimate_beside(tree, path).unwrap_or_else(|| path.into())
    }

    /// Reads a text table of f, C(f) and σ(f), or a file of pygwb's that needs no more than its `name`.
    pub fn read(name: &str, file: &dyn ReadAt) -> Result<Self> {
        let copy = || -> Result<Vec<u8>> {
            let megabytes = file.size()?.div_ceil(1_000_000);
            ensure_data!(
                megabytes <= MAX_COPIED_MB,
                "{megabytes} MB are past the limit of {MAX_COPIED_MB} MB"
            );
            let mut bytes = vec![0; file.size()? as usize];
            file.read_exact_at(0, &mut bytes)?;
            Ok(bytes)
        };
        let mut tree = MemoryTree::default();
        tree.insert(name, Arc::new(copy().map_err(|error| error.in_file(name))?));
        Self::open(
            &tree,
            Path::new(name),
            &SpectrumSource { name: name.to_owned(), ..SpectrumSource::default() },
        )
    }

    /// Reads a table or one of pygwb's files, with the `name`, the `column` and the `pygwb` of `how`.
    pub fn open(tree: &dyn FileTree, path: &Path, how: &SpectrumSource) -> Result<Self> {
        let open = || -> Result<Self> {
            let (file, mut notes) = (tree.open(path)?, Vec::new());
            let (spectrum, pygwb) = match file_kind(&file)? {
                #[cfg(feature = "hdf5")]
                FileKind::Pygwb => {
                    ensure_data!(how.column.is_none(), "pygwb's files have no columns to choose from");
                    let stated = how.pygwb.unwrap_or_default();
                    let (spectrum, settings) =
                        crate::formats::pygwb::read_spectrum(tree, path, &stated, &mut notes)?;
                    (spectrum, Some(settings))
                }
                kind @ (FileKind::Npz | FileKind::Hdf5) if cfg!(feature = "hdf5") => {
                    return Err(crate::Error::Data(format!(
                        "expected an isotropic spectrum, but this is {kind}; of pygwb's files, give one that is named \
                         point_estimate_sigma… and has the array point_estimate_spectrum"
                    )));
                }
                _ => {
                    let text = text::read(&*file)?;
                    let mut reader = TableReader::new(&text, how.column.as_deref());
                    let spectrum = reader.isotropic()?;
                    notes.extend_from_slice(reader.notes());
                    (spectrum, None)
                }
            };
            let blake3 = Some(hash_file(file, Progress::NONE)?);
            let source = SpectrumSource { blake3, built_in: None, path: None, pygwb, ..how.clone() };
            Ok(Self { source, spectrum, notes })
        };
        open().map_err(|error| error.in_file(&how.name))
    }

    /// Where it came from.
    pub fn source(&self) -> &SpectrumSource {
        &self.source
    }
}
