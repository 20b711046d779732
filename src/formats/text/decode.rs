//! From the bytes of a text file, however it was saved, to a string.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::stream::{GZIP_MAGIC, inflated};
use crate::{Error, Result};

const MAX_TEXT_MB: u64 = 256;
/// How much of a file decides whether it is UTF-16.
const SAMPLE_BYTES: usize = 4096;
/// Files that people bring in place of text, by their first bytes.
const NOT_TEXT: [(&[u8], &str); 10] = [
    (b"\x80\x04\x95", "a Python pickle, which can run code and is never opened; save it as .npz or text"),
    (b"\x80\x05\x95", "a Python pickle, which can run code and is never opened; save it as .npz or text"),
    (b"\x93NUMPY", "a NumPy array; save it with numpy.savetxt"),
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"PK\x03\x04", "a ZIP archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV or plain text"),
    (b"{\\rtf", "rich text; save it as plain text"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// Decodes a text file. Every line of the result ends in `\n` alone, except perhaps the last.
///
/// UTF-8 and UTF-16 are read with or without a byte-order mark. Anything else is read as Windows-1252:
/// the other Windows code pages spell numbers and keywords in the same way.
pub fn decode(bytes: &[u8]) -> Result<String> {
    check_size(bytes.len() as u64)?;
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::Data(format!("expected plain text, but this is {what}")));
    }
    let text = to_unicode(bytes)?;
    // DOS marks the end of a file with Ctrl-Z.
    let mut text = text.trim_end_matches('\x1a').to_owned();
    // Files that were joined have byte-order marks in the middle.
    for (found, wanted) in [("\u{feff}", ""), ("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n")] {
        if text.contains(found) {
            text = text.replace(found, wanted);
        }
    }
    if let Some(place) = text.bytes().position(|byte| byte < b' ' && !b"\t\n\x0b\x0c".contains(&byte)) {
        let line = text[..place].matches('\n').count() + 1;
        return Err(Error::Data(format!("expected plain text, but line {line} holds binary data")));
    }
    Ok(text)
}

/// Reads and [`decode`]s a whole file, which may be gzipped. One that is past the size limit is refused unread,
/// or once that much of it has been inflated.
pub fn read(source: &dyn ReadAt) -> Result<String> {
    let size = source.size()?;
    check_size(size)?;
    let mut bytes = vec![0; size as usize];
    source.read_exact_at(0, &mut bytes)?;
    if bytes.starts_with(GZIP_MAGIC) {
        let packed = std::mem::take(&mut bytes);
        let read = inflated(&packed)?.take(MAX_TEXT_MB * 1_000_000 + 1).read_to_end(&mut bytes);
        read.map_err(|cause| {
            Error::Data(format!("the gzip file is cut short or damaged ({cause}); copy it again"))
        })?;
        ensure_data!(
            check_size(bytes.len() as u64).is_ok(),
            "it inflates past the limit of {MAX_TEXT_MB} MB of text"
        );
    }
    decode(&bytes)
}

fn check_size(bytes: u64) -> Result<()> {
    let megabytes = bytes.div_ceil(1_000_000);
    ensure_data!(megabytes <= MAX_TEXT_MB, "{megabytes} MB of text is past the limit of {MAX_TEXT_MB} MB");
    Ok(())
}

fn to_unicode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let body = &bytes[mark..];
    match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => Ok(text),
        None if encoding == UTF_8 => Ok(WINDOWS_1252.decode_without_bom_handling(body).0),
        None => Err(Error::Data("expected plain text, but this is binary data or damaged UTF-16".into())),
    }
}

/// In UTF-16 every digit, separator and Latin letter has one zero byte, always on the same side.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let (before, after) = (zeros(0), zeros(1));
    match before.max(after) * 4 > units.len() {
        true if after > before => UTF_16LE,
        true => UTF_16BE,
        false => UTF_8,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# 10 µHz résumé\n20\t1.5\n\n21 2\n";

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = TEXT.replace('\n', line_end);
            for marked in [text.clone(), format!("\u{feff}{text}"), format!("{text}\x1a")] {
                let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [little, big, marked.into_bytes()] {
                    assert_eq!(read(&bytes).unwrap(), TEXT);
                }
            }
            assert_eq!(decode(&WINDOWS_1252.encode(&text).0).unwrap(), TEXT);
        }
    }

    #[test]
    fn what_is_not_text_is_named() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert!(message(b"1 2\n3 4\n5 \0 6\n7 8\n9 10\n").contains("line 3 holds binary data"));
        assert!(message(b"\x1f\x8b\x08").contains("gzip"));
        assert!(message(b"\xff\xfe1\x002").contains("UTF-16"));
        assert!(message(&[0; 64]).contains("binary"));
    }

    #[test]
    fn gzip_is_inflated_up_to_the_limit() {
        let gzipped = |bytes: &[u8]| {
            let mut packed = Vec::new();
            flate2::read::GzEncoder::new(bytes, flate2::Compression::fast())
                .read_to_end(&mut packed)
                .unwrap();
            packed
        };
        assert_eq!(read(&gzipped(TEXT.as_bytes())).unwrap(), TEXT);
        // Members that follow one another inflate as one.
        let bomb = gzipped(&vec![b' '; 1_000_000]).repeat(257);
        assert!(read(&bomb).unwrap_err().to_string().contains("inflates past the limit of 256 MB"));
    }

    #[test]
    fn a_file_past_the_limit_is_not_read() {
        struct Huge;
        impl ReadAt for Huge {
            fn size(&self) -> std::io::Result<u64> {
                Ok(256_000_001)
            }

            fn read_exact_at(&self, _: u64, _: &mut [u8]) -> std::io::Result<()> {
                panic!("the file was read")
            }
        }
        assert!(read(&Huge).unwrap_err().to_string().contains("limit of 256 MB"));
    }
}
