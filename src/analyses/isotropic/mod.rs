//! Ω of measured spectra, for power laws.

#[cfg(feature = "pictures")]
mod pictures;
#[cfg(feature = "cli")]
mod presentation;
mod report;
mod run;

pub use report::{IsotropicFit, IsotropicReport};
pub(crate) use run::{own_settings, run};
