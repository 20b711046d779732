//! The types of number that an HDF5 dataset may hold.

use hdf5_reader::{ByteOrder, Datatype, H5Type};
use num_complex::Complex64;

/// How a real number is stored, and where in its element.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Number {
    offset: usize,
    bytes: usize,
    kind: Kind,
    big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Float,
    Signed,
    Unsigned,
}

impl Number {
    fn new(datatype: &Datatype, offset: usize) -> Option<Self> {
        let (bytes, kind, order) = match *datatype {
            Datatype::FloatingPoint { size: size @ (4 | 8), byte_order } => (size, Kind::Float, byte_order),
            Datatype::FixedPoint { size: size @ (1 | 2 | 4 | 8), signed, byte_order } => {
                (size, if signed { Kind::Signed } else { Kind::Unsigned }, byte_order)
            }
            // h5py stores NumPy's booleans so.
            Datatype::Enum { ref base, .. } => return Self::new(base, offset),
            _ => return None,
        };
        Some(Self { offset, bytes: bytes.into(), kind, big_endian: order == ByteOrder::BigEndian })
    }

    fn is_native_f64_at(self, offset: usize) -> bool {
        self == Self { offset, bytes: 8, kind: Kind::Float, big_endian: cfg!(target_endian = "big") }
    }

    #[inline]
    fn read(self, element: &[u8]) -> f64 {
        let from = &element[self.offset..];
        let little = match self.bytes {
            8 => widen::<8>(from),
            4 => widen::<4>(from),
            2 => widen::<2>(from),
            _ => widen::<1>(from),
        };
        let unused = 64 - 8 * self.bytes;
        let bits = if self.big_endian { little.swap_bytes() >> unused } else { little };
        match self.kind {
            Kind::Float if self.bytes == 8 => f64::from_bits(bits),
            Kind::Float => f32::from_bits(bits as u32).into(),
            Kind::Signed => ((bits << unused).cast_signed() >> unused) as f64,
            Kind::Unsigned => bits as f64,
        }
    }
}

fn widen<const BYTES: usize>(from: &[u8]) -> u64 {
    let mut word = [0; 8];
    word[..BYTES].copy_from_slice(&from[..BYTES]);
    u64::from_le_bytes(word)
}

/// How a real or complex number is stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    real: Number,
    imaginary: Option<Number>,
}

impl Element {
    /// `None` for anything but integers, f32, f64 and complex numbers of those.
    pub(super) fn new(datatype: &Datatype) -> Option<Self> {
        let Datatype::Compound { size, fields } = datatype else {
            return Some(Self { real: Number::new(datatype, 0)?, imaginary: None });
        };
        let part = |names: [&str; 3]| {
            let field = fields.iter().find(|field| names.contains(&field.name.to_lowercase().as_str()))?;
            Number::new(&field.datatype, field.byte_offset as usize)
        };
        let (real, imaginary) = (part(["r", "re", "real"])?, part(["i", "im", "imag"])?);
        let offsets = [real.offset, imaginary.offset];
        let packed = real.bytes == imaginary.bytes
            && *size as usize == 2 * real.bytes
            && offsets.contains(&0)
            && offsets.contains(&real.bytes);
        packed.then_some(Self { real, imaginary: Some(imaginary) })
    }

    pub(super) fn bytes(self) -> usize {
        self.real.bytes + self.imaginary.map_or(0, |part| part.bytes)
    }

    pub(super) fn is_complex(self) -> bool {
        self.imaginary.is_some()
    }

    pub(super) fn is_single_precision(self) -> bool {
        self.real.kind == Kind::Float && self.real.bytes == 4
    }

    /// Whether the stored bytes are those of a `T` in memory.
    pub(super) fn is_native<T: Value>(self) -> bool {
        self.bytes() == size_of::<T>()
            && self.real.is_native_f64_at(0)
            && self.imaginary.is_none_or(|part| part.is_native_f64_at(8))
    }
}

/// What an element can be read as.
pub(super) trait Value: bytemuck::Pod + Default {
    fn read(element: Element, bytes: &[u8]) -> Self;
}

impl Value for f64 {
    #[inline]
    fn read(element: Element, bytes: &[u8]) -> Self {
        element.real.read(bytes)
    }
}

impl Value for Complex64 {
    #[inline]
    fn read(element: Element, bytes: &[u8]) -> Self {
        Self::new(element.real.read(bytes), element.imaginary.map_or(0.0, |part| part.read(bytes)))
    }
}

/// An element just as stored, so that the library copies bytes and converts nothing.
#[derive(Clone)]
#[repr(transparent)]
pub(super) struct Stored<const BYTES: usize>(pub(super) [u8; BYTES]);

impl<const BYTES: usize> H5Type for Stored<BYTES> {
    fn hdf5_type() -> Datatype {
        Datatype::Opaque { size: BYTES as u32, tag: String::new() }
    }

    fn from_bytes(bytes: &[u8], _: &Datatype) -> hdf5_reader::error::Result<Self> {
        let wrong_size = |_| hdf5_reader::error::Error::InvalidData("an element has the wrong size".into());
        bytes.try_into().map(Self).map_err(wrong_size)
    }

    fn element_size(_: &Datatype) -> usize {
        BYTES
    }

    fn native_copy_compatible(datatype: &Datatype) -> bool {
        Element::new(datatype).is_some_and(|element| element.bytes() == BYTES)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_each_width_sign_and_byte_order_are_read() {
        let read = |datatype, bytes: &[u8]| f64::read(Element::new(&datatype).unwrap(), bytes);
        let (big, little) = (ByteOrder::BigEndian, ByteOrder::LittleEndian);
        let integer = |size, signed, byte_order| Datatype::FixedPoint { size, signed, byte_order };
        let float = |size, byte_order| Datatype::FloatingPoint { size, byte_order };
        assert_eq!(read(integer(1, true, little), &[0xfe]), -2.0);
        assert_eq!(read(integer(2, true, big), &(-300_i16).to_be_bytes()), -300.0);
        assert_eq!(read(integer(4, false, big), &4_000_000_000_u32.to_be_bytes()), 4e9);
        assert_eq!(read(integer(8, true, little), &(-5_i64).to_le_bytes()), -5.0);
        assert_eq!(read(float(4, big), &1.5_f32.to_be_bytes()), 1.5);
        assert_eq!(read(float(8, big), &1e-48_f64.to_be_bytes()), 1e-48);
    }
}
