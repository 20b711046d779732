//! The JavaScript interface.
//!
//! It is built twice. The core module makes maps, and is all that a first visit downloads. The full one, with the
//! features `hdf5` and `fits`, adds the readers, the example and the fits; the npm package ships it.
//! Values come in as JSON, which is checked just as a link is, and go out as the objects of [`shapes`].

mod analysis;
mod browser;
#[cfg(all(feature = "hdf5", feature = "fits"))]
mod checksum;
#[cfg(all(feature = "hdf5", feature = "fits"))]
mod files;
#[cfg(all(feature = "hdf5", feature = "fits"))]
mod outcomes;
mod shapes;
mod summaries;
