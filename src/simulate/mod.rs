//! Simulated skies, spectra and observations.

mod drawn;
mod expected;
#[cfg(feature = "hdf5")]
mod folded;
mod observations;
mod observing;
mod sampled;
mod sky;
mod spectrum;
pub(crate) mod spelling;

pub(crate) use drawn::DrawnSky;
pub(crate) use expected::expected_csd;
#[cfg(feature = "hdf5")]
pub(crate) use folded::SimulatedFolded;
pub(crate) use observations::Observations;
pub(crate) use observing::SimulatedPair;
pub(crate) use sky::{Pattern, check_position};
pub use sky::{PointSource, Sky};
#[cfg(all(test, feature = "hdf5", feature = "fits"))]
pub(crate) use spectrum::BINARIES_OMEGA_AT_25_HZ;
pub use spectrum::Spectrum;
pub(crate) use spelling::{check_alpha, number_or_fraction};
