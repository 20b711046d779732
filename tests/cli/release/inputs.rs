//! The files that the frozen runs read. Jobs name data by their hashes, so each is the same bytes on any computer.

use hdf5_pure::{AttrValue, FileBuilder};

use super::frozen;
use crate::sandbox::Sandbox;

const STRAIN_START_GPS: f64 = 1_240_001_000.0;
const STRAIN_RATE_HZ: usize = 128;
const STRAIN_S: usize = 96;

/// A sandbox that holds them all.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, sample) in [
        ("folded.hdf5", "../folded_v1.hdf5"),
        ("digest.skyhum", "../digest_v1.skyhum"),
        ("sky.fits.gz", "../sky_healpy_galactic.fits.gz"),
        ("pystoch/framesets.ini", "../framesets_v1.ini"),
        ("pystoch/HL/H1L1_compressed.hdf5", "../folded_h5py.hdf5"),
        ("earlier.hdf5", "earlier_fold.hdf5"),
    ] {
        sandbox.write(name, std::fs::read(frozen::path(sample)).unwrap());
    }
    sandbox.write("notches.txt", "24, 25.2, a made-up line\n");
    let row = |bin: i32| format!("{} {}e-8 {}e-8\n", 20 + bin, 9 + 7 * bin % 11, 10 + bin);
    sandbox.write("spectrum.txt", (0..40).map(row).collect::<String>());
    sandbox.write("strain/H1.hdf5", strain("H1", 1));
    sandbox.write("strain/L1.hdf5", strain("L1", 2));
    sandbox
}

/// White noise from Knuth's linear congruential generator, in a file like GWpy's.
fn strain(detector: &str, mut state: u64) -> Vec<u8> {
    let draw = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        1e-21 * ((state >> 32) as f64 / f64::from(u32::MAX) - 0.5)
    };
    let samples: Vec<f64> = (0..STRAIN_S * STRAIN_RATE_HZ).map(draw).collect();
    let mut file = FileBuilder::new();
    file.create_dataset(&format!("{detector}:STRAIN"))
        .with_f64_data(&samples)
        .set_attr("x0", AttrValue::F64(STRAIN_START_GPS))
        .set_attr("dx", AttrValue::F64(1.0 / STRAIN_RATE_HZ as f64));
    file.finish().unwrap()
}
