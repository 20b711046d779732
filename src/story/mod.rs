//! Signals in time, and what a pair of detectors makes of them: the physics of the page's opening story.
//!
//! Each file is one scene. Signals have a mean square near 1, and no unit.

pub(crate) mod bearing;
pub(crate) mod chirp;
pub(crate) mod hum;
pub(crate) mod listening;
pub(crate) mod merger;
pub(crate) mod rings;
pub(crate) mod sound;
