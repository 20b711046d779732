//! Maximum-likelihood maps of the gravitational-wave background, by the method of arXiv:2211.10010.

mod error;
mod parallel;
mod progress;
mod random;
#[cfg(test)]
mod testing;
#[cfg(test)]
#[path = "wasm/typescript.rs"]
mod typescript;
#[cfg(feature = "wasm")]
mod wasm;

pub mod data;
pub mod detector;
pub mod estimate;
pub mod formats;
pub mod job;
pub mod mapping;
pub mod simulate;
pub mod sky;

pub use error::{Error, Result};
pub use progress::{Progress, Stage};
