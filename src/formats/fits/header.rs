//! Headers, and any text inside their printable ASCII.

use std::collections::HashMap;
use std::io::Read;

use fitsio_pure::header::parse_header_blocks;
use fitsio_pure::value::Value;

use super::{BLOCK, CARD};
use crate::error::ensure_data;
use crate::{Error, Result};

/// Room for a job with the longest notch list, escaped.
const MAX_HEADER_BYTES: usize = 128 << 20;

/// The values of one header, by their keywords in capitals.
#[derive(Default)]
pub(super) struct Header(HashMap<String, Value>);

impl Header {
    /// Reads blocks up to the one with the `END` card. `None` if the file ends where a header could start.
    pub(super) fn read(file: &mut impl Read) -> Result<Option<Self>> {
        let mut bytes = Vec::new();
        loop {
            let start = bytes.len();
            let length = file.take(BLOCK as u64).read_to_end(&mut bytes)?;
            if bytes.is_empty() {
                return Ok(None);
            }
            ensure_data!(length == BLOCK, "the file ends inside a header; copy or download it again");
            ensure_data!(
                start < MAX_HEADER_BYTES,
                "a header is past the limit of {} MB",
                MAX_HEADER_BYTES >> 20
            );
            if bytes[start..].chunks(CARD).any(|card| card.starts_with(b"END     ")) {
                break;
            }
        }
        // The library slices text at byte offsets, which is safe only in ASCII.
        bytes.iter_mut().filter(|byte| !(b' '..=b'~').contains(byte)).for_each(|byte| *byte = b'?');
        let cards = parse_header_blocks(&bytes)
            .map_err(|cause| Error::Data(format!("a header is broken: {cause}")))?;
        // The first of two cards with one keyword counts.
        let values = cards
            .into_iter()
            .rev()
            .filter_map(|card| Some((card.keyword_str().to_ascii_uppercase(), card.value?)));
        Ok(Some(Self(values.collect())))
    }

    pub(super) fn value(&self, keyword: &str) -> Option<&Value> {
        self.0.get(keyword)
    }

    /// A text that is there and not blank.
    pub(super) fn text(&self, keyword: &str) -> Option<&str> {
        match self.value(keyword)? {
            Value::String(text) => Some(text.trim()).filter(|text| !text.is_empty()),
            _ => None,
        }
    }

    /// Some programs put a number in quotes.
    pub(super) fn number(&self, keyword: &str) -> Option<f64> {
        match *self.value(keyword)? {
            Value::Integer(number) => Some(number as f64),
            Value::Float(number) => Some(number),
            Value::String(ref text) => text.trim().parse().ok(),
            _ => None,
        }
    }

    /// A size that must be there.
    pub(super) fn count(&self, keyword: &str) -> Result<u64> {
        let count = self.number(keyword).filter(|number| *number >= 0.0 && number.fract() == 0.0);
        count
            .map(|count| count as u64)
            .ok_or_else(|| Error::Data(format!("the header's {keyword} is missing or is not a whole number")))
    }

    /// The padded length of the data after this header (FITS standard 4.0, section 4.4.1).
    pub(super) fn data_bytes(&self) -> Result<u64> {
        let axes = self.count("NAXIS")?;
        ensure_data!(axes <= 999, "the header's NAXIS is {axes}, and FITS allows 999");
        let mut elements = u64::from(axes > 0);
        for axis in 1..=axes {
            elements = elements.saturating_mul(self.count(&format!("NAXIS{axis}"))?);
        }
        let element_bytes = self.number("BITPIX").unwrap_or(8.0).abs() as u64 / 8;
        let bytes = elements.saturating_add(self.count("PCOUNT").unwrap_or(0)).saturating_mul(element_bytes);
        Ok(bytes.div_ceil(BLOCK as u64).saturating_mul(BLOCK as u64))
    }
}

/// Spells any text in printable ASCII, with the escapes of Python's `unicode_escape`.
///
/// Quotes and ampersands are escaped too, since readers disagree about them in long strings, and so are
/// blanks at either end, which readers drop.
pub(super) fn escape(text: &str) -> String {
    let spell = |(at, letter): (usize, char)| match letter {
        '\\' => r"\\".to_owned(),
        '\n' => r"\n".to_owned(),
        ' ' if at > 0 && at + 1 < text.len() => letter.to_string(),
        '!'..='~' if !matches!(letter, '\'' | '&') => letter.to_string(),
        ..='\u{ffff}' => format!(r"\u{:04x}", u32::from(letter)),
        _ => format!(r"\U{:08x}", u32::from(letter)),
    };
    text.char_indices().map(spell).collect()
}

/// Undoes [`escape`]. A backslash that starts no escape stands for itself.
pub(super) fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let code = |digits: usize| {
            let number = u32::from_str_radix(after.get(1..=digits)?, 16).ok()?;
            Some((char::from_u32(number)?, digits + 1))
        };
        let escaped = match after.bytes().next() {
            Some(b'\\') => Some(('\\', 1)),
            Some(b'n') => Some(('\n', 1)),
            Some(b'u') => code(4),
            Some(b'U') => code(8),
            _ => None,
        };
        let (letter, length) = escaped.unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(letter);
        text = &after[length..];
    }
    plain + text
}
