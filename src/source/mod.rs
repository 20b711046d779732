//! From a job and its files to the data that an analysis takes.
//!
//! The job that was given is left as it is. Each function here records what it found in a copy, which the results
//! carry: the data's hashes, the edges of the bands, and every default spelled out.

mod banded;
mod digests;
mod edges;
#[cfg(feature = "hdf5")]
mod folded;
mod load;
mod locate;
mod notes;
#[cfg(feature = "cli")]
mod rehearsal;
mod resolved;
#[cfg(feature = "hdf5")]
mod simulated_files;
mod simulation;
mod spectra;
mod spectrum_input;

#[cfg(feature = "hdf5")]
pub(crate) use banded::observe_sets;
#[cfg(feature = "wasm")]
pub(crate) use banded::observe_with;
pub(crate) use banded::{BandedData, LastSimulation, observe, observe_in_bands};
#[cfg(feature = "hdf5")]
pub(crate) use folded::read_folded;
pub use load::{Loaded, digest_plan};
pub(crate) use load::{check_data, load};
pub(crate) use locate::{locate, locate_spectra};
#[cfg(feature = "cli")]
pub(crate) use rehearsal::{band_edges, check_given, rehearse};
pub use resolved::Given;
pub(crate) use resolved::Resolved;
#[cfg(feature = "hdf5")]
pub use simulated_files::SimulatedFiles;
pub(crate) use simulation::{SimulatedNetwork, simulated_network};
pub(crate) use spectra::{Combined, combine_spectra};
pub use spectrum_input::SpectrumInput;
