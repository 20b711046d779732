//! `skyhum::detector`.

use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::Result;
use skyhum::detector::sensitivity::{
    Curve, DutyCycle, Network, NoiseCurve, NotchList, PairSensitivity, Segments,
};
use skyhum::detector::{Detector, Pair};

use super::Plain;

const _: fn(Vec<[f64; 2]>) -> Result<Curve> = Curve::new;
const _: fn(&Curve) -> &[[f64; 2]] = Curve::points;
const _: fn(&Curve) -> [f64; 2] = Curve::band_hz;
const _: fn(&Curve, f64) -> f64 = Curve::at;
const _: fn(&Curve) -> Curve = Curve::compact;
implements! { Curve: Plain + Serialize + DeserializeOwned + TryFrom<Vec<[f64; 2]>> }

const _: fn(Curve) -> NoiseCurve = NoiseCurve::from_psd;
const _: fn(&NoiseCurve) -> &Curve = NoiseCurve::psd;
implements! { NoiseCurve: Plain }

const _: fn(&Segments) -> Result<DutyCycle> = DutyCycle::of_segments;
const _: fn(&DutyCycle) -> usize = DutyCycle::degree;
implements! { DutyCycle: Plain + Default + Serialize + DeserializeOwned + TryFrom<Vec<[f64; 2]>> }

const _: fn(&str, Vec<PairSensitivity>) -> Result<Network> = Network::new;
const _: fn(&[(Detector, NoiseCurve)], f64) -> Result<Network> = Network::from_noise_curves;
const _: fn(&Network) -> &str = Network::name;
const _: fn(&Network) -> &[PairSensitivity] = Network::pairs;
const _: fn(&Network) -> Vec<Detector> = Network::detectors;
const _: fn(&Network) -> [f64; 2] = Network::band_hz;
const _: fn(&Network) -> f64 = Network::days;
const _: fn(Network, f64) -> Result<Network> = Network::with_days;
const _: fn(Network, &[Detector]) -> Result<Network> = Network::with_detectors;
const _: &[&str] = Network::PRESETS;
const _: fn(&str) -> Result<Network> = Network::preset;
implements! { Network: Plain + Serialize + DeserializeOwned }

variants! { NotchList { O3 } }
implements! { NotchList: Plain + Copy + Eq + Serialize + DeserializeOwned }

fields! { PairSensitivity {
    run: String, pair: Pair, days: f64, weight_density: Curve, duty: DutyCycle, notches: Option<NotchList>,
} }
const _: fn(&str, Pair, f64, Curve) -> PairSensitivity = PairSensitivity::new;
const _: fn(&str, Pair, [&NoiseCurve; 2], f64, [f64; 2]) -> Result<PairSensitivity> =
    PairSensitivity::from_noise;
implements! { PairSensitivity: Plain + Serialize + DeserializeOwned }

const _: fn(Vec<[f64; 2]>) -> Result<Segments> = Segments::new;
const _: fn(&Segments) -> &[[f64; 2]] = Segments::intervals;
const _: fn(&Segments) -> f64 = Segments::days;
const _: fn(&Segments, &Segments) -> Segments = Segments::coincident;
implements! { Segments: Plain }

const _: fn(Detector, Detector) -> Result<Pair> = Pair::new;
const _: fn(Pair) -> [Detector; 2] = Pair::detectors;
const _: fn(Pair) -> f64 = Pair::max_delay_s;
const _: fn(Pair, f64) -> f64 = Pair::isotropic_overlap;
implements! { String: From<Pair> }
implements! {
    Pair: Plain + Copy + Eq + PartialOrd + Ord + Hash + Serialize + DeserializeOwned + Display + FromStr
        + TryFrom<String>
}

variants! { Detector { H1, L1, V1, K1 } }
const _: &[Detector] = Detector::ALL;
implements! {
    Detector: Plain + Copy + Eq + PartialOrd + Ord + Hash + Serialize + DeserializeOwned + Display + FromStr
}
