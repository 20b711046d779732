//! Bytes to values and back.
//!
//! [`inputs::find_data_sets`] turns the paths that a person names into data to map. Every reader takes its bytes
//! from a [`ReadAt`], which a file and a `Vec<u8>` both are.

pub mod digest;
#[cfg(feature = "fits")]
pub mod fits;
#[cfg(feature = "hdf5")]
mod gwf;
#[cfg(feature = "hdf5")]
pub(crate) mod hdf5;
pub mod inputs;
mod npy;
#[cfg(feature = "pictures")]
#[doc(hidden)]
pub mod picture;
pub(crate) mod pygwb;
mod source;
#[cfg(feature = "hdf5")]
pub(crate) mod strain;
mod stream;
pub mod table;
pub mod text;
#[cfg(feature = "hdf5")]
mod text_strain;

pub use source::ReadAt;
