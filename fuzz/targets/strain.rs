//! What the targets for strain do with a file.

use std::sync::Arc;

use skyhum::Progress;
use skyhum::data::fold::FoldOptions;
use skyhum::formats::inputs::{MemoryTree, describe_in_full};
use skyhum::job::fold::{FoldInputs, SharedTree};

/// Reads all samples of the file's strain, and of each of `channels`.
pub fn read(file: Vec<u8>, channels: &[&str]) {
    let mut tree = MemoryTree::default();
    tree.insert("H1", Arc::new(file));
    if describe_in_full(&tree, "H1".as_ref(), Progress::NONE).is_err() {
        return;
    }
    tree.insert("L1", Arc::new(other_detector()));
    let tree: SharedTree = Arc::new(tree);
    for &channel in channels {
        // The samples of a file that is given twice are compared.
        if let Ok(inputs) = FoldInputs::find(&tree, &["H1", "H1", "L1"], &[channel.into()]) {
            let mut options = FoldOptions::default();
            (options.segment_s, options.f_min, options.f_max) = (Some(1.0), Some(2.0), Some(6.0));
            let _ = inputs.plan(&options);
        }
    }
}

fn other_detector() -> Vec<u8> {
    b"# 16 samples per second\n# starting GPS 1240000000 duration 2\n".into()
}
