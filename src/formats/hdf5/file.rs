//! A thin layer over hdf5-reader that turns every kind of damage into an error.

use std::sync::Arc;

use hdf5_reader::messages::HdfMessage;
use hdf5_reader::messages::layout::{ChunkIndexing, DataLayout};
use hdf5_reader::{Hdf5File, OpenOptions, RangeRequestStorage};

use super::Array;
use super::library::{Attributes, guarded, is_missing, kept_elsewhere};
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::{Error, Result};

/// Enough to keep the chunks that neighbouring reads share.
const CHUNK_CACHE_BYTES: usize = 16 << 20;
const MAX_TEXT_BYTES: usize = 1 << 20;

/// An open HDF5 file.
pub(crate) struct Hdf5 {
    file: Hdf5File,
    source: Arc<dyn ReadAt>,
}

impl Hdf5 {
    pub(crate) fn open(source: Arc<dyn ReadAt>) -> Result<Self> {
        let size = source.size()?;
        let bytes = Arc::clone(&source);
        // This storage refuses a range outside the file before the buffer is made.
        let storage = RangeRequestStorage::new(size, move |offset, len| {
            let mut buffer = vec![0; len];
            bytes.read_exact_at(offset, &mut buffer)?;
            Ok(buffer)
        });
        let options = OpenOptions::default().with_chunk_cache_bytes(CHUNK_CACHE_BYTES);
        let file = guarded(|| Hdf5File::from_storage_with_options(Arc::new(storage), options))?;
        let expected = file.superblock().eof_address;
        ensure_data!(
            size >= expected,
            "the file is truncated: it has {size} of its {expected} bytes; download or copy it again"
        );
        Ok(Self { file, source })
    }

    /// The names of the datasets in a group, which is `/` for the root.
    pub(crate) fn dataset_names(&self, group: &str) -> Result<Vec<String>> {
        guarded(|| Ok(self.file.group(group)?.member_names()?.1))
    }

    /// Whether there is a dataset at `path`.
    pub(crate) fn has(&self, path: &str) -> Result<bool> {
        guarded(|| match self.file.dataset(path) {
            Err(error) if is_missing(&error) => Ok(false),
            found => found.map(|_| true),
        })
    }

    /// The numeric dataset at `path`.
    pub(crate) fn array(&self, path: &str) -> Result<Array> {
        ensure_data!(self.has(path)?, "the dataset {path} is missing");
        let dataset = guarded(|| self.file.dataset(path))?;
        let header = guarded(|| self.file.get_or_parse_header(dataset.address()))?;
        if header.messages.iter().any(|message| matches!(message, HdfMessage::ExternalFiles(_))) {
            return Err(kept_elsewhere());
        }
        let superblock = self.file.superblock();
        let layout = header.messages.iter().find_map(|message| match message {
            HdfMessage::DataLayout(message) => Some(&message.layout),
            _ => None,
        });
        let extent = match layout {
            Some(&DataLayout::Contiguous { address, size })
                if !hdf5_reader::io::Cursor::is_undefined_offset(address, superblock.offset_size) =>
            {
                let start = address.saturating_add(superblock.base_address);
                Some(start..start.saturating_add(size))
            }
            // These indices count chunks along the greatest shape, and hdf5-reader 0.13 counts along the
            // present one, so it would put them in the wrong places.
            Some(DataLayout::Chunked {
                chunk_indexing: Some(ChunkIndexing::FixedArray { .. } | ChunkIndexing::Implicit),
                ..
            }) => {
                ensure_data!(
                    dataset.max_dims().is_none_or(|greatest| greatest.get(1..) == dataset.shape().get(1..)),
                    "{path} has room reserved for more columns, which skyhum cannot read; write it without maxshape"
                );
                None
            }
            _ => None,
        };
        Array::new(path, dataset, Arc::clone(&self.source), extent)
    }

    /// The dataset at `path`, which holds one string.
    pub(crate) fn text(&self, path: &str) -> Result<String> {
        let [text] =
            self.texts(path)?.try_into().map_err(|_| Error::Data(format!("{path} is not one text")))?;
        Ok(text)
    }

    /// The dataset at `path`, which holds a few strings.
    pub(crate) fn texts(&self, path: &str) -> Result<Vec<String>> {
        ensure_data!(self.has(path)?, "the dataset {path} is missing");
        let dataset = guarded(|| self.file.dataset(path))?;
        ensure_data!(guarded(|| dataset.raw_byte_len())? <= MAX_TEXT_BYTES, "{path} is not a short text");
        guarded(|| dataset.read_strings())
    }

    /// The attributes of the root group.
    pub(crate) fn attributes(&self) -> Result<Attributes> {
        guarded(|| self.file.root_group()?.attributes()).map(Attributes)
    }
}
