//! HEALPix maps in FITS files.

mod choice;
mod column;
mod frame;
mod gather;
mod header;
mod map;
mod read;
mod write;

pub use map::{FitsMap, PixelOrder};
pub use read::{read_sky_map, read_sky_map_in};
pub use write::{CardValue, MapTable};

/// HEALPix's mark for a pixel with no value.
const UNSEEN: f64 = -1.6375e30;
/// Headers and data are padded to a whole number of blocks of this many bytes.
const BLOCK: usize = 2880;
/// The bytes of one card of a header.
const CARD: usize = 80;

#[cfg(test)]
mod tests;
