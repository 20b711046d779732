//! `skyhum::simulate`.

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::detector::sensitivity::Curve;
use skyhum::simulate::{PointSource, Sky, Spectrum};
use skyhum::sky::{Nside, SkyMap};

use super::Plain;

fields! { PointSource { ra: f64, dec: f64, weight: f64 } }
const _: fn(f64, f64) -> PointSource = PointSource::new;
implements! { PointSource: Plain + Copy + Serialize + DeserializeOwned }

variants! { Sky { None, Monopole, Plane } }
const _: fn(usize) -> Sky = |l_max| Sky::Field { l_max };
const _: fn(usize) -> Sky = |count| Sky::Points { count };
const _: fn(Vec<PointSource>) -> Sky = |sources| Sky::Sources { sources };
const _: fn(f64, f64) -> Sky = |ra, dec| Sky::Dipole { ra, dec };
const _: fn(Nside, Vec<f64>) -> Sky = |nside, values| Sky::Pixels { nside, values };
const _: u32 = Sky::MAX_NSIDE;
const _: fn(&SkyMap, Nside) -> Sky = Sky::from_map;
implements! { Sky: Plain + Serialize + DeserializeOwned }

variants! { Spectrum { CompactBinaries } }
const _: fn(f64) -> Spectrum = |alpha| Spectrum::PowerLaw { alpha };
const _: fn(f64, f64, f64) -> Spectrum =
    |alpha, break_hz, alpha_above| Spectrum::Broken { alpha, break_hz, alpha_above };
const _: fn(Curve) -> Spectrum = |points| Spectrum::Table { points };
const _: fn(&Spectrum, f64, f64) -> f64 = Spectrum::relative;
implements! { Spectrum: Plain + Serialize + DeserializeOwned }
