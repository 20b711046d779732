//! What the search for data sets needs of the HDF5 reader, which a build may lack.

use std::sync::Arc;

use crate::Result;
use crate::data::{FoldedData, FoldedSettings};
use crate::formats::ReadAt;
#[cfg(feature = "hdf5")]
use crate::formats::hdf5::FoldedFile;

/// What a folded file says of itself.
pub(super) struct FoldedFacts {
    pub(super) gps_times: Vec<f64>,
    pub(super) spans_gps: Vec<[f64; 2]>,
    pub(super) bins: usize,
    pub(super) stored_settings: Option<FoldedSettings>,
    pub(super) simulated: bool,
    pub(super) null_run: bool,
    pub(super) description: Option<String>,
}

#[cfg(feature = "hdf5")]
pub(super) fn facts(source: Arc<dyn ReadAt>) -> Result<FoldedFacts> {
    let file = FoldedFile::open(source)?;
    let spans_gps = file.spans_gps()?.unwrap_or_default();
    let FoldedFile { gps_times, bins, stored_settings, simulated, time_shift_s, description, .. } = file;
    let null_run = time_shift_s != 0.0;
    Ok(FoldedFacts { gps_times, spans_gps, bins, stored_settings, simulated, null_run, description })
}

#[cfg(feature = "hdf5")]
pub(super) fn open(source: Arc<dyn ReadAt>, settings: FoldedSettings) -> Result<Box<dyn FoldedData>> {
    Ok(Box::new(FoldedFile::open(source)?.with_settings(settings)?))
}

#[cfg(not(feature = "hdf5"))]
pub(super) fn facts(_: Arc<dyn ReadAt>) -> Result<FoldedFacts> {
    Err(no_reader())
}

#[cfg(not(feature = "hdf5"))]
pub(super) fn open(_: Arc<dyn ReadAt>, _: FoldedSettings) -> Result<Box<dyn FoldedData>> {
    Err(no_reader())
}

#[cfg(not(feature = "hdf5"))]
fn no_reader() -> crate::Error {
    crate::Error::Data("this build of skyhum reads digests only; HDF5 needs the feature `hdf5`".into())
}
