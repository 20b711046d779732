//! The fits beyond the eigenmode map, which are made as the maps go by.

mod components;
#[cfg(feature = "fits")]
mod fits_cards;
mod nonnegative;
#[cfg(feature = "pictures")]
mod pictures;
mod results;
mod run;
mod slopes;
#[cfg(feature = "cli")]
mod tables;

pub use results::{Component, MapFit, SkyFitReport, SkyFitSummary};
pub(crate) use slopes::run;
#[cfg(feature = "cli")]
pub(super) use tables::sky_fit_tables;
