//! The structures of a frame file: their fields and their checksums.

use std::fmt::Display;
use std::ops::Range;

use crc::{CRC_32_CKSUM, Crc, Table};

use crate::formats::strain::Window;
use crate::{Error, Result};

/// The length, the kind of checksum, the class and the instance.
const HEAD_BYTES: u64 = 14;
pub(super) const CHECKSUM_BYTES: u64 = 4;
static CKSUM: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_CKSUM);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::Data(format!("the frame file is damaged: {cause}; download or copy it again"))
}

/// POSIX's `cksum`: a CRC of the bytes and then of their number.
pub(super) fn checksum(file: &mut Window, range: Range<u64>) -> Result<u32> {
    let (mut digest, len) = (CKSUM.digest(), range.end - range.start);
    file.for_each(range, |bytes| digest.update(bytes))?;
    digest.update(&len.to_le_bytes()[..8 - len.leading_zeros() as usize / 8]);
    Ok(digest.finalize())
}

/// Where a structure lies, and what its head says.
#[derive(Clone, Debug)]
pub(super) struct Structure {
    pub(super) bytes: Range<u64>,
    pub(super) has_checksum: bool,
    pub(super) class: u8,
    /// Its number among those of its class in one frame.
    pub(super) instance: u32,
    order: ByteOrder,
}

impl Structure {
    /// The one that starts at the byte `start`.
    pub(super) fn at(file: &mut Window, start: u64, order: ByteOrder) -> Result<Self> {
        let size = file.size();
        let mut head = Fields { file, start, rest: start.min(size)..size, order };
        let (len, [checksum_kind, class], instance) = (head.u64()?, head.array()?, head.u32()?);
        if !(HEAD_BYTES + CHECKSUM_BYTES..=size - start).contains(&len) || checksum_kind > 1 {
            return Err(damaged(format!("no structure starts at byte {start}, where one should")));
        }
        Ok(Self { bytes: start..start + len, has_checksum: checksum_kind == 1, class, instance, order })
    }

    /// The fields between the head and the checksum.
    pub(super) fn fields<'a>(&self, file: &'a mut Window) -> Fields<'a> {
        let Range { start, end } = self.bytes;
        Fields { file, start, rest: start + HEAD_BYTES..end - CHECKSUM_BYTES, order: self.order }
    }

    /// Reads all of it, and compares it with the checksum at its end.
    pub(super) fn check(&self, file: &mut Window) -> Result<()> {
        self.check_before(file, self.bytes.end)
    }

    /// For a checksum that ends at the byte `end`.
    pub(super) fn check_before(&self, file: &mut Window, end: u64) -> Result<()> {
        if !self.has_checksum {
            return Ok(());
        }
        let start = self.bytes.start;
        if checksum(file, start..end - CHECKSUM_BYTES)? != self.checksum_before(file, end)? {
            return Err(damaged(format!("bytes {start} to {end} do not match their checksum")));
        }
        Ok(())
    }

    /// The stored checksum that ends at the byte `end`.
    pub(super) fn checksum_before(&self, file: &mut Window, end: u64) -> Result<u32> {
        Fields { file, start: self.bytes.start, rest: end - CHECKSUM_BYTES..end, order: self.order }.u32()
    }
}

/// Reads the fields of a structure in turn.
pub(super) struct Fields<'a> {
    file: &'a mut Window,
    /// Where the structure starts, for messages.
    start: u64,
    rest: Range<u64>,
    order: ByteOrder,
}

impl Fields<'_> {
    /// Passes over `len` bytes, and says where they are.
    pub(super) fn skip(&mut self, len: u64) -> Result<Range<u64>> {
        if len > self.rest.end - self.rest.start {
            return Err(damaged(format!("the structure at byte {} is too short for its fields", self.start)));
        }
        self.rest.start += len;
        Ok(self.rest.start - len..self.rest.start)
    }

    fn array<const BYTES: usize>(&mut self) -> Result<[u8; BYTES]> {
        let (start, mut bytes) = (self.skip(BYTES as u64)?.start, [0; BYTES]);
        bytes.copy_from_slice(self.file.exactly(start, BYTES)?);
        Ok(bytes)
    }

    fn little_endian<const BYTES: usize>(&mut self) -> Result<[u8; BYTES]> {
        let mut bytes = self.array()?;
        if self.order == ByteOrder::Big {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub(super) fn u16(&mut self) -> Result<u16> {
        self.little_endian().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Result<u32> {
        self.little_endian().map(u32::from_le_bytes)
    }

    pub(super) fn u64(&mut self) -> Result<u64> {
        self.little_endian().map(u64::from_le_bytes)
    }

    pub(super) fn f32(&mut self) -> Result<f32> {
        self.u32().map(f32::from_bits)
    }

    pub(super) fn f64(&mut self) -> Result<f64> {
        self.u64().map(f64::from_bits)
    }

    /// A length, and then so many bytes, of which the last is zero.
    pub(super) fn text(&mut self) -> Result<String> {
        let len = self.u16()?;
        let start = self.skip(len.into())?.start;
        let bytes = self.file.exactly(start, len.into())?;
        Ok(String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned())
    }

    pub(super) fn skip_text(&mut self) -> Result<()> {
        let len = self.u16()?;
        self.skip(len.into()).map(drop)
    }

    /// The instance that a pointer leads to, if any. The field's place says of which class it is.
    pub(super) fn pointer(&mut self) -> Result<Option<u32>> {
        let (class, instance) = (self.u16()?, self.u32()?);
        Ok((class != 0).then_some(instance))
    }
}
