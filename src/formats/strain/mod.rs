//! What the readers of strain share: the choice of channels, GWOSC's masks, and reading packed samples at any place.

mod choice;
mod inflater;
mod quality;
mod seeking;
mod series;
#[cfg(test)]
pub(super) mod testing;
mod window;

pub(crate) use choice::left_out_note;
pub(super) use choice::{choose, detector_named, is_candidate};
pub(super) use inflater::Inflater;
pub(super) use quality::{MAX_MASK_VALUES, Mask, merged, vetoes};
pub(super) use seeking::{Decoder, Streamed};
pub(crate) use series::{FileStrain, RecentFiles, Samples, Series};
pub(super) use window::Window;
