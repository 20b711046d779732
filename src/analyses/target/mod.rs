//! The search of a few directions for narrow lines.

#[cfg(feature = "pictures")]
mod pictures;
#[cfg(feature = "cli")]
mod presentation;
mod run;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use run::{radiometer, run};
