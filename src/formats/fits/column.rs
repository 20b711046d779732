//! The columns of a binary table.

use std::io::{self, BufRead, Read};

use fitsio_pure::bintable::{BinaryColumnType, binary_type_byte_size, parse_tform_binary};

use super::header::{Header, unescape};
use crate::error::ensure_data;
use crate::{Error, Result};

pub(super) struct Column {
    /// Counted from 1, as in the header.
    pub(super) number: u64,
    pub(super) name: String,
    kind: BinaryColumnType,
    pub(super) repeat: u64,
    /// In each row.
    pub(super) bytes: u64,
    scale: f64,
    zero: f64,
    /// The stored integer that stands for no value (FITS standard, section 7.3.2).
    null: Option<f64>,
}

pub(super) fn columns(header: &Header) -> Result<Vec<Column>> {
    let count = header.count("TFIELDS")?;
    ensure_data!(count <= 999, "the header's TFIELDS is {count}, and FITS allows 999");
    let columns = (1..=count).map(|number| Column::new(header, number)).collect::<Result<Vec<_>>>()?;
    let (found, stated) =
        (columns.iter().fold(0, |sum, column| column.bytes.saturating_add(sum)), header.count("NAXIS1")?);
    ensure_data!(found == stated, "the columns fill {found} bytes of a row, and NAXIS1 says {stated}");
    ensure_data!(
        header.count("NAXIS")? == 2 && header.count("BITPIX")? == 8,
        "a table has NAXIS 2 and BITPIX 8"
    );
    Ok(columns)
}

impl Column {
    fn new(header: &Header, number: u64) -> Result<Self> {
        let form = header.text(&format!("TFORM{number}")).filter(|form| !form.starts_with('('));
        let (repeat, kind) = form
            .and_then(|form| parse_tform_binary(form).ok())
            .ok_or_else(|| Error::Data(format!("the header's TFORM{number} is missing or broken")))?;
        let repeat = repeat as u64;
        let is_float = matches!(kind, BinaryColumnType::Float | BinaryColumnType::Double);
        let bytes = match kind {
            BinaryColumnType::Bit => repeat.div_ceil(8),
            _ => repeat.saturating_mul(binary_type_byte_size(&kind) as u64),
        };
        Ok(Self {
            number,
            name: header.text(&format!("TTYPE{number}")).map_or_else(|| format!("COLUMN{number}"), unescape),
            kind,
            repeat,
            bytes,
            scale: header.number(&format!("TSCAL{number}")).unwrap_or(1.0),
            zero: header.number(&format!("TZERO{number}")).unwrap_or(0.0),
            null: header.number(&format!("TNULL{number}")).filter(|_| !is_float),
        })
    }

    pub(super) fn is_numeric(&self) -> bool {
        use BinaryColumnType::{Byte, Double, Float, Int, Long, Short};
        self.repeat > 0 && matches!(self.kind, Byte | Short | Int | Long | Float | Double)
    }

    pub(super) fn is_integer(&self) -> bool {
        self.is_numeric() && !matches!(self.kind, BinaryColumnType::Float | BinaryColumnType::Double)
    }

    /// The next value of this numeric column.
    pub(super) fn read_value(&self, file: &mut impl Read) -> io::Result<f64> {
        fn next<const N: usize>(file: &mut impl Read) -> io::Result<[u8; N]> {
            let mut bytes = [0; N];
            file.read_exact(&mut bytes).map(|()| bytes)
        }
        let stored = match self.kind {
            BinaryColumnType::Double => f64::from_be_bytes(next(file)?),
            BinaryColumnType::Float => f32::from_be_bytes(next(file)?).into(),
            BinaryColumnType::Long => i64::from_be_bytes(next(file)?) as f64,
            BinaryColumnType::Int => i32::from_be_bytes(next(file)?).into(),
            BinaryColumnType::Short => i16::from_be_bytes(next(file)?).into(),
            _ => u8::from_be_bytes(next(file)?).into(),
        };
        Ok(if self.null == Some(stored) { f64::NAN } else { stored * self.scale + self.zero })
    }
}

pub(super) fn skip(file: &mut impl BufRead, mut bytes: u64) -> io::Result<()> {
    while bytes > 0 {
        let held = bytes.min(file.fill_buf()?.len() as u64);
        if held == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        file.consume(held as usize);
        bytes -= held;
    }
    Ok(())
}
