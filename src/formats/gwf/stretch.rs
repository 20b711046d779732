//! The samples of frames that follow one another.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::channel::Calibration;
use super::structure::{ByteOrder, Structure};
use super::unpacking::Unpacker;
use super::vector::Vector;
use crate::Result;
use crate::error::ensure_data;
use crate::formats::strain::{Decoder, Window};

/// A place in a row of vectors of one length.
#[derive(Clone)]
pub(super) struct Stretch {
    order: ByteOrder,
    /// The byte at which each starts. Little more is kept, since a run can have millions of frames.
    vector_starts: Arc<[u64]>,
    /// Whether any reader has compared each with its checksum.
    are_checked: Arc<[AtomicBool]>,
    vector_samples: u64,
    calibration: Option<Calibration>,
    position: u64,
    /// None between two vectors.
    unpacker: Option<Unpacker>,
}

impl Stretch {
    pub(super) fn new(
        order: ByteOrder,
        vector_starts: Arc<[u64]>,
        vector_samples: u64,
        calibration: Option<Calibration>,
    ) -> Self {
        let are_checked = vector_starts.iter().map(|_| AtomicBool::new(false)).collect();
        Self { order, vector_starts, are_checked, vector_samples, calibration, position: 0, unpacker: None }
    }

    /// Takes the unpacker of the vector that holds the next sample.
    fn take_unpacker(&mut self, file: &mut Window) -> Result<Unpacker> {
        if let Some(unpacker) = self.unpacker.take() {
            return Ok(unpacker);
        }
        let number = (self.position / self.vector_samples) as usize;
        let structure = Structure::at(file, self.vector_starts[number], self.order)?;
        // All of it is read first, so that no damaged sample is ever given out.
        if !self.are_checked[number].load(Ordering::Relaxed) {
            structure.check(file)?;
            self.are_checked[number].store(true, Ordering::Relaxed);
        }
        let vector = Vector::read(file, structure)?;
        ensure_data!(vector.samples == self.vector_samples, "the file has changed while it was being read");
        Unpacker::new(&vector)
    }
}

impl Decoder for Stretch {
    const IS_CHECKED_AT_END: bool = false;

    fn position(&self) -> u64 {
        self.position
    }

    fn decode(&mut self, file: &mut Window, count: usize, values: &mut Vec<f64>) -> Result<()> {
        let (first, end) = (values.len(), self.position + count as u64);
        while self.position < end {
            let mut unpacker = self.take_unpacker(file)?;
            let part = unpacker.samples_left().min(end - self.position);
            unpacker.unpack(file, part as usize, values)?;
            self.position += part;
            self.unpacker = Some(unpacker).filter(|unpacker| unpacker.samples_left() > 0);
        }
        if let Some(Calibration { slope, bias }) = self.calibration {
            values[first..].iter_mut().for_each(|value| *value = *value * slope + bias);
        }
        Ok(())
    }

    fn leap(&mut self, file: &mut Window, target: u64) -> Result<()> {
        let vector_start = target - target % self.vector_samples;
        if vector_start > self.position {
            (self.position, self.unpacker) = (vector_start, None);
        }
        if target > self.position {
            let mut unpacker = self.take_unpacker(file)?;
            self.position += unpacker.skip(target - self.position);
            self.unpacker = Some(unpacker);
        }
        Ok(())
    }
}
