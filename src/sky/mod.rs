//! Pixels, directions, coordinate frames and maps.

mod direction;
mod harmonics;
mod map;
#[cfg(feature = "fits")]
mod nested;
mod pixels;

pub use direction::{Direction, Frame};
pub(crate) use harmonics::{harmonics_of_degree, real_harmonics};
pub use map::SkyMap;
#[cfg(feature = "fits")]
pub(crate) use nested::nested_from_ring;
pub use pixels::Nside;
