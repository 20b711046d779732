//! Any frame file gives an error or its strain.

#![no_main]

mod strain;

use libfuzzer_sys::Corpus;

const HEADER_BYTES: usize = 40;

/// Checksums turn nearly every change away, so the file is also tried as one that says it has none.
fn without_checksums(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut file = bytes.to_vec();
    *file.get_mut(HEADER_BYTES - 1)? = 0;
    let is_big_endian = file[12] == 0x12;
    let mut start = HEADER_BYTES;
    while let Some([length @ .., checksum_kind]) = file.get_mut(start..)?.first_chunk_mut::<9>() {
        *checksum_kind = 0;
        let length = if is_big_endian { u64::from_be_bytes(*length) } else { u64::from_le_bytes(*length) };
        start = start.checked_add(length.max(1) as usize)?;
    }
    // The closing structure may leave the file's size unstated, which lets a change alter it.
    let stated_size = file.len() - 28;
    file[stated_size..][..8].fill(0);
    Some(file)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    // Other kinds of file have targets of their own.
    if !bytes.starts_with(b"IGWD\0") {
        return Corpus::Reject;
    }
    let channels = ["H1:int16", "H1:int32", "H1:int64", "H1:float32"];
    strain::read(bytes.to_vec(), &[]);
    if let Some(file) = without_checksums(bytes) {
        strain::read(file, &channels);
    }
    Corpus::Keep
});
