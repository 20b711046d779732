//! The reader, on files of other programs and on those of a writer of its own.

mod channels;
mod damage;
mod samples;
mod writer;

use std::path::Path;
use std::sync::Arc;

use self::writer::{Channel, Frame, Writer};
use super::describe_strain;
use crate::Result;
use crate::formats::ReadAt;
use crate::formats::strain::FileStrain;
use crate::random::{Purpose, Random};

const START: u32 = 1_240_000_000;
const STRAIN: &str = "H1:SIMULATED_STRAIN";

fn describe(file: &[u8], channels: &[&str]) -> Result<FileStrain> {
    let channels: Vec<String> = channels.iter().map(|&name| name.into()).collect();
    let strain =
        describe_strain(&(Arc::new(file.to_vec()) as Arc<dyn ReadAt>), Path::new("file"), &channels)?;
    strain.check_choice(&channels).map(|()| strain)
}

fn file_of(frames: &[Frame]) -> Vec<u8> {
    Writer::default().file(frames)
}

fn noise(samples: usize) -> Vec<f64> {
    let mut random = Random::new(1, Purpose::DataNoise, 0);
    (0..samples).map(|_| 1e-21 * (random.uniform() - 0.5)).collect()
}

/// Four seconds at 16 Hz.
fn short(name: &str) -> Channel {
    Channel::new(name, 16.0, &noise(64))
}
