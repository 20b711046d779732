//! Text as people save it, and `framesets.ini`.

mod decode;

pub use decode::{decode, read};
