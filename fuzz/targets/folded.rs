//! Any HDF5 file gives an error or a digest that can be stored.

#![no_main]

use std::path::Path;
use std::sync::Arc;

use skyhum::Progress;
use skyhum::data::{DigestPlan, FoldedSettings, FrequencyGrid};
use skyhum::formats::inputs::{DataSet, MemoryTree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut tree = MemoryTree::default();
    tree.insert("file", Arc::new(bytes.to_vec()));
    let mut settings = FoldedSettings::release("H1L1".parse().unwrap());
    settings.grid = FrequencyGrid::new(20.0, 0.5, 41).unwrap();
    let plan = DigestPlan::default();
    let opened = DataSet::open(&tree, Path::new("file"), "HL", settings);
    if let Ok(digest) = opened.and_then(|set| set.digest(&plan, Progress::NONE)) {
        let mut written = Vec::new();
        skyhum::formats::digest::write_digest(&digest, &mut written).unwrap();
        skyhum::formats::digest::read_digest(&written).unwrap();
    }
});
