//! A `framesets.ini` that is accepted gives settings or an error, and keeps its numbers when written again.

#![no_main]

use skyhum::formats::text::{decode, read_framesets, write_framesets};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(framesets) = decode(bytes).and_then(|text| read_framesets(&text)) else { return };
    let Ok(written) = write_framesets(&framesets) else { return };
    for (before, after) in framesets.iter().zip(read_framesets(&written).unwrap()) {
        for bins in [0, 1, 41, 54_593, usize::MAX] {
            assert_eq!(before.settings(bins).ok(), after.settings(bins).ok());
        }
    }
});
