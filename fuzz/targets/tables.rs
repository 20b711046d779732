//! Every reader of tables gives a value or an error for any bytes.

#![no_main]

use skyhum::formats::{table, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = text::decode(bytes) else { return };
    let _ = table::describe(&text).map(|summary| summary.to_string());
    let _ = table::read_isotropic(&text);
    let _ = table::read_noise_curve(&text);
    let _ = table::read_notches(&text);
    let _ = table::read_segments(&text);
    let _ = table::read_spectrum(&text);
});
