//! `skyhum::mapping`.

use std::fmt::{Debug, Display};
use std::io::Write;
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::Result;
use skyhum::mapping::{FisherMatrix, Threshold, ThresholdTrial};
use skyhum::sky::{Nside, SkyMap};

use super::Plain;

const _: fn(&FisherMatrix, &mut dyn Write) -> Result<()> = FisherMatrix::write_npy;
const _: fn(&FisherMatrix) -> Nside = FisherMatrix::nside;
const _: fn(&FisherMatrix, usize) -> SkyMap = FisherMatrix::row;
implements! { FisherMatrix: Clone + Debug + Send + Sync }

variants! { Threshold { Paper } }
const _: fn(f64) -> Threshold = Threshold::Fixed;
const _: fn(f64) -> Threshold = Threshold::Auto;
implements! { Threshold: Plain + Copy + Serialize + DeserializeOwned + Default + FromStr + Display }

fields! { ThresholdTrial { threshold: f64, modes_kept: usize, residual: f64 } }
implements! { ThresholdTrial: Plain + Copy + Serialize + DeserializeOwned }
