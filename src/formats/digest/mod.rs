//! The `.skyhum` file, which `docs/formats.md` specifies.

mod header;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::read_digest;
pub use write::write_digest;

/// The ending of a digest's file name.
pub const EXTENSION: &str = "skyhum";
/// Like PNG's and HDF5's, it does not survive a transfer as text.
pub(crate) const MAGIC: &[u8; 8] = b"\x89SKYHUM\n";
const VERSION: u32 = 1;
/// The magic number, the version, the header's length and the file's.
const PREFIX_BYTES: usize = 24;
const CHECKSUM_BYTES: usize = blake3::OUT_LEN;
