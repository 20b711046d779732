//! The lines of a text that is too long to hold, however it was saved.

use super::bytes::Bytes;
use crate::Result;
use crate::error::ensure_data;
use crate::formats::strain::Window;

/// Even, so that no unit of UTF-16 is cut in two.
const BYTES_AT_ONCE: usize = 1 << 14;
const MAX_LINE_BYTES: usize = 1 << 14;
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";
const UTF_16_MARK: u16 = 0xfeff;

/// Numbers and the header's words are ASCII, so only the width of a character matters.
#[derive(Clone, Copy)]
enum Encoding {
    Narrow,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    fn of(start: &[u8]) -> Self {
        match start {
            [0xff, 0xfe, ..] | [_, 0, ..] => Self::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, ..] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Narrow,
        }
    }
}

/// A place in a text.
#[derive(Clone)]
pub(super) struct Lines {
    bytes: Bytes,
    /// None before the first bytes are read.
    encoding: Option<Encoding>,
    /// Text that has been read, and how much of it has been given out.
    text: Vec<u8>,
    used: usize,
    /// Whether the last line ended in `\r`, to which a `\n` may belong.
    follows_return: bool,
    lacks_last_end: bool,
    /// The number of the last line that was given out.
    number: u64,
}

impl Lines {
    pub(super) fn new(file: &mut Window) -> Result<Self> {
        let bytes = Bytes::new(file)?;
        Ok(Self {
            bytes,
            encoding: None,
            text: Vec::new(),
            used: 0,
            follows_return: false,
            lacks_last_end: false,
            number: 0,
        })
    }

    /// The next line's number and text, without its end.
    pub(super) fn next(&mut self, file: &mut Window) -> Result<Option<(u64, &[u8])>> {
        loop {
            let start = self.used;
            let end = match memchr::memchr2(b'\n', b'\r', &self.text[start..]) {
                Some(len) => start + len,
                None if self.read_more(file)? => continue,
                None if self.text.is_empty() => return Ok(None),
                None => {
                    self.lacks_last_end = true;
                    self.text.push(b'\n');
                    continue;
                }
            };
            let is_second_half = self.follows_return && end == start && self.text[end] == b'\n';
            (self.used, self.follows_return) = (end + 1, self.text[end] == b'\r');
            if !is_second_half {
                self.number += 1;
                let line = &self.text[start..end];
                return Ok(Some((self.number, line.strip_prefix(UTF_8_MARK).unwrap_or(line))));
            }
        }
    }

    /// Whether the file has ended within the last line that was given out.
    pub(super) fn lacks_last_end(&self) -> bool {
        self.lacks_last_end
    }

    /// Drops the lines that were given out, and reads on. Returns false at the end of the file.
    fn read_more(&mut self, file: &mut Window) -> Result<bool> {
        self.text.drain(..std::mem::take(&mut self.used));
        ensure_data!(
            self.text.len() <= MAX_LINE_BYTES,
            "line {} is longer than {MAX_LINE_BYTES} bytes, but strain has one sample on each line",
            self.number + 1
        );
        let mut buffer = [0; BYTES_AT_ONCE];
        let len = self.bytes.fill(file, &mut buffer)?;
        let fresh = &buffer[..len];
        match *self.encoding.get_or_insert_with(|| Encoding::of(fresh)) {
            Encoding::Narrow => self.text.extend_from_slice(fresh),
            Encoding::Utf16(unit) => {
                let units =
                    fresh.as_chunks().0.iter().map(|&pair| unit(pair)).filter(|&unit| unit != UTF_16_MARK);
                self.text.extend(units.map(|unit| u8::try_from(unit).unwrap_or(b'?')));
            }
        }
        Ok(len > 0)
    }
}
