//! The checksum by which Zenodo vouches for a file.

use md5::Digest;
use wasm_bindgen::prelude::*;

/// The MD5 checksum of bytes that come in parts.
#[wasm_bindgen]
#[derive(Default)]
pub struct Md5(md5::Md5);

#[wasm_bindgen]
impl Md5 {
    /// That of no bytes.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next bytes.
    pub fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    /// The checksum so far, in lower-case hexadecimal.
    pub fn hex(&self) -> String {
        format!("{:x}", self.0.clone().finalize())
    }
}
