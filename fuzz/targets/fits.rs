//! A sky map that is accepted is finite, and is the same when it is written and read again.

#![no_main]

use skyhum::formats::fits::{MapTable, read_sky_map};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(read) = read_sky_map(&bytes.to_vec(), None) else { return };
    assert!(read.map.values().iter().all(|value| value.is_finite()));
    // Rotating and averaging can make a value that means "unseen", and a few bytes can claim a map that is slow to write.
    if read.frame.is_none_or(|frame| frame == skyhum::sky::Frame::Equatorial)
        && !read.multi_order
        && read.map.nside().get() <= 64
    {
        let written = MapTable::new().column("A", "", &read.map).to_bytes().unwrap();
        assert_eq!(read_sky_map(&written, None).unwrap().map, read.map);
    }
});
