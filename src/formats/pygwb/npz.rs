//! NumPy's `.npz`: a ZIP archive with a `.npy` file for each array.
//!
//! Only arrays of numbers are read. An array of objects is a pickle, and loading one can run any code.

use std::io::{BufReader, Read};

use zip::ZipArchive;

use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::stream::{InOrder, unbuffered};
use crate::{Error, Result};

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own reader takes no longer header.
const MAX_HEADER_BYTES: usize = 10_000;
const MAX_ARRAYS: usize = 1000;

pub(super) struct Npz<'a>(ZipArchive<BufReader<InOrder<'a>>>);

impl<'a> Npz<'a> {
    pub(super) fn open(source: &'a dyn ReadAt) -> Result<Self> {
        let archive = ZipArchive::new(BufReader::new(unbuffered(source)?)).map_err(damaged)?;
        ensure_data!(archive.len() <= MAX_ARRAYS, "the archive is past the limit of {MAX_ARRAYS} files");
        Ok(Self(archive))
    }

    pub(super) fn names(&self) -> Vec<String> {
        let files = self.0.file_names().flatten();
        files.filter_map(|file| file.strip_suffix(".npy").map(str::to_owned)).collect()
    }

    /// The real part of an array of one dimension or none, which has at most `limit` values. Nothing if there is
    /// no such array, or if it holds objects, as where Python's `None` was saved.
    pub(super) fn real_part(&mut self, name: &str, limit: usize) -> Result<Option<Vec<f64>>> {
        let Some(index) = self.0.index_for_name(&format!("{name}.npy")) else { return Ok(None) };
        let mut file = self.0.by_index(index).map_err(damaged)?;
        let header = header(&mut file).ok_or_else(|| damaged(format!("{name} has no header")))?;
        let (descr, shape) = (field(&header, "descr", '\'', '\''), field(&header, "shape", '(', ')'));
        if descr == Some("|O") {
            return Ok(None);
        }
        let element = descr.and_then(Element::new).ok_or_else(|| {
            Error::Data(format!("{name} holds neither integers, f32, f64 nor complex numbers"))
        })?;
        let lengths = shape.and_then(lengths).ok_or_else(|| damaged(format!("{name} has no shape")))?;
        let count = match lengths.iter().filter(|&&length| length != 1).collect::<Vec<_>>()[..] {
            [] => 1,
            [&count] => count,
            _ => return Err(Error::Data(format!("{name} has the shape {lengths:?}, but should be one row"))),
        };
        ensure_data!(count <= limit, "{name} has {count} values, past the limit of {limit}");
        // No more is inflated than the header calls for. One byte more lets the archive check its checksum.
        let (wanted, mut bytes) = (count * element.bytes, Vec::new());
        file.take(wanted as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() != wanted {
            return Err(damaged(format!("{name} does not have the {count} values that it claims")));
        }
        Ok(Some(bytes.chunks_exact(element.bytes).map(|stored| element.real_part(stored)).collect()))
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Data(format!("the archive is damaged or cut short ({cause}); copy it again"))
}

/// The text of a Python dictionary, as NumPy's `numpy.lib.format` lays it out.
fn header(file: &mut impl Read) -> Option<String> {
    let (mut start, mut length) = ([0; 8], [0; 4]);
    file.read_exact(&mut start).ok().filter(|()| start.starts_with(MAGIC))?;
    file.read_exact(&mut length[..if start[6] == 1 { 2 } else { 4 }]).ok()?;
    let mut text =
        vec![0; Some(u32::from_le_bytes(length) as usize).filter(|&bytes| bytes <= MAX_HEADER_BYTES)?];
    file.read_exact(&mut text).ok()?;
    String::from_utf8(text).ok()
}

/// What stands between `open` and `close` in the value of `key`.
fn field<'a>(header: &'a str, key: &str, open: char, close: char) -> Option<&'a str> {
    let (_, value) = header.split_once(&format!("'{key}':"))?;
    Some(value.trim_start().strip_prefix(open)?.split_once(close)?.0)
}

fn lengths(shape: &str) -> Option<Vec<usize>> {
    shape
        .split(',')
        .map(str::trim)
        .filter(|length| !length.is_empty())
        .map(|length| length.parse().ok())
        .collect()
}

/// A type of NumPy's, such as `<c16`.
#[derive(Clone, Copy)]
struct Element {
    kind: char,
    bytes: usize,
    big_endian: bool,
}

impl Element {
    fn new(descr: &str) -> Option<Self> {
        let mut letters = descr.chars();
        let (order, kind, bytes) = (letters.next()?, letters.next()?, letters.as_str().parse().ok()?);
        let is_known =
            matches!((kind, bytes), ('b', 1) | ('i' | 'u', 1 | 2 | 4 | 8) | ('f', 4 | 8) | ('c', 8 | 16));
        (is_known && "<>|".contains(order)).then_some(Self { kind, bytes, big_endian: order == '>' })
    }

    fn real_part(self, stored: &[u8]) -> f64 {
        let part = &stored[..if self.kind == 'c' { self.bytes / 2 } else { self.bytes }];
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits =
            if self.big_endian { part.iter().fold(0, append) } else { part.iter().rev().fold(0, append) };
        let unused = 64 - 8 * part.len();
        match (self.kind, part.len()) {
            ('f' | 'c', 8) => f64::from_bits(bits),
            ('f' | 'c', _) => f32::from_bits(bits as u32).into(),
            ('i', _) => ((bits << unused).cast_signed() >> unused) as f64,
            _ => bits as f64,
        }
    }
}
