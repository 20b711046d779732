//! The JavaScript interface.
//!
//! The page loads two modules: one that analyses digests, and, only when it is needed, one with the readers.
//! Values come in as JSON, which is checked just as a link is, and go out as the objects of [`shapes`].

// The readers' module leaves out the analysis, which would double its size. Natively both are checked.
#[cfg(not(all(target_arch = "wasm32", feature = "hdf5")))]
mod analysis;
mod browser;
#[cfg(all(feature = "hdf5", feature = "fits"))]
mod files;
mod shapes;
mod summaries;
