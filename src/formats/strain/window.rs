//! Reading a file in a few large pieces, for a reader that asks for many small ones.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use crate::formats::ReadAt;

/// A browser pays for each read, however small.
const LEAST_READ_BYTES: u64 = 1 << 13;
const MOST_READ_BYTES: u64 = 1 << 20;

/// A file, and the part of it that was read last.
pub(crate) struct Window {
    source: Arc<dyn ReadAt>,
    size: u64,
    start: u64,
    held: Vec<u8>,
}

impl Window {
    pub(crate) fn new(source: Arc<dyn ReadAt>) -> io::Result<Self> {
        Ok(Self { size: source.size()?, source, start: 0, held: Vec::new() })
    }

    /// The size of the whole file.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    /// The first bytes of `range`: at least `least` of them, or all if it is shorter.
    pub(crate) fn first(&mut self, range: Range<u64>, least: usize) -> io::Result<&[u8]> {
        if range.start > range.end || range.end > self.size {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let len = range.end - range.start;
        let least = len.min(least as u64);
        if range.start < self.start || range.start + least > self.start + self.held.len() as u64 {
            let wanted = len.clamp(LEAST_READ_BYTES, MOST_READ_BYTES).max(least);
            self.start = range.start;
            self.held.resize(wanted.min(self.size - range.start) as usize, 0);
            self.source.read_exact_at(self.start, &mut self.held).inspect_err(|_| self.held.clear())?;
        }
        let held = &self.held[(range.start - self.start) as usize..];
        Ok(&held[..len.min(held.len() as u64) as usize])
    }

    /// The `len` bytes from `start` on.
    pub(crate) fn exactly(&mut self, start: u64, len: usize) -> io::Result<&[u8]> {
        self.first(start..start + len as u64, len)
    }

    /// Hands all of `range` to `take`, a piece at a time.
    pub(crate) fn for_each(&mut self, mut range: Range<u64>, mut take: impl FnMut(&[u8])) -> io::Result<()> {
        while !range.is_empty() {
            let piece = self.first(range.clone(), MOST_READ_BYTES as usize)?;
            range.start += piece.len() as u64;
            take(piece);
        }
        Ok(())
    }
}
