//! Sky maps and plots as PNG pictures.
//!
//! Labels are plain text. Unicode's superscripts, as in `Hz⁻¹`, are set as true exponents.

mod axis;
mod canvas;
mod mollweide;
mod plot;
mod series;
mod sky;
mod text;

pub use axis::Axis;
pub use plot::Plot;
pub use series::Series;
pub use sky::SkyPicture;
pub use text::scientific;

#[cfg(test)]
mod tests;
