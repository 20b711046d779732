//! Zero suppression: blocks of differences, each with as few bits as its largest needs.
//!
//! The bits fill words of the samples' size from the lowest up. The first 16 give the length of a block. A block
//! starts with n − 1, and then has n bits for each difference plus 2ⁿ⁻¹ − 1. If n is 1, all are zero and take no bits.

use std::ops::Range;

use super::structure::{ByteOrder, damaged};
use crate::Result;
use crate::formats::strain::Window;

const BLOCK_LENGTH_BITS: u32 = 16;

/// A place in the stream of bits.
#[derive(Clone, Default)]
pub(super) struct ZeroSuppression {
    /// Bits that were read from the file and not yet used, and their number.
    spare: (u128, u32),
    /// Zero until it has been read.
    block_length: u64,
    left_in_block: u64,
    /// The bits of each difference in this block.
    width: u32,
}

impl ZeroSuppression {
    /// Fills `out` with little-endian differences of `BYTES` bytes from the start of `packed`, which it moves on.
    pub(super) fn fill<const BYTES: usize>(
        &mut self,
        file: &mut Window,
        (packed, order): (&mut Range<u64>, ByteOrder),
        out: &mut [[u8; BYTES]],
    ) -> Result<()> {
        // At worst each difference is a block of its own.
        let bytes = file.first(packed.clone(), (out.len() + 2) * (BYTES + 1))?;
        let mut bits = Bits::<BYTES> { rest: bytes, order, spare: self.spare };
        if self.block_length == 0 {
            self.block_length = bits.take(BLOCK_LENGTH_BITS)?;
            if self.block_length == 0 {
                return Err(damaged("its compressed samples come in blocks of none"));
            }
        }
        for difference in out {
            if self.left_in_block == 0 {
                self.width = match bits.take((8 * BYTES).ilog2())? {
                    0 => 0,
                    less_one => less_one as u32 + 1,
                };
                self.left_in_block = self.block_length;
            }
            self.left_in_block -= 1;
            let value = bits.take(self.width)?.wrapping_sub(lowest(self.width) >> 1);
            difference.copy_from_slice(&value.to_le_bytes()[..BYTES]);
        }
        packed.start += (bytes.len() - bits.rest.len()) as u64;
        self.spare = bits.spare;
        Ok(())
    }
}

/// A word with its lowest `count` bits set.
fn lowest(count: u32) -> u64 {
    ((1_u128 << count) - 1) as u64
}

struct Bits<'a, const BYTES: usize> {
    rest: &'a [u8],
    order: ByteOrder,
    spare: (u128, u32),
}

impl<const BYTES: usize> Bits<'_, BYTES> {
    /// The next `count` bits, which are no more than a word has.
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        let (mut bits, mut held) = self.spare;
        if held < count {
            let (word, length) = self.word();
            (bits, held) = (bits | u128::from(word) << held, held + length);
        }
        if held < count {
            return Err(damaged("its compressed samples break off"));
        }
        self.spare = (bits >> count, held - count);
        Ok(bits as u64 & lowest(count))
    }

    /// The next word and the number of its bits. A little-endian stream may end within its last word.
    #[inline]
    fn word(&mut self) -> (u64, u32) {
        let mut word = [0; 8];
        let length = if let Some((whole, rest)) = self.rest.split_first_chunk::<BYTES>() {
            self.rest = rest;
            word[..BYTES].copy_from_slice(whole);
            if self.order == ByteOrder::Big {
                word[..BYTES].reverse();
            }
            BYTES
        } else if self.order == ByteOrder::Little {
            let part = std::mem::take(&mut self.rest);
            word[..part.len()].copy_from_slice(part);
            part.len()
        } else {
            0
        };
        (u64::from_le_bytes(word), 8 * length as u32)
    }
}
