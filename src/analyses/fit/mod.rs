//! Models of the spectrum Ω(f).

#[cfg(feature = "pictures")]
mod pictures;
#[cfg(feature = "cli")]
mod presentation;
mod run;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use run::{of_observed, of_spectra};
