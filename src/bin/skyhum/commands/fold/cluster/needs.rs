//! What each job asks of the scheduler. docs/whole-runs.md has the measurements behind these figures.

use skyhum::job::fold::FoldOutlook;

/// More threads would wait for the disk or the network.
const FOLDING_CORES: u32 = 2;
/// For the program, its tables and its open files.
const BYTES_PER_DETECTOR: f64 = 150e6;
/// The two workers hold this many seconds of samples, and this many segments, for each detector and once more.
const HELD_S: f64 = 1000.0;
const HELD_SEGMENTS: f64 = 5.0;
/// Of a join or a digest.
const STREAMING_BYTES: f64 = 200e6;
/// A job that passes its memory is killed, so it asks for more than was measured.
const HEADROOM: f64 = 1.25;
/// The record of a segment and its gates, in memory or in the quality report.
const BYTES_PER_SEGMENT: f64 = 500.0;
/// A pair's pictures.
const REPORT_BYTES: u64 = 5_000_000;
/// For starting, and for a node that is busy with others.
const BASE_TIME_S: f64 = 1800.0;
/// 300 times real time for two detectors at 4096 Hz, which is several times slower than the benchmark.
const SAMPLES_PER_S: f64 = 300.0 * 2.0 * 4096.0;
const DISK_BYTES_PER_S: f64 = 10e6;
const DOWNLOADED_BYTES_PER_S: f64 = 2e6;

/// The most that a fold holds.
#[derive(Clone, Copy, Default)]
pub(super) struct FoldSize {
    pub(super) pairs: u64,
    pub(super) sums_bytes: u64,
    pub(super) segments: f64,
}

impl FoldSize {
    pub(super) fn of(outlook: &[FoldOutlook]) -> Self {
        Self {
            pairs: outlook.len() as u64,
            sums_bytes: outlook.iter().map(|pair| pair.bytes).sum(),
            segments: outlook.iter().map(|pair| pair.coincident_s / pair.settings.stride_s).sum(),
        }
    }

    /// Of its whole folder.
    pub(super) fn bytes(&self) -> u64 {
        self.sums_bytes + self.pairs * REPORT_BYTES + (BYTES_PER_SEGMENT * self.segments) as u64
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub(super) cores: u32,
    pub(super) memory_bytes: u64,
    /// For its inputs too, as if they were copied to it.
    pub(super) disk_bytes: u64,
    pub(super) seconds: f64,
}

/// The strain of one job.
pub(super) struct Load {
    pub(super) detectors: usize,
    pub(super) rate_hz: u32,
    pub(super) segment_s: f64,
    pub(super) samples: f64,
    pub(super) downloaded_bytes: u64,
    /// The strain that is on the disk at once, with the sums and the result.
    pub(super) disk_bytes: u64,
}

impl Needs {
    pub(super) fn of_folding(load: &Load, size: FoldSize) -> Self {
        let detectors = load.detectors as f64;
        let held = f64::from(load.rate_hz) * (detectors + 1.0) * (HELD_S + HELD_SEGMENTS * load.segment_s);
        let memory_bytes = detectors * BYTES_PER_DETECTOR + 8.0 * held + BYTES_PER_SEGMENT * size.segments;
        Self {
            cores: FOLDING_CORES,
            memory_bytes: (HEADROOM * memory_bytes) as u64,
            disk_bytes: load.disk_bytes,
            seconds: BASE_TIME_S
                + load.samples / SAMPLES_PER_S
                + load.downloaded_bytes as f64 / DOWNLOADED_BYTES_PER_S,
        }
    }

    /// Of a join or a digest, which streams through files of `disk_bytes` in all.
    pub(super) fn of_streaming(disk_bytes: u64, segments: f64) -> Self {
        Self {
            cores: 1,
            memory_bytes: (HEADROOM * (STREAMING_BYTES + BYTES_PER_SEGMENT * segments)) as u64,
            disk_bytes,
            seconds: BASE_TIME_S + disk_bytes as f64 / DISK_BYTES_PER_S,
        }
    }

    /// Enough for either.
    pub(super) fn max(self, other: Self) -> Self {
        Self {
            cores: self.cores.max(other.cores),
            memory_bytes: self.memory_bytes.max(other.memory_bytes),
            disk_bytes: self.disk_bytes.max(other.disk_bytes),
            seconds: self.seconds.max(other.seconds),
        }
    }

    pub(super) fn minutes(&self) -> u64 {
        (self.seconds / 60.0).ceil() as u64
    }
}

/// Both schedulers count in these.
pub(super) fn mebibytes(bytes: u64) -> u64 {
    bytes.div_ceil(1 << 20)
}
