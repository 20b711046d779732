//! A job that is accepted, from a link or from TOML, keeps its meaning when it is written and read again.

#![no_main]

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use skyhum::job::{Job, Link};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // Changes to a deflated link seldom survive its checksum, so the bytes are also tried as its JSON.
    let mut deflated = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    deflated.write_all(bytes).unwrap();
    let wrapped = format!("#v1.{}", URL_SAFE_NO_PAD.encode(deflated.finish().unwrap()));
    for link in [Link::parse(&text), Link::parse(&wrapped)].into_iter().flatten() {
        if let Ok(fragment) = link.to_fragment() {
            assert_eq!(Link::parse(&fragment).unwrap(), link);
        }
    }
    if let Ok(job) = Job::from_toml(&text)
        && let Ok(written) = job.to_toml()
    {
        assert_eq!(Job::from_toml(&written).unwrap(), job);
    }
});
