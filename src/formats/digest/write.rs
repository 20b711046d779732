//! Writing a digest.

use std::io::{self, Write};

use super::header::Header;
use super::{MAGIC, VERSION};
use crate::Result;
use crate::data::{Digest, Scaled};

/// Writes a `.skyhum` file, a segment at a time, and returns its length.
pub fn write_digest(digest: &Digest, output: &mut dyn Write) -> Result<u64> {
    let header = Header::of(digest);
    let json = serde_json::to_vec(&header).map_err(io::Error::from)?;
    let mut checksum = blake3::Hasher::new();
    let mut write = |bytes: &[u8]| {
        checksum.update(bytes);
        output.write_all(bytes)
    };
    let (json_bytes, file_bytes) = (json.len() as u32, header.file_bytes(json.len()));
    write(
        &[&MAGIC[..], &VERSION.to_le_bytes(), &json_bytes.to_le_bytes(), &file_bytes.to_le_bytes(), &json]
            .concat(),
    )?;
    write(&bytes_of(&digest.weight_spectrum))?;
    for segment in &digest.segments {
        let [weights, real, imaginary] = [&segment.weights, &segment.data[0], &segment.data[1]].map(bytes_of);
        write(&[&segment.gps_time.to_le_bytes()[..], &weights, &real, &imaginary].concat())?;
    }
    output.write_all(checksum.finalize().as_bytes())?;
    output.flush()?;
    Ok(file_bytes)
}

fn bytes_of(values: &Scaled) -> Vec<u8> {
    values
        .scale
        .to_le_bytes()
        .into_iter()
        .chain(values.shares.iter().flat_map(|share| share.to_le_bytes()))
        .collect()
}
