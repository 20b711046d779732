//! Reading strain in the tests of its formats.

use std::io;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{RecentFiles, Series};
use crate::Result;
use crate::formats::ReadAt;

/// The bits of each sample, by which NaN is equal to itself.
pub(crate) fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

/// One range, from a reader of its own.
pub(crate) fn read(series: &Series, file: &[u8], samples: Range<u64>) -> Result<Vec<f64>> {
    let (recent, mut values) = (RecentFiles::default(), Vec::new());
    series.samples.open(Arc::new(file.to_vec()), &recent)?(samples, &mut values)?;
    Ok(values)
}

pub(crate) fn read_all(series: &Series, file: &[u8]) -> Result<Vec<f64>> {
    read(series, file, 0..series.info.samples)
}

/// Reads ranges with two readers in turn. Their ends are given as shares of the series.
pub(crate) fn assert_ranges_are(expected: &[f64], series: &Series, file: &[u8], shares: &[[f64; 2]]) {
    let (source, recent, mut values) = (Arc::new(file.to_vec()), RecentFiles::default(), Vec::new());
    let readers = [(); 2].map(|()| series.samples.open(source.clone(), &recent).unwrap());
    for (read, [a, b]) in readers.iter().cycle().zip([[0.0, 1.0]].iter().chain(shares)) {
        let [start, end] =
            [a.min(*b), a.max(*b)].map(|share| (share * expected.len() as f64).round() as usize);
        read(start as u64..end as u64, &mut values).unwrap();
        assert!(bits(&values) == bits(&expected[start..end]), "{start} to {end}");
    }
}

/// A file that counts what is read of it.
pub(crate) struct Counted {
    bytes: Vec<u8>,
    read: AtomicU64,
}

impl Counted {
    pub(crate) fn new(bytes: Vec<u8>) -> Arc<Self> {
        Arc::new(Self { bytes, read: AtomicU64::new(0) })
    }

    /// How many times its size has been read since the last call.
    pub(crate) fn passes(&self) -> f64 {
        self.read.swap(0, Ordering::Relaxed) as f64 / self.bytes.len() as f64
    }
}

impl ReadAt for Counted {
    fn size(&self) -> io::Result<u64> {
        self.bytes.size()
    }

    fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.read.fetch_add(buffer.len() as u64, Ordering::Relaxed);
        self.bytes.read_exact_at(offset, buffer)
    }
}
