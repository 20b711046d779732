//! `skyhum::sky`.

use std::fmt::Display;
use std::ops::Index;

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::Result;
use skyhum::sky::{Direction, Frame, Nside, SkyMap};

use super::Plain;

const _: fn(Frame, f64, f64) -> Direction = Direction::from_degrees;
const _: fn(Direction, Frame) -> (f64, f64) = Direction::to_degrees;
implements! { Direction: Plain + Copy }

variants! { Frame { Equatorial, Galactic } }
implements! { Frame: Plain + Copy + Eq + Serialize + DeserializeOwned }

const _: fn(Nside, Vec<f64>) -> Result<SkyMap> = SkyMap::new;
const _: fn(&SkyMap) -> Nside = SkyMap::nside;
const _: fn(&SkyMap) -> &[f64] = SkyMap::values;
const _: fn(&SkyMap, Direction) -> f64 = SkyMap::at;
const _: fn(&SkyMap, Nside) -> SkyMap = SkyMap::resampled;
const _: fn(&SkyMap) -> (usize, f64) = SkyMap::peak;
implements! { SkyMap: Plain + Index<usize, Output = f64> }

const _: Nside = Nside::MAX;
const _: Nside = Nside::PAPER;
const _: fn(u32) -> Result<Nside> = Nside::new;
const _: fn(Nside) -> u32 = Nside::get;
const _: fn(Nside) -> usize = Nside::pixels;
const _: fn(Nside) -> f64 = Nside::pixel_area;
const _: fn(Nside, Direction) -> usize = Nside::pixel_at;
const _: fn(Nside, usize) -> Direction = Nside::centre;
implements! {
    Nside: Plain + Copy + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + TryFrom<u32> + Display
}
