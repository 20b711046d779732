//! From maps to numbers: Ω and its limits, the significance of peaks, multipoles and frequency bands.

mod anisotropy;
mod bands;
mod declination;
pub mod forecast;
pub(crate) mod isotropic;
mod large_scales;
pub(crate) mod map;
mod monopole;
mod multipoles;
pub mod narrowband;
mod normal;
mod omega;
mod release_check;
mod significance;
pub(crate) mod sky_fit;
pub mod spectral_fit;

pub use anisotropy::Anisotropy;
pub(crate) use anisotropy::SkyPower;
pub(crate) use bands::{MAX_BANDS, adaptive_edges, band_nside};
pub use declination::{DeclinationPeak, SkyByDeclination};
pub(crate) use monopole::Monopoles;
pub(crate) use multipoles::HarmonicFit;
pub use multipoles::{Multipole, Multipoles, RootPower};
pub(crate) use omega::{DETECTION_SIGMAS, power_per_omega};
pub use omega::{Limits, OmegaEstimate};
pub(crate) use release_check::release_check;
pub(crate) use significance::NoisePeaks;
pub use significance::Peak;

/// The ends of `steps` equal steps of ln f.
pub(crate) fn log_steps([low_hz, high_hz]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| low_hz * (high_hz / low_hz).powf(step as f64 / steps as f64))
}
