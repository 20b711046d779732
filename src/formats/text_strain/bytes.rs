//! The bytes of a file that may be compressed with gzip, from a state that can be copied.

use std::ops::Range;

use flate2::bufread::GzDecoder;

use crate::formats::strain::{Inflater, Window};
use crate::formats::stream::GZIP_MAGIC;
use crate::{Error, Result};

/// Room for a header with a name, a comment and a full field of extras.
const GZIP_HEADER_BYTES: usize = 1 << 18;
/// The CRC and the length.
const GZIP_TRAILER_BYTES: usize = 8;

/// A place in a file.
#[derive(Clone)]
pub(super) struct Bytes {
    /// What is still to be read.
    rest: Range<u64>,
    is_gzip: bool,
    /// A gzip file is a row of members, each with its own checksum. None between two.
    member: Option<(Inflater, crc32fast::Hasher)>,
}

impl Bytes {
    pub(super) fn new(file: &mut Window) -> Result<Self> {
        let rest = 0..file.size();
        let is_gzip = file.first(rest.clone(), GZIP_MAGIC.len())?.starts_with(GZIP_MAGIC);
        Ok(Self { rest, is_gzip, member: None })
    }

    /// Returns how much of `out` it filled: all of it, unless the file has ended.
    pub(super) fn fill(&mut self, file: &mut Window, out: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < out.len() && (self.member.is_some() || !self.rest.is_empty()) {
            let out = &mut out[filled..];
            filled += if self.is_gzip { self.inflate(file, out)? } else { self.copy(file, out)? };
        }
        Ok(filled)
    }

    fn copy(&mut self, file: &mut Window, out: &mut [u8]) -> Result<usize> {
        let bytes = file.first(self.rest.clone(), 1)?;
        let len = bytes.len().min(out.len());
        out[..len].copy_from_slice(&bytes[..len]);
        self.rest.start += len as u64;
        Ok(len)
    }

    /// Goes no further than the end of a member.
    fn inflate(&mut self, file: &mut Window, out: &mut [u8]) -> Result<usize> {
        let (mut inflater, mut crc) = match self.member.take() {
            Some(member) => member,
            None => {
                let bytes = file.first(self.rest.clone(), GZIP_HEADER_BYTES)?;
                let parser = GzDecoder::new(bytes);
                parser.header().ok_or_else(|| fault("damaged: it has bytes that are not gzip's"))?;
                self.rest.start += (bytes.len() - parser.into_inner().len()) as u64;
                (Inflater::bare(), crc32fast::Hasher::new())
            }
        };
        let filled = inflater.fill(file, &mut self.rest, out)?;
        crc.update(&out[..filled]);
        if filled == out.len() {
            self.member = Some((inflater, crc));
            return Ok(filled);
        }
        let trailer = file.first(self.rest.clone(), GZIP_TRAILER_BYTES)?;
        if trailer.len() < GZIP_TRAILER_BYTES {
            return Err(fault("truncated: it lacks its checksum"));
        }
        if !trailer.starts_with(&crc.finalize().to_le_bytes()) {
            return Err(fault("damaged: it does not match its checksum"));
        }
        self.rest.start += GZIP_TRAILER_BYTES as u64;
        Ok(filled)
    }
}

fn fault(cause: &str) -> Error {
    Error::Data(format!("the gzip file is {cause}; download or copy it again"))
}
