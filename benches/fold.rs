//! The speed and peak memory of `skyhum fold`, on simulated strain of two detectors in GWOSC's layout.
//!
//! `cargo bench --bench fold` writes 6.2 GB of strain under `target/`, and removes it.
//! `cargo bench --bench fold -- 2 8` takes other numbers of 4096 s files.

mod measure;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use hdf5_pure::{AttrValue, FileBuilder};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::measure::{Cost, cost_of, skyhum};

const DETECTORS: [&str; 2] = ["H1", "L1"];
const RATE_HZ: usize = 4096;
const FILE_S: usize = 4096;
/// The longer is more than a sidereal day, so that it fills all 898 bins.
const FILES: [usize; 2] = [4, 24];
const WANTED_SPEED: f64 = 2000.0;
const ALLOWED_MB: f64 = 2000.0;

fn main() -> Result<()> {
    let mut counts: Vec<usize> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if counts.is_empty() {
        counts = FILES.into();
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let longest = counts.iter().copied().max().unwrap_or(0);
    let write = |number| write_strain(folder.path(), number);
    let files: Vec<PathBuf> =
        (0..DETECTORS.len() * longest).into_par_iter().map(write).collect::<Result<_>>()?;

    println!("Simulated H1 and L1 at {RATE_HZ} Hz, gzip; {} threads", rayon::current_num_threads());
    let mut met = true;
    for count in counts {
        let cost = fold(&files[..DETECTORS.len() * count], &folder.path().join("folded"))?;
        let strain_s = (count * FILE_S) as f64;
        let speed = strain_s / cost.seconds;
        println!("{:5.1} h of strain: {cost}; {speed:.0} times real time", strain_s / 3600.0);
        met &= speed >= WANTED_SPEED && cost.peak_mb.is_none_or(|peak| peak < ALLOWED_MB);
    }
    ensure!(met, "the aim is {WANTED_SPEED} times real time in under {ALLOWED_MB} MB");
    Ok(())
}

/// White noise, which like real strain hardly compresses. The detectors take turns in the numbering.
fn write_strain(folder: &Path, number: usize) -> Result<PathBuf> {
    let detector = DETECTORS[number % DETECTORS.len()];
    let start = 1_240_000_000 + number / DETECTORS.len() * FILE_S;
    let mut random = ChaCha8Rng::seed_from_u64(number as u64);
    let strain: Vec<f64> =
        (0..FILE_S * RATE_HZ).map(|_| 1e-40 * random.next_u64().cast_signed() as f64).collect();

    let mut file = FileBuilder::new();
    let mut group = file.create_group("strain");
    let dataset = group.create_dataset("Strain").with_f64_data(&strain).with_chunks(&[8192]).with_deflate(4);
    dataset.set_attr("Xstart", AttrValue::F64(start as f64));
    dataset.set_attr("Xspacing", AttrValue::F64(1.0 / RATE_HZ as f64));
    file.add_group(group.finish());
    let mut group = file.create_group("meta");
    group.create_dataset("Detector").with_ascii_strings(&[detector])?;
    file.add_group(group.finish());
    let path = folder.join(format!("{detector}-SIMULATED-{start}-{FILE_S}.hdf5"));
    file.write(&path)?;
    Ok(path)
}

fn fold(files: &[PathBuf], out: &Path) -> Result<Cost> {
    let cost = cost_of(skyhum().args(["fold", "--simulated", "--out"]).arg(out).args(files))?;
    let summary: serde_json::Value = serde_json::from_slice(&std::fs::read(out.join("fold.json"))?)?;
    let strain_s = (files.len() / DETECTORS.len() * FILE_S) as f64;
    ensure!(summary["folds"][0]["used_s"].as_f64() > Some(0.9 * strain_s), "much was dropped: {summary}");
    std::fs::remove_dir_all(out)?;
    Ok(cost)
}
