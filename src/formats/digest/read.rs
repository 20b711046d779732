//! Reading a digest, which may come from anywhere.

use std::io::{BufReader, Read};

use super::header::Header;
use super::{CHECKSUM_BYTES, MAGIC, PREFIX_BYTES, VERSION};
use crate::data::{Digest, DigestSegment, Notches, Origin, Scaled};
use crate::detector::GPS_RANGE;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::source::read_up_to;
use crate::formats::stream::{InOrder, in_order};
use crate::{Error, Result};

const MAX_HEADER_BYTES: usize = 64_000_000;
/// Above any sum that digesting can give, and low enough that no later sum overflows.
const MAX_SCALE: f64 = 1e160;

/// Reads and checks a `.skyhum` file.
pub fn read_digest(source: &dyn ReadAt) -> Result<Digest> {
    let size = source.size()?;
    let start = read_up_to(source, 0, PREFIX_BYTES)?;
    ensure_data!(start.starts_with(MAGIC), "this is not a skyhum digest");
    ensure_data!(start.len() == PREFIX_BYTES, "the digest is truncated; download or copy it again");
    let mut input = Input { reader: in_order(source)?, checksum: blake3::Hasher::new() };
    input.array::<{ MAGIC.len() }>()?;
    let version = u32::from_le_bytes(input.array()?);
    ensure_data!(
        version <= VERSION,
        "this digest has format version {version}, and this skyhum reads up to {VERSION}; update skyhum"
    );
    let json_bytes = u32::from_le_bytes(input.array()?) as usize;
    let expected = u64::from_le_bytes(input.array()?);
    ensure_data!(
        size >= expected,
        "the digest is truncated: it has {size} of its {expected} bytes; download or copy it again"
    );
    read_content(input, json_bytes, size).map_err(|error| match error {
        Error::Data(cause) => {
            Error::Data(format!("the digest is damaged ({cause}); download or make it again"))
        }
        other => other,
    })
}

fn read_content(mut input: Input, json_bytes: usize, size: u64) -> Result<Digest> {
    ensure_data!(
        json_bytes <= MAX_HEADER_BYTES && (PREFIX_BYTES + json_bytes) as u64 <= size,
        "its header claims {json_bytes} bytes"
    );
    let header: Header =
        serde_json::from_slice(&input.bytes(json_bytes)?).map_err(|error| Error::Data(error.to_string()))?;
    header.check()?;
    let expected = header.file_bytes(json_bytes);
    ensure_data!(size == expected, "it has {size} bytes, but its header describes {expected}");

    let weight_spectrum = input.scaled(header.bins)?;
    ensure_data!(weight_spectrum.shares.iter().all(|&share| share >= 0.0), "a weight is negative");
    let nodes = header.nodes();
    let segments = (0..header.segments).map(|_| input.segment(nodes)).collect::<Result<_>>()?;
    let checksum = input.checksum.finalize();
    ensure_data!(checksum == input.array::<CHECKSUM_BYTES>()?, "its checksum is wrong");
    Ok(Digest {
        settings: header.settings(),
        panels: header.panels(),
        lines: header.lines(),
        release_check: header.release_check,
        origin: Origin {
            name: header.name,
            blake3: header.blake3,
            simulated: header.simulated,
            null_run: header.null_run,
        },
        notches: Notches::new(header.notches)?,
        tolerance: header.tolerance,
        line_share: header.line_share,
        spans_gps: header.spans_gps,
        segments,
        weight_spectrum,
    })
}

/// Reads from the start on, and keeps the checksum of what it has read.
struct Input<'a> {
    reader: BufReader<InOrder<'a>>,
    checksum: blake3::Hasher,
}

impl Input<'_> {
    fn fill<B: AsMut<[u8]>>(&mut self, mut buffer: B) -> Result<B> {
        self.reader.read_exact(buffer.as_mut())?;
        self.checksum.update(buffer.as_mut());
        Ok(buffer)
    }

    fn array<const BYTES: usize>(&mut self) -> Result<[u8; BYTES]> {
        self.fill([0; BYTES])
    }

    fn bytes(&mut self, count: usize) -> Result<Vec<u8>> {
        self.fill(vec![0; count])
    }

    fn scaled(&mut self, count: usize) -> Result<Scaled> {
        let scale = f64::from_le_bytes(self.array()?);
        let shares: Vec<_> =
            self.bytes(4 * count)?.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        ensure_data!(
            scale > 0.0 && scale < MAX_SCALE && shares.iter().all(|share| share.abs() <= 1.0),
            "a value is out of range"
        );
        Ok(Scaled { scale, shares })
    }

    fn segment(&mut self, [weight_nodes, data_nodes]: [usize; 2]) -> Result<DigestSegment> {
        let gps_time = f64::from_le_bytes(self.array()?);
        ensure_data!(GPS_RANGE.contains(&gps_time), "{gps_time:e} is not a GPS time");
        let weights = self.scaled(weight_nodes)?;
        Ok(DigestSegment { gps_time, weights, data: [self.scaled(data_nodes)?, self.scaled(data_nodes)?] })
    }
}
