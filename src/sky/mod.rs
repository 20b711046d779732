//! Pixels, directions, coordinate frames and maps.

mod direction;
mod map;
mod pixels;

pub use direction::{Direction, Frame};
pub use map::SkyMap;
pub use pixels::Nside;
