//! Text as people save it, and `framesets.ini`.

mod decode;
mod framesets;
mod ini;

pub use decode::{decode, read};
pub use framesets::{FRAMESETS_FILE, Frameset, folded_file_name, read_framesets, write_framesets};
#[cfg(feature = "hdf5")]
pub(crate) use ini::read_number;
