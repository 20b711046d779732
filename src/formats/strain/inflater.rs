//! Inflating a stream from a state that can be copied.

use std::ops::Range;

use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZError, MZFlush, MZStatus};

use super::Window;
use crate::{Error, Result};

/// A place in a deflate stream. It takes 43 kB.
#[derive(Clone)]
pub(crate) struct Inflater {
    state: Box<InflateState>,
    has_ended: bool,
}

impl Inflater {
    /// For a stream with zlib's header and checksum.
    pub(crate) fn zlib() -> Self {
        Self { state: InflateState::new_boxed(DataFormat::Zlib), has_ended: false }
    }

    /// For a stream with neither, as within gzip.
    pub(crate) fn bare() -> Self {
        Self { state: InflateState::new_boxed(DataFormat::Raw), has_ended: false }
    }

    /// Inflates from the start of `packed`, which it moves on. Returns how much of `out` it filled: all of it,
    /// unless the stream has ended.
    pub(crate) fn fill(
        &mut self,
        file: &mut Window,
        packed: &mut Range<u64>,
        out: &mut [u8],
    ) -> Result<usize> {
        let mut filled = 0;
        while filled < out.len() && !self.has_ended {
            let step =
                inflate(&mut self.state, file.first(packed.clone(), 1)?, &mut out[filled..], MZFlush::None);
            packed.start += step.bytes_consumed as u64;
            filled += step.bytes_written;
            let fault = match step.status {
                Ok(MZStatus::StreamEnd) => {
                    self.has_ended = true;
                    continue;
                }
                Ok(_) | Err(MZError::Buf) if step.bytes_consumed + step.bytes_written > 0 => continue,
                Ok(_) | Err(MZError::Buf) => "truncated: its compressed samples break off",
                Err(_) => "damaged: its compressed samples do not inflate",
            };
            return Err(Error::Data(format!("the file is {fault}; download or copy it again")));
        }
        Ok(filled)
    }
}
