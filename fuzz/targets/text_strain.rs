//! Any text, plain or compressed with gzip, gives an error or its strain.

#![no_main]

mod strain;

use std::io::Write;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    strain::read(bytes.to_vec(), &[]);
    // A change seldom survives gzip's checksum, so the text is also compressed after it.
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    strain::read(packed.finish().unwrap(), &[]);
});
