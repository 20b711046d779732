//! Simulated skies, spectra and observations.

mod expected;
#[cfg(feature = "hdf5")]
mod folded;
mod observing;
mod sky;
mod spectrum;

#[cfg(feature = "hdf5")]
pub(crate) use folded::SimulatedFolded;
pub(crate) use observing::SimulatedPair;
pub(crate) use sky::Pattern;
pub use sky::{PointSource, Sky};
pub use spectrum::Spectrum;
pub(crate) use spectrum::check_alpha;
