//! `FrVect`: where a channel's samples are, and how they are packed.

use std::ops::Range;

use super::structure::{ByteOrder, Structure, damaged};
use crate::error::ensure_data;
use crate::formats::strain::Window;
use crate::{Error, Result};

/// Added to the code of the compression if the samples are little-endian.
const LITTLE_ENDIAN: u16 = 256;
/// Twice what zlib can reach.
const GREATEST_COMPRESSION: u64 = 2048;

/// A type of sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Number {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F32,
    F64,
}

impl Number {
    /// None for complex numbers and text.
    fn new(code: u16) -> Option<Self> {
        Some(match code {
            0 => Self::I8,
            1 => Self::I16,
            2 => Self::F64,
            3 => Self::F32,
            4 => Self::I32,
            5 => Self::I64,
            9 => Self::U16,
            10 => Self::U32,
            11 => Self::U64,
            12 => Self::U8,
            _ => return None,
        })
    }

    pub(super) fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    Zlib,
    /// Of the differences between samples.
    ZlibOfDifferences,
    ZeroSuppression,
}

/// How samples are stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    pub(super) number: Number,
    pub(super) compression: Compression,
    pub(super) order: ByteOrder,
}

/// A vector, without its samples.
#[derive(Clone, Debug)]
pub(super) struct Vector {
    pub(super) structure: Structure,
    pub(super) name: String,
    compression_code: u16,
    number_code: u16,
    pub(super) samples: u64,
    /// Where the samples are in the file.
    pub(super) packed: Range<u64>,
    /// None unless it has one dimension.
    pub(super) axis: Option<Axis>,
    /// `unitY`. GWOSC's masks name their bits here.
    pub(super) unit: String,
    /// The instance of the vector that goes on from it.
    pub(super) next: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub(super) step: f64,
    pub(super) start: f64,
    pub(super) is_frequency: bool,
}

impl Vector {
    /// Reads the fields on both sides of the samples. It does not look at the checksum.
    pub(super) fn read(file: &mut Window, structure: Structure) -> Result<Self> {
        let mut fields = structure.fields(file);
        let name = fields.text()?;
        let (compression_code, number_code, samples) = (fields.u16()?, fields.u16()?, fields.u64()?);
        let packed_bytes = fields.u64()?;
        let packed = fields.skip(packed_bytes)?;
        let dimensions = fields.u32()?;
        let axis = if dimensions == 1 {
            let (_length, step, start) = (fields.u64()?, fields.f64()?, fields.f64()?);
            Some(Axis { step, start, is_frequency: fields.text()?.ends_with("Hz") })
        } else {
            fields.skip(3 * 8 * u64::from(dimensions))?;
            (0..dimensions).try_for_each(|_| fields.skip_text())?;
            None
        };
        let (unit, next) = (fields.text()?, fields.pointer()?);
        Ok(Self { structure, name, compression_code, number_code, samples, packed, axis, unit, next })
    }

    /// Fails unless the samples are real numbers, packed in a known way into a possible number of bytes.
    pub(super) fn packing(&self) -> Result<Packing> {
        let Self { name, compression_code: code, samples, .. } = self;
        let number = Number::new(self.number_code).ok_or_else(|| {
            Error::Data(format!("{name:?} is not strain, which is one row of real numbers"))
        })?;
        let compression = match (code & !LITTLE_ENDIAN, number.bytes()) {
            (0, _) => Compression::None,
            (1, _) => Compression::Zlib,
            (3, _) => Compression::ZlibOfDifferences,
            (5, 2) | (8, 4) | (10, 8) => Compression::ZeroSuppression,
            (_, bytes) => {
                return Err(Error::Data(format!(
                    "{name:?} has the compression {code}, which version 8 of the frame format does not define \
                     for samples of {bytes} bytes"
                )));
            }
        };
        ensure_data!(
            compression != Compression::ZlibOfDifferences || !matches!(number, Number::F32 | Number::F64),
            "{name:?} has the compression {code}, which is only for integers"
        );
        let (stored, unpacked) =
            (self.packed.end - self.packed.start, samples.saturating_mul(number.bytes() as u64));
        let is_possible = match compression {
            Compression::None => unpacked == stored,
            _ => unpacked <= stored.saturating_mul(GREATEST_COMPRESSION),
        };
        if !is_possible {
            return Err(damaged(format!("{name:?} cannot have {samples} samples in {stored} bytes")));
        }
        let order = if code & LITTLE_ENDIAN == 0 { ByteOrder::Big } else { ByteOrder::Little };
        Ok(Packing { number, compression, order })
    }
}
