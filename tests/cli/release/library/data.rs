//! `skyhum::data`.

use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use skyhum::Result;
use skyhum::data::fold::{Dropped, Fold, FoldOptions, Usage};
use skyhum::data::published::{GRID, HUBBLE, IsotropicSpectrum, PublishedSpectrum, SpectrumBin, o3_notches};
use skyhum::data::{ContentHash, Digest, DigestPlan, FoldedSettings, FrequencyGrid, Notches, Origin};
use skyhum::detector::Pair;

use super::Plain;

fields! { FoldOptions {
    segment_s: Option<f64>, f_min: Option<f64>, f_max: Option<f64>, start_gps: Option<f64>,
    end_gps: Option<f64>, memory_gb: Option<f64>,
} }
implements! { FoldOptions: Plain + Default + Serialize + DeserializeOwned }

const _: fn(&Fold) -> &FoldedSettings = Fold::settings;
const _: fn(&Fold) -> &[f64] = Fold::gps_times;
const _: fn(&Fold) -> &[[f64; 2]] = Fold::spans_gps;
const _: fn(&Fold) -> &Usage = Fold::usage;
implements! { Fold: Send + Sync }

variants! { Dropped { OneDetector, Edge, Gap, DataQuality, NoNeighbours, NonStationary } }
implements! { Dropped: Plain + Copy + Eq + PartialOrd + Ord + Serialize + Display }

const _: fn(&Usage) -> u64 = Usage::segments;
const _: fn(&Usage) -> f64 = Usage::used_s;
const _: fn(&Usage) -> f64 = Usage::total_s;
implements! { Usage: Plain + Display }

const _: fn(Vec<SpectrumBin>) -> Result<IsotropicSpectrum> = IsotropicSpectrum::new;
const _: fn(&IsotropicSpectrum) -> &[SpectrumBin] = IsotropicSpectrum::bins;
const _: fn(&IsotropicSpectrum, &Notches) -> Result<IsotropicSpectrum> = IsotropicSpectrum::notched;
const _: fn(&IsotropicSpectrum) -> IsotropicSpectrum = IsotropicSpectrum::condensed;
implements! { IsotropicSpectrum: Plain }

fields! { SpectrumBin { frequency_hz: f64, omega: f64, sigma: f64 } }
const _: fn(f64, f64, f64) -> Result<SpectrumBin> = SpectrumBin::new;
const _: fn(&SpectrumBin) -> bool = SpectrumBin::is_notched;
implements! { SpectrumBin: Plain + Copy + Serialize }

const _: f64 = HUBBLE;
const _: FrequencyGrid = GRID;
const _: fn(Pair) -> Option<Notches> = o3_notches;

variants! { PublishedSpectrum { O1ToO3, O3Hl, O3Hv, O3Lv } }
const _: &[PublishedSpectrum] = PublishedSpectrum::ALL;
const _: &str = PublishedSpectrum::CREDIT;
const _: fn(PublishedSpectrum) -> &'static str = PublishedSpectrum::name;
const _: fn(PublishedSpectrum) -> IsotropicSpectrum = PublishedSpectrum::spectrum;
implements! { PublishedSpectrum: Plain + Copy + Eq + Serialize + DeserializeOwned + FromStr }

const _: fn(&Digest) -> &Origin = Digest::origin;
const _: fn(&Digest) -> &FoldedSettings = Digest::settings;
const _: fn(&Digest) -> &Notches = Digest::notches;
const _: fn(&Digest) -> usize = Digest::segment_count;
const _: fn(&Digest) -> [f64; 2] = Digest::range_hz;
const _: fn(&Digest) -> Option<String> = Digest::line_warning;
implements! { Digest: Plain }

fields! { Origin { name: String, blake3: ContentHash, simulated: bool } }
implements! { Origin: Plain + Eq }

fields! { FoldedSettings { pair: Pair, grid: FrequencyGrid, stride_s: f64, window_factor: f64, bias: f64 } }
const _: fn(Pair) -> FoldedSettings = FoldedSettings::release;
implements! { FoldedSettings: Plain + Copy + Serialize + DeserializeOwned }

fields! { FrequencyGrid { first_hz: f64, step_hz: f64, bins: usize } }
const _: fn(f64, f64, usize) -> Result<FrequencyGrid> = FrequencyGrid::new;
const _: fn(&FrequencyGrid, usize) -> f64 = FrequencyGrid::frequency_hz;
const _: fn(&FrequencyGrid) -> f64 = FrequencyGrid::last_hz;
implements! { FrequencyGrid: Plain + Copy + Serialize + DeserializeOwned }

const _: fn([u8; 32]) -> ContentHash = ContentHash;
const _: fn(&[u8]) -> ContentHash = ContentHash::of;
implements! { String: From<ContentHash> }
implements! {
    ContentHash: Plain + Copy + Eq + Hash + Serialize + DeserializeOwned + Display + TryFrom<String>
}

const _: fn(Vec<[f64; 2]>) -> Result<Notches> = Notches::new;
const _: fn(&Notches) -> &[[f64; 2]] = Notches::intervals;
const _: fn(&Notches, &FrequencyGrid) -> Vec<bool> = Notches::removed_bins;
implements! { Notches: Plain + Default + Serialize + DeserializeOwned + TryFrom<Vec<[f64; 2]>> }

fields! { DigestPlan { f_min: f64, f_max: f64, notches: Notches, edges_hz: Vec<f64>, tolerance: f64 } }
const _: fn(f64) -> Result<f64> = DigestPlan::check_tolerance;
implements! { DigestPlan: Plain + Default }
