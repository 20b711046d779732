//! The two ends of a frame file: its header, and the structure that closes it.

use std::sync::Arc;

use super::structure::{ByteOrder, CHECKSUM_BYTES, Structure, checksum, damaged};
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::source::read_up_to;
use crate::formats::strain::Window;
use crate::{Error, Result};

const VERSION: u8 = 8;
const VERSION_PLACE: usize = 5;
pub(super) const HEADER_BYTES: u64 = 40;
/// The length of `FrEndOfFile`.
const END_BYTES: u64 = 46;
/// The sizes of the five kinds of number, and 0x1234 in the file's byte order, from this byte on.
const TYPES_PLACE: usize = 7;
const LITTLE_ENDIAN_TYPES: [u8; 7] = [2, 4, 8, 4, 8, 0x34, 0x12];
const BIG_ENDIAN_TYPES: [u8; 7] = [2, 4, 8, 4, 8, 0x12, 0x34];
const CHECKSUM_KIND_PLACE: usize = 39;

/// Why the file cannot be read, if it is of another version.
pub(crate) fn version_fault(source: &dyn ReadAt) -> Result<Option<String>> {
    let version = read_up_to(source, VERSION_PLACE as u64, 1)?.pop().filter(|&version| version != VERSION);
    Ok(version.map(|version| {
        format!(
            "this is version {version} of the frame format, and skyhum reads only version {VERSION}; \
             take GWOSC's HDF5 version of the strain, or save it as HDF5 with GWpy"
        )
    }))
}

/// Compares every byte of the file with its checksum, if it has one.
pub(crate) fn check_whole_file(source: &Arc<dyn ReadAt>) -> Result<()> {
    let (mut file, ends) = Ends::open(source)?;
    ends.check_whole(&mut file)
}

/// What the ends of a file say of all between them.
pub(super) struct Ends {
    pub(super) order: ByteOrder,
    /// Where the closing structure starts.
    pub(super) last_start: u64,
    pub(super) frames: u32,
    /// Of all bytes before it.
    pub(super) file_checksum: Option<u32>,
}

impl Ends {
    /// Opens a file of version 8 that is whole.
    pub(super) fn open(source: &Arc<dyn ReadAt>) -> Result<(Window, Self)> {
        if let Some(fault) = version_fault(&**source)? {
            return Err(Error::Data(fault));
        }
        let mut file = Window::new(Arc::clone(source))?;
        let size = file.size();
        let truncated = || {
            Error::Data(format!(
                "the frame file is truncated or damaged: its {size} bytes lack the structure that ends one; \
                 download or copy it again"
            ))
        };
        let last_start =
            size.checked_sub(END_BYTES).filter(|&at| at >= HEADER_BYTES).ok_or_else(truncated)?;
        let header = file.exactly(0, HEADER_BYTES as usize)?;
        let order = match header[TYPES_PLACE..].first_chunk() {
            Some(&LITTLE_ENDIAN_TYPES) => ByteOrder::Little,
            Some(&BIG_ENDIAN_TYPES) => ByteOrder::Big,
            _ => return Err(damaged("its header gives no byte order")),
        };
        let has_checksums = header[CHECKSUM_KIND_PLACE] != 0;
        let last = match last_structure(&mut file, last_start, order) {
            Ok(Some(last)) => last,
            Ok(None) | Err(Error::Data(_)) => return Err(truncated()),
            Err(error) => return Err(error),
        };
        let mut fields = last.fields(&mut file);
        let (frames, stated_size, _contents_place) = (fields.u32()?, fields.u64()?, fields.u64()?);
        let header_checksum = fields.u32()?;
        ensure_data!(
            stated_size == 0 || stated_size == size,
            "the frame file has {size} bytes, but says that it has {stated_size}; \
             if several were joined, give each by itself, and otherwise download or copy it again"
        );
        if has_checksums && header_checksum != checksum(&mut file, 0..HEADER_BYTES)? {
            return Err(damaged("its header does not match its checksum"));
        }
        let file_checksum = last.checksum_before(&mut file, size)?;
        Ok((file, Self { order, last_start, frames, file_checksum: has_checksums.then_some(file_checksum) }))
    }

    pub(super) fn check_whole(&self, file: &mut Window) -> Result<()> {
        match self.file_checksum {
            Some(stated) if stated != checksum(file, 0..file.size() - CHECKSUM_BYTES)? => {
                Err(damaged("it does not match the checksum at its end"))
            }
            _ => Ok(()),
        }
    }
}

/// The structure at `start`, if it reaches the end of the file and no further.
fn last_structure(file: &mut Window, start: u64, order: ByteOrder) -> Result<Option<Structure>> {
    let last = Structure::at(file, start, order)?;
    if last.bytes.end != file.size() {
        return Ok(None);
    }
    // The file's checksum comes after the structure's own.
    last.check_before(file, last.bytes.end - CHECKSUM_BYTES)?;
    Ok(Some(last))
}
