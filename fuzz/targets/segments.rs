//! Any bytes, as a segment list in JSON or XML and perhaps gzipped, give ordered segments or an error.

#![no_main]

use skyhum::formats::table::TableReader;
use skyhum::formats::text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = text::read(&bytes.to_vec()) else { return };
    for flag in [None, Some("H1")] {
        if let Ok(segments) = TableReader::new(&text, flag).segments() {
            assert!(segments.intervals().as_flattened().is_sorted() && segments.days().is_finite());
        }
    }
});
