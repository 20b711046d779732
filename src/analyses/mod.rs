//! A folder for each analysis: a function from resolved data to results, and those results as files and as a table.

pub(crate) mod fit;
#[cfg(feature = "hdf5")]
pub(crate) mod fold;
pub(crate) mod forecast;
pub(crate) mod isotropic;
pub(crate) mod maps;
pub(crate) mod sky_fit;
#[cfg(feature = "hdf5")]
pub(crate) mod target;
