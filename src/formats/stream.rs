//! Reading a source from its start to its end.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use flate2::bufread::MultiGzDecoder;

use super::ReadAt;

/// A browser pays for each read, however small.
const BUFFER_BYTES: u64 = 1 << 20;
pub(super) const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

pub(super) fn in_order(source: &dyn ReadAt) -> io::Result<BufReader<InOrder<'_>>> {
    let file = unbuffered(source)?;
    Ok(BufReader::with_capacity(file.size.min(BUFFER_BYTES) as usize, file))
}

pub(super) fn unbuffered(source: &dyn ReadAt) -> io::Result<InOrder<'_>> {
    Ok(InOrder { source, offset: 0, size: source.size()? })
}

/// The source's bytes, or what they inflate to if they are gzip.
pub(super) fn inflated(source: &dyn ReadAt) -> io::Result<Box<dyn Read + '_>> {
    let mut file = in_order(source)?;
    Ok(if file.fill_buf()?.starts_with(GZIP_MAGIC) {
        Box::new(MultiGzDecoder::new(file))
    } else {
        Box::new(file)
    })
}

pub(super) struct InOrder<'a> {
    source: &'a dyn ReadAt,
    offset: u64,
    size: u64,
}

impl Read for InOrder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.size.saturating_sub(self.offset).min(buffer.len() as u64);
        self.source.read_exact_at(self.offset.min(self.size), &mut buffer[..len as usize])?;
        self.offset += len;
        Ok(len as usize)
    }
}

impl Seek for InOrder<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        let offset = match place {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(step) => self.size.checked_add_signed(step),
            SeekFrom::Current(step) => self.offset.checked_add_signed(step),
        };
        self.offset = offset.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.offset)
    }
}
