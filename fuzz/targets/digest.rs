//! A digest that is accepted can be written, and is then read back the same.

#![no_main]

use skyhum::formats::digest::{read_digest, write_digest};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = read_digest(&bytes.to_vec());

    // With a right length and checksum, changes reach the checks behind them.
    let mut forged = bytes.to_vec();
    if let Some(length) = forged.get_mut(16..24) {
        length.copy_from_slice(&(bytes.len() as u64).to_le_bytes());
    }
    if let Some((content, checksum)) = forged.split_last_chunk_mut() {
        *checksum = blake3::hash(content).into();
    }
    if let Ok(digest) = read_digest(&forged) {
        let [low_hz, high_hz] = digest.range_hz();
        assert!(0.0 < low_hz && low_hz <= high_hz);
        let mut written = Vec::new();
        write_digest(&digest, &mut written).unwrap();
        assert_eq!(read_digest(&written).unwrap(), digest);
    }
});
