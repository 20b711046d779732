//! Any bytes, as one of pygwb's `.npz` or HDF5 files, give a spectrum that can be fitted or an error.

#![no_main]

use std::sync::Arc;

use skyhum::formats::inputs::{MemoryTree, describe};
use skyhum::job::Job;
use skyhum::job::isotropic::SpectrumInput;

const NAME: &str = "point_estimate_sigma_spectra_alpha_3.0_fref_25_1-2.npz";

/// ZIP's checksums turn most changes away, so the bytes are also tried as the arrays of a sound archive.
fn archived(bytes: &[u8]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for name in ["point_estimate_spectrum", "sigma_spectrum", "frequencies"] {
        writer.start_file(format!("{name}.npy"), stored).unwrap();
        std::io::Write::write_all(&mut writer, bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = if bytes.starts_with(b"\x93NUMPY") { archived(bytes) } else { bytes.to_vec() };
    if let Ok(report) =
        SpectrumInput::read(NAME, &file).and_then(|input| Job::default().fit_isotropic(&[input]))
    {
        assert!(report.isotropic.iter().all(|fit| fit.omega.estimate.is_finite() && fit.omega.sigma > 0.0));
    }
    let mut tree = MemoryTree::default();
    tree.insert(NAME, Arc::new(file));
    let _ = describe(&tree, NAME.as_ref()).map(|about| about.to_string());
});
