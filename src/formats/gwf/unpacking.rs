//! From a vector's bytes to its samples.

use std::ops::Range;

use super::structure::{ByteOrder, damaged};
use super::vector::{Compression, Number, Packing, Vector};
use super::zero_suppression::ZeroSuppression;
use crate::Result;
use crate::formats::strain::{Inflater, Window};

#[derive(Clone)]
enum Codec {
    Plain,
    Zlib(Inflater),
    ZeroSuppression(ZeroSuppression),
}

/// A place in a vector.
#[derive(Clone)]
pub(super) struct Unpacker {
    packing: Packing,
    codec: Codec,
    /// The bytes that are still to be read.
    packed: Range<u64>,
    samples_left: u64,
    /// The last sample's bits, to which the next difference is added.
    sum: u64,
}

impl Unpacker {
    /// The vector must have been compared with its checksum.
    pub(super) fn new(vector: &Vector) -> Result<Self> {
        let packing = vector.packing()?;
        let codec = match packing.compression {
            Compression::None => Codec::Plain,
            Compression::Zlib | Compression::ZlibOfDifferences => Codec::Zlib(Inflater::zlib()),
            Compression::ZeroSuppression => Codec::ZeroSuppression(ZeroSuppression::default()),
        };
        Ok(Self { packing, codec, packed: vector.packed.clone(), samples_left: vector.samples, sum: 0 })
    }

    pub(super) fn samples_left(&self) -> u64 {
        self.samples_left
    }

    /// Passes over `count` samples if they are not compressed. Returns how many it passed.
    pub(super) fn skip(&mut self, count: u64) -> u64 {
        let count = if matches!(self.codec, Codec::Plain) { count } else { 0 };
        self.packed.start += count * self.packing.number.bytes() as u64;
        self.samples_left -= count;
        count
    }

    /// Appends the next `count` samples, which the vector has.
    pub(super) fn unpack(&mut self, file: &mut Window, count: usize, values: &mut Vec<f64>) -> Result<()> {
        macro_rules! append {
            ($number:ty) => {{
                let words = self.words(file, count)?.into_iter();
                values.extend(words.map(|word| <$number>::from_le_bytes(word) as f64))
            }};
        }
        match self.packing.number {
            Number::I8 => append!(i8),
            Number::I16 => append!(i16),
            Number::I32 => append!(i32),
            Number::I64 => append!(i64),
            Number::U8 => append!(u8),
            Number::U16 => append!(u16),
            Number::U32 => append!(u32),
            Number::U64 => append!(u64),
            Number::F32 => append!(f32),
            Number::F64 => append!(f64),
        }
        Ok(())
    }

    /// The next `count` samples, as little-endian words.
    fn words<const BYTES: usize>(&mut self, file: &mut Window, count: usize) -> Result<Vec<[u8; BYTES]>> {
        let Packing { compression, order, .. } = self.packing;
        let mut words = vec![[0; BYTES]; count];
        self.samples_left -= count as u64;
        match &mut self.codec {
            Codec::Plain => {
                words.as_flattened_mut().copy_from_slice(file.exactly(self.packed.start, count * BYTES)?);
                self.packed.start += (count * BYTES) as u64;
            }
            Codec::Zlib(inflater) => {
                if inflater.fill(file, &mut self.packed, words.as_flattened_mut())? < count * BYTES {
                    return Err(damaged("a channel has fewer samples than it says"));
                }
                // Going on to the end also compares zlib's own checksum.
                if self.samples_left == 0 && inflater.fill(file, &mut self.packed, &mut [0])? > 0 {
                    return Err(damaged("a channel has more samples than it says"));
                }
            }
            Codec::ZeroSuppression(bits) => bits.fill(file, (&mut self.packed, order), &mut words)?,
        }
        if order == ByteOrder::Big && compression != Compression::ZeroSuppression {
            words.iter_mut().for_each(|word| word.reverse());
        }
        if matches!(compression, Compression::ZlibOfDifferences | Compression::ZeroSuppression) {
            self.add_up(&mut words);
        }
        Ok(words)
    }

    /// Turns differences into samples. Those of floating-point numbers are the differences of their bits.
    fn add_up<const BYTES: usize>(&mut self, words: &mut [[u8; BYTES]]) {
        for word in words {
            let mut difference = [0; 8];
            difference[..BYTES].copy_from_slice(word);
            self.sum = self.sum.wrapping_add(u64::from_le_bytes(difference));
            word.copy_from_slice(&self.sum.to_le_bytes()[..BYTES]);
        }
    }
}
