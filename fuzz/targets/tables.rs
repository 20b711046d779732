//! Every reader of tables gives a value or an error for any bytes.

#![no_main]

use std::sync::Arc;

use skyhum::formats::inputs::{MemoryTree, describe};
use skyhum::formats::{table, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = text::decode(bytes) else { return };
    let mut tree = MemoryTree::default();
    tree.insert("table", Arc::new(bytes.to_vec()));
    let _ = describe(&tree, "table".as_ref()).map(|about| about.to_string());
    for column in [None, Some("3"), Some("sigma")] {
        let mut reader = table::TableReader::new(&text, column);
        let _ = (
            reader.isotropic(),
            reader.noise_curve(),
            reader.notches(),
            reader.segments(),
            reader.spectrum(),
        );
    }
});
