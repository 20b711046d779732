//! The spectra that pygwb writes, as `.npz` or HDF5.

#[cfg(feature = "hdf5")]
mod conventions;
#[cfg(feature = "hdf5")]
mod npz;
mod settings;
#[cfg(feature = "hdf5")]
mod spectrum;
#[cfg(feature = "hdf5")]
mod stored;

pub use settings::PygwbSettings;
#[cfg(feature = "hdf5")]
pub(crate) use spectrum::{estimate_beside, read_spectrum};
#[cfg(feature = "hdf5")]
pub(crate) use stored::{array_names, holds_spectrum};
#[cfg(all(test, feature = "hdf5"))]
mod tests;
