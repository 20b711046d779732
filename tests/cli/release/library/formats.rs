//! `skyhum::formats`.

use std::fmt::{Debug, Display};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;
use skyhum::data::published::IsotropicSpectrum;
use skyhum::data::{ContentHash, Digest, DigestPlan, FoldedSettings, Notches};
use skyhum::detector::Pair;
use skyhum::detector::sensitivity::{Curve, NoiseCurve, Segments};
use skyhum::formats::ReadAt;
use skyhum::formats::digest::{EXTENSION, read_digest, write_digest};
use skyhum::formats::fits::{CardValue, FitsMap, MapTable, PixelOrder, read_sky_map};
use skyhum::formats::inputs::{
    DataSet, Description, Disk, Fact, FileKind, FileTree, MemoryTree, ObservingRun, describe, hash_file,
};
use skyhum::formats::table::{read_isotropic, read_noise_curve, read_notches, read_segments, read_spectrum};
use skyhum::formats::text::{
    FRAMESETS_FILE, Frameset, decode, folded_file_name, read, read_framesets, write_framesets,
};
use skyhum::sky::{Frame, SkyMap};
use skyhum::{Progress, Result};

use super::Plain;

const _: fn(&dyn ReadAt) -> Result<Digest> = read_digest;
const _: fn(&Digest, &mut dyn Write) -> Result<u64> = write_digest;
const _: &str = EXTENSION;

fields! { FitsMap {
    map: SkyMap, column: String, unit: Option<String>, columns: Vec<String>, order: PixelOrder,
    frame: Option<Frame>, unseen: usize, simulated: bool, job: Option<String>,
} }
const _: fn(&FitsMap) -> Vec<String> = FitsMap::warnings;
implements! { FitsMap: Clone + Debug + Serialize + Send + Sync }

const _: fn(PixelOrder) = |(PixelOrder::Ring | PixelOrder::Nested)| ();
implements! { PixelOrder: Plain + Copy + Eq + Serialize }

const _: fn(&dyn ReadAt, Option<&str>) -> Result<FitsMap> = read_sky_map;
implements! {
    CardValue: Clone + Debug + From<bool> + From<usize> + From<f64> + From<&'static str> + Send + Sync
}

const _: fn() -> MapTable<'static> = MapTable::new;
const _: fn(MapTable<'static>, &str, &str, &'static SkyMap) -> MapTable<'static> = MapTable::column;
const _: fn(MapTable<'static>, bool) -> MapTable<'static> = MapTable::simulated;
const _: fn(MapTable<'static>, &str) -> MapTable<'static> = MapTable::job;
const _: fn(&MapTable<'static>) -> Result<Vec<u8>> = MapTable::to_bytes;
implements! { MapTable<'static>: Clone + Debug + Default + Send + Sync }

fields! { DataSet {
    name: String, path: PathBuf, settings: FoldedSettings, simulated: bool, description: Option<String>,
    run: Option<ObservingRun>, gps_times: Vec<f64>, notes: Vec<String>,
} }
const _: fn(&dyn FileTree, &Path, &str, FoldedSettings) -> Result<DataSet> = DataSet::open;
const _: fn(&DataSet) -> Option<&Arc<Digest>> = DataSet::stored_digest;
const _: fn(&DataSet, &DigestPlan, Progress<'_>) -> Result<Arc<Digest>> = DataSet::digest;
implements! { DataSet: Clone + Debug + Send + Sync }

const _: fn(&dyn FileTree, &Path) -> Result<Description> = describe;

fields! { Description {
    file: String, kind: Option<FileKind>, summary: String, facts: Vec<Fact>, notes: Vec<String>,
} }
implements! { Description: Clone + Debug + Serialize + Display + Send + Sync }

fields! { Fact { label: String, text: String } }
implements! { Fact: Plain + Eq + Serialize }

const _: fn(Arc<dyn ReadAt>, Progress<'_>) -> Result<ContentHash> = hash_file;

variants! { FileKind { Folded, Strain, Hdf5, Digest, Framesets, Job, Fits, Gwf, Text, Empty, Other } }
implements! { FileKind: Plain + Copy + Eq + Serialize + Display }

variants! { ObservingRun { O1, O2, O3, O4 } }
implements! { ObservingRun: Plain + Copy + Eq + Serialize + Display }

const _: Disk = Disk;
implements! { Disk: Clone + Copy + Debug + Default + FileTree + Send + Sync }

implements! { MemoryTree: Clone + Default + FileTree + Send + Sync }
const _: fn(&str) -> Result<Notches> = read_notches;
const _: fn(&str) -> Result<IsotropicSpectrum> = read_isotropic;
const _: fn(&str) -> Result<NoiseCurve> = read_noise_curve;
const _: fn(&str) -> Result<Segments> = read_segments;
const _: fn(&str) -> Result<Curve> = read_spectrum;
const _: fn(&[u8]) -> Result<String> = decode;
const _: fn(&dyn ReadAt) -> Result<String> = read;
const _: &str = FRAMESETS_FILE;

fields! { Frameset {
    name: String, path: String, process: bool, pair: Pair, low_hz: f64, high_hz: f64, step_hz: f64,
    stride_s: f64, window_factor: f64, bias: f64, segments: Option<usize>, gps_span: Option<[f64; 2]>,
    simulated: bool,
} }
const _: fn(&str, &str, &FoldedSettings, &[f64], bool) -> Frameset = Frameset::new;
const _: fn(&Frameset, usize) -> Result<(FoldedSettings, Option<String>)> = Frameset::settings;
implements! { Frameset: Plain + Serialize }

const _: fn(Pair) -> String = folded_file_name;
const _: fn(&str) -> Result<Vec<Frameset>> = read_framesets;
const _: fn(&[Frameset]) -> Result<String> = write_framesets;
