//! Bytes to values and back.

pub mod digest;
#[cfg(feature = "fits")]
pub mod fits;
#[cfg(feature = "hdf5")]
pub mod hdf5;
pub mod inputs;
#[cfg(feature = "pictures")]
pub mod picture;
mod source;
pub mod table;
pub mod text;

pub use source::ReadAt;
