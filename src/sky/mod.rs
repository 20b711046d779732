//! Pixels, directions, coordinate frames and maps.

mod direction;
mod harmonics;
mod map;
mod pixels;

pub use direction::{Direction, Frame};
pub(crate) use harmonics::{harmonics_of_degree, real_harmonics};
pub use map::SkyMap;
pub use pixels::Nside;
