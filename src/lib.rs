//! Maximum-likelihood maps of the gravitational-wave background, from the cross-correlation of detector pairs, by
//! the method of [arXiv:2211.10010](https://arxiv.org/abs/2211.10010).
//!
//! A [`Job`](job::Job) says all that decides a result, and running it gives a [`Report`](job::Report). This maps
//! the two seconds of LIGO data that hold GW150914:
//!
//! ```
//! use skyhum::Progress;
//! use skyhum::job::{Job, Layer};
//!
//! let job = Job::from_toml(r#"
//!     example = "gw150914"
//!     alphas = ["2/3"]
//!     nside = 4
//! "#)?;
//! let report = job.run(&[], Progress::NONE)?;
//!
//! let map = &report.maps[0];
//! assert!(map.summary.peaks.radiometer.snr > 5.0);
//! assert_eq!(map.layer(Layer::Clean).map(|clean| clean.values().len()), Some(192));
//! # Ok::<(), skyhum::Error>(())
//! ```
//!
//! Maps are HEALPix, in RING order and equatorial coordinates, and power is in strain² Hz⁻¹ sr⁻¹.
//!
//! # Your own data
//!
//! Folded files and digests are found as the program finds them, and each is read once:
//!
//! ```no_run
//! use skyhum::formats::inputs::{Disk, find_data_sets};
//! use skyhum::{Progress, job::Job};
//!
//! let loaded = Job::default().load(&find_data_sets(&Disk, &["folded-data"])?, Progress::NONE)?;
//! let report = loaded.job.run(&loaded.digests, Progress::NONE)?;
//! println!("{}", report.summary_json()?);
//! # Ok::<(), skyhum::Error>(())
//! ```
//!
//! | To | Start at |
//! | --- | --- |
//! | Simulate a sky | [`job`], [`job::Simulation`] |
//! | Try many thresholds, skies or seeds on one Fisher matrix | [`job::Analysis`], and `examples/thresholds.rs` |
//! | Map your own arrays, a step at a time | [`mapping`], and `examples/own_arrays.rs` |
//! | Write FITS files and show progress | `examples/map_files.rs` |
//! | Find point sources, or fit templates, components or one sky for all bands | [`job::sky_fit`] |
//! | Fit models of the spectrum | [`job::fit`]; [`job::isotropic`] for Ω of published spectra |
//! | Search one direction for narrow lines | [`job::target`] |
//! | Forecast what a network will see | [`job::forecast`] |
//! | Fold strain | `job::fold` |
//! | Share a job | [`job::Link`], [`Job::to_toml`](job::Job::to_toml) |
//!
//! # Progress and errors
//!
//! The library does not print, exit, read the clock or open a socket. Bad input is an [`Error`] whose message can
//! be shown as it is. Long work reports to a [`Progress`], which can stop it:
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use skyhum::job::{Job, Simulation};
//! use skyhum::{Error, Progress};
//!
//! let mut job = Job::default();
//! job.simulation = Some(Simulation::new("O3:HL"));
//! let outcome = job.run(&[], Progress::new(&|_stage, _share| ControlFlow::Break(())));
//! assert!(matches!(outcome, Err(Error::Cancelled)));
//! ```
//!
//! # Features
//!
//! The default feature builds the `skyhum` program. A library user turns it off with `default-features = false`,
//! and takes any of these:
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `parallel` | Threads, from rayon's current pool |
//! | `hdf5` | Folded files, strain and pygwb's spectra. Without it only digests open |
//! | `fits` | Reading and writing FITS maps |
//! | `pictures` | PNG maps and plots |
//!
//! Without optimisation an eigenproblem takes minutes, so build with `--release`.
//!
//! # Stability
//!
//! Settings and results gain fields, so make a setting with `default()` or `new()` and then change its fields. A
//! job file, link or digest opens in every later version and gives the same numbers. Items that are hidden from
//! these pages serve the program, and may change in any version.

mod analyses;
mod error;
mod number;
mod output;
mod parallel;
mod progress;
mod random;
mod source;
mod spec;
#[cfg(any(test, feature = "wasm-story"))]
#[cfg_attr(not(feature = "wasm-story"), allow(dead_code, reason = "only the page uses all of it"))]
mod story;
#[cfg(test)]
mod testing;
#[cfg(test)]
#[path = "wasm/typescript.rs"]
mod typescript;
#[cfg(any(feature = "wasm", feature = "wasm-story"))]
mod wasm;
mod wording;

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
