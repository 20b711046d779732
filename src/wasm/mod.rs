//! The JavaScript interface.
//!
//! It is built three times. The story module, of the feature `wasm-story`, has the signals of the page's first
//! scenes, and is all that a first visit downloads. The core module, of `wasm`, makes maps. The full one, with
//! `hdf5` and `fits` too, adds the readers, the example and the fits; the npm package ships it.
//! Jobs come in as JSON, which is checked just as a link is, and results go out as the objects of `shapes`.

#[cfg(feature = "wasm")]
mod analysis;
#[cfg(feature = "wasm")]
mod browser;
#[cfg(all(feature = "wasm", feature = "hdf5", feature = "fits"))]
mod checksum;
#[cfg(all(feature = "wasm", feature = "hdf5", feature = "fits"))]
mod files;
#[cfg(all(feature = "wasm", feature = "hdf5", feature = "fits"))]
mod outcomes;
mod panics;
#[cfg(feature = "wasm")]
mod shapes;
#[cfg(feature = "wasm-story")]
mod story;
#[cfg(feature = "wasm")]
mod summaries;
