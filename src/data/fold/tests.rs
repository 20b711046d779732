//! Folding simulated strain: its statistics, its signals and its bookkeeping.

mod bookkeeping;
mod real_noise;
mod statistics;
mod times;

use std::io::Cursor;
use std::ops::Range;

use super::*;
use crate::data::{FoldedArrays, FoldedData, Tile};
use crate::detector::Detector;
use crate::random::{Purpose, Random};
use crate::testing::relative_error;
use crate::{Progress, Result};

const START_GPS: f64 = 1_240_000_000.0;
/// The one-sided PSD of the simulated noise, in strain² per hertz.
const NOISE_PSD: f64 = 1e-46;

/// Simulated strain in memory.
#[derive(Clone)]
struct Series {
    info: StrainInfo,
    values: Vec<f64>,
}

impl Series {
    fn new(detector: Detector, start_gps: f64, rate_hz: u32, values: Vec<f64>) -> Self {
        let info =
            StrainInfo::new("test", detector, start_gps, 1.0 / f64::from(rate_hz), values.len() as u64);
        Self { info: info.unwrap(), values }
    }

    fn noise(detector: Detector, rate_hz: u32, seconds: usize) -> Self {
        Self::new(detector, START_GPS, rate_hz, white(detector as u64, NOISE_PSD, rate_hz, seconds))
    }

    /// The samples of these seconds from its start.
    fn during(&mut self, seconds: Range<usize>) -> &mut [f64] {
        let rate = self.info.rate_hz as usize;
        &mut self.values[seconds.start * rate..seconds.end * rate]
    }

    fn part(&self, samples: Range<usize>) -> Self {
        let StrainInfo { detector, start_gps, rate_hz, .. } = self.info;
        let start_gps = start_gps + samples.start as f64 / f64::from(rate_hz);
        Self::new(detector, start_gps, rate_hz, self.values[samples].to_vec())
    }
}

impl Strain for Series {
    fn file(&self) -> &str {
        "simulated"
    }

    fn info(&self) -> &StrainInfo {
        &self.info
    }

    fn open(&self) -> Result<Box<StrainReader<'_>>> {
        Ok(Box::new(|samples, values| {
            self.values[samples.start as usize..samples.end as usize].clone_into(values);
            Ok(())
        }))
    }
}

fn white(stream: u64, psd: f64, rate_hz: u32, seconds: usize) -> Vec<f64> {
    let mut random = Random::new(2211, Purpose::DataNoise, stream);
    let spread = (psd * f64::from(rate_hz) / 2.0).sqrt();
    (0..seconds * rate_hz as usize).map(|_| spread * random.normal()).collect()
}

fn noise_pair(rate_hz: u32, seconds: usize) -> [Series; 2] {
    [Detector::H1, Detector::L1].map(|detector| Series::noise(detector, rate_hz, seconds))
}

fn segments_of(segment_s: f64) -> FoldOptions {
    FoldOptions { segment_s: Some(segment_s), ..FoldOptions::default() }
}

fn try_fold(strain: &[Series], earlier: &[EarlierFold], options: &FoldOptions) -> Result<Vec<Fold>> {
    let strain: Vec<_> = strain.iter().map(|series| series as &dyn Strain).collect();
    Folding::new(&strain, earlier, options)?.run(Box::new(Cursor::new(Vec::new())), Progress::NONE)
}

fn fold(strain: &[Series], options: &FoldOptions) -> Fold {
    try_fold(strain, &[], options).unwrap().remove(0)
}

fn values(fold: &Fold) -> Tile {
    let mut tile = Tile::default();
    fold.read_tile(0..fold.gps_times().len(), 0..fold.settings().grid.bins, &mut tile).unwrap();
    tile
}

fn dropped(fold: &Fold, reason: Dropped) -> u64 {
    fold.usage().dropped[reason as usize]
}

fn earlier(fold: &Fold) -> EarlierFold {
    let (settings, gps_times) = (*fold.settings(), fold.gps_times().to_vec());
    let arrays = FoldedArrays { settings, gps_times, values: values(fold) };
    EarlierFold {
        file: "earlier".into(),
        settings,
        spans_gps: fold.spans_gps().to_vec(),
        dropped_segments: fold.dropped_segments(),
        time_shift_s: fold.time_shift_s(),
        rate_hz: fold.rate_hz,
        history: fold.history.clone(),
        open: Box::new(move || Ok(Box::new(arrays.clone()))),
    }
}

#[track_caller]
fn assert_same(found: &Fold, expected: &Fold, tolerance: f64) {
    assert_eq!(found.gps_times(), expected.gps_times());
    assert_eq!((found.spans_gps(), found.usage()), (expected.spans_gps(), expected.usage()));
    let recorded = |fold: &Fold| (fold.history.segments.clone(), format!("{:.6?}", fold.history.gates));
    let [(segments, gates), (expected_segments, expected_gates)] = [found, expected].map(recorded);
    assert_eq!((segments.len(), gates), (expected_segments.len(), expected_gates));
    for (found, expected) in segments.iter().zip(expected_segments) {
        assert_eq!((found.centre_gps, found.verdict), (expected.centre_gps, expected.verdict));
        assert!((found.power - expected.power).abs() <= 10.0 * tolerance * expected.sigma);
    }
    let (found, expected) = (values(found), values(expected));
    assert!(relative_error(&found.sigma_sq_inv, &expected.sigma_sq_inv) <= tolerance);
    assert!(
        relative_error(bytemuck::cast_slice(&found.csd), bytemuck::cast_slice(&expected.csd)) <= tolerance
    );
}

#[track_caller]
fn assert_refused(result: Result<Vec<Fold>>, expected: &str) {
    let message = result.err().expect("it was not refused").to_string();
    assert!(message.contains(expected), "{message}");
}
