use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::Arc;

use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;
use crate::Result;
use crate::data::published::IsotropicSpectrum;
use crate::formats::inputs::MemoryTree;
use crate::formats::inputs::samples::{corruptions, sample};

const NAME: &str = "point_estimate_sigma_spectra_alpha_3.0_fref_25_1-2.npz";

fn read(bytes: Vec<u8>) -> Result<IsotropicSpectrum> {
    let mut tree = MemoryTree::default();
    tree.insert(NAME, Arc::new(bytes));
    Ok(read_spectrum(&tree, Path::new(NAME), &PygwbSettings::default(), &mut Vec::new())?.0)
}

/// A deflated archive whose estimate has this header and then so many zeros.
fn archive(header: &str, zeros: usize) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file("point_estimate_spectrum.npy", SimpleFileOptions::default()).unwrap();
    let length = (header.len() as u16).to_le_bytes();
    writer
        .write_all(&[b"\x93NUMPY\x01\0", &length[..], header.as_bytes(), &vec![0; zeros]].concat())
        .unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn the_weighting_and_the_hubble_constant_are_undone() {
    // numpy.savez of a made-up Ω(f) = 1e-6 ± 2e-6 at 25, 50 and 100 Hz, divided by (f/25 Hz)³, with 50 Hz masked.
    let spectrum = read(sample("pygwb_numpy.npz")).unwrap();
    let scale = (67.66_f64 / 67.9).powi(2);
    assert_eq!(Vec::from_iter(spectrum.measured().iter().map(|bin| bin.frequency_hz)), [25.0, 100.0]);
    for bin in spectrum.measured() {
        assert!((bin.omega / 1e-6 - scale).abs() < 1e-14 && (bin.sigma / 2e-6 - scale).abs() < 1e-14);
    }
}

#[test]
fn no_more_is_inflated_than_the_limit_or_than_a_header_calls_for() {
    let header = |descr: &str, shape: &str| {
        format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}")
    };
    for (header, cause) in [
        (header("<f8", "(2000001,)"), "past the limit of 2000000"),
        (header("<f8", "(4,)"), "does not have the 4 values"),
        (header("<f8", "(4, 4)"), "should be one row"),
        (header("<U8", "(4,)"), "neither integers"),
        (header("|O", "(4,)"), "no array of numbers"),
    ] {
        let error = read(archive(&header, 20_000_000)).unwrap_err().to_string();
        assert!(error.contains(cause), "{header}: {error}");
    }
}

#[test]
fn corrupt_archives_are_errors_or_sound_spectra() {
    let spectra: Vec<_> =
        corruptions(&sample("pygwb_numpy.npz"), 3000).filter_map(|bytes| read(bytes).ok()).collect();
    assert!((30..2900).contains(&spectra.len()), "{}", spectra.len());
    assert!(
        spectra.iter().flat_map(IsotropicSpectrum::bins).all(|bin| bin.omega.is_finite() && bin.sigma > 0.0)
    );
}
