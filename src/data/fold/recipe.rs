//! The checked form of what to fold.

use std::ops::Range;

use super::clock::Clock;
use super::gates::GateLoss;
use super::noise::NoiseModel;
use super::options::FoldOptions;
use super::spectrum::CoarseGraining;
use crate::Result;
use crate::data::{FoldedSettings, FrequencyGrid};
use crate::detector::{Detector, GPS_RANGE, Pair};
use crate::error::ensure_setting;

const DEFAULT_SEGMENT_S: f64 = 192.0;
const MAX_SEGMENT_S: f64 = 1024.0;
const DEFAULT_F_MIN: f64 = 20.0;
const DEFAULT_F_MAX: f64 = 1726.0;
/// The highest frequency by default, as a share of the sample rate.
const DEFAULT_SHARE_OF_RATE: f64 = DEFAULT_F_MAX / 4096.0;
/// Where the anti-aliasing filter of GWOSC's resampled strain sets in.
const CLEAN_SHARE_OF_RATE: f64 = 0.4;
/// Segments longer than this are coarse-grained to its inverse, 1/32 Hz.
const LONGEST_UNGRAINED_S: u32 = 32;
const CORNER_SHARE_OF_F_MIN: f64 = 0.6;
/// mean(w²)²/mean(w⁴) = 18/35 for a Hann window. Segments that overlap by half are correlated by 3/70, which
/// leaves 35/38 of that in their plain sum.
const WINDOW_FACTOR: f64 = 9.0 / 19.0;
/// What their overlap leaves of the segments' independent information.
pub(super) const INDEPENDENT_SHARE: f64 = 35.0 / 38.0;

/// All that decides a fold but the strain.
pub(super) struct Recipe {
    pub(super) segment_s: u32,
    pub(super) grid: FrequencyGrid,
    pub(super) clock: Clock,
    /// The segments that may be folded.
    pub(super) span: Range<i64>,
    pub(super) graining: CoarseGraining,
    pub(super) noise: NoiseModel,
    pub(super) gate_loss: GateLoss,
    /// For each bin of the grid, whether the cut and the segments' estimates leave it out.
    pub(super) notched: Vec<bool>,
    /// Zero unless it is a null run.
    pub(super) time_shift_s: f64,
    /// The lowest sample rate of any strain, if that is known.
    pub(super) rate_hz: Option<u32>,
    pub(super) memory_bytes: f64,
}

impl Recipe {
    /// `earlier` has the settings and the time shift of a fold to be added.
    pub(super) fn new(
        options: &FoldOptions,
        earlier: Option<(&FoldedSettings, f64)>,
        detectors: &[Detector],
        lowest_rate_hz: Option<u32>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        options.check()?;
        let time_shift_s = options.time_shift_s.or(earlier.map(|(_, shift_s)| shift_s)).unwrap_or(0.0);
        let earlier = earlier.map(|(settings, _)| settings);
        let segment_s = options.segment_s.or(earlier.map(|fold| 2.0 * fold.stride_s));
        let segment_s = segment_s.unwrap_or(DEFAULT_SEGMENT_S);
        ensure_setting!(
            (1.0..=MAX_SEGMENT_S).contains(&segment_s) && segment_s.fract() == 0.0,
            "a segment must last a whole number of seconds from 1 to {MAX_SEGMENT_S}, not {segment_s}"
        );
        let segment_s = segment_s as u32;
        let rate_hz = lowest_rate_hz.map_or(f64::INFINITY, f64::from);
        let default_f_max = (DEFAULT_SHARE_OF_RATE * rate_hz).floor().min(DEFAULT_F_MAX);
        let f_min = options.f_min.or(earlier.map(|fold| fold.grid.first_hz)).unwrap_or(DEFAULT_F_MIN);
        let f_max = options.f_max.or(earlier.map(|fold| fold.grid.last_hz()));
        let grid = grid(f_min, f_max.unwrap_or(default_f_max), segment_s)?;
        ensure_setting!(
            grid.last_hz() + grid.step_hz <= rate_hz / 2.0,
            "strain sampled at {rate_hz} Hz holds only frequencies below {} Hz, so it cannot be folded up to {} Hz",
            rate_hz / 2.0,
            grid.last_hz()
        );
        let clean_hz = (CLEAN_SHARE_OF_RATE * rate_hz).floor();
        if grid.last_hz() > CLEAN_SHARE_OF_RATE * rate_hz {
            warnings.push(format!(
                "the fold goes up to {} Hz, but strain that was resampled to {rate_hz} Hz, as GWOSC's is, is attenuated \
                 above 0.4 of that rate, so power comes out too low there; end the fold or the maps at {clean_hz} Hz, or \
                 take strain at a higher rate",
                grid.last_hz()
            ));
        }
        let memory_gb = options.memory_gb.unwrap_or(2.0);
        ensure_setting!(memory_gb > 0.0, "the memory must be more than 0 GB, not {memory_gb}");
        let (clock, graining) = (Clock::new(segment_s), CoarseGraining::new(&grid, segment_s));
        let notched = options.notches_for(detectors).removed_bins(&grid);
        ensure_setting!(
            notched.contains(&false),
            "the notches leave nothing from {} to {} Hz",
            grid.first_hz,
            grid.last_hz()
        );
        let noise = NoiseModel::new(&grid, &graining, &notched);
        let span = span(options, clock)?;
        let (gate_loss, memory_bytes) = (GateLoss::new(segment_s), 1e9 * memory_gb);
        Ok(Self {
            segment_s,
            grid,
            clock,
            span,
            graining,
            noise,
            gate_loss,
            notched,
            time_shift_s,
            rate_hz: lowest_rate_hz,
            memory_bytes,
        })
    }

    /// How much later than it was the fold takes a detector's strain to be. Each pair gets a shift of its own, which
    /// does not depend on what other detectors there are.
    pub(super) fn delay_s(&self, detector: Detector) -> f64 {
        self.time_shift_s * detector as usize as f64
    }

    /// Whether segments are so short that one wave, such as GW150914, can make one loud.
    pub(super) fn has_short_segments(&self) -> bool {
        self.segment_s <= LONGEST_UNGRAINED_S
    }

    pub(super) fn corner_hz(&self) -> f64 {
        CORNER_SHARE_OF_F_MIN * self.grid.first_hz
    }

    pub(super) fn settings(&self, pair: Pair) -> FoldedSettings {
        let stride_s = f64::from(self.segment_s) / 2.0;
        FoldedSettings {
            pair,
            grid: self.grid,
            stride_s,
            window_factor: WINDOW_FACTOR,
            bias: self.noise.bias,
        }
    }
}

/// The multiples of Δf from `f_min` to `f_max`.
fn grid(f_min: f64, f_max: f64, segment_s: u32) -> Result<FrequencyGrid> {
    ensure_setting!(f_min >= 1.0, "the lowest frequency must be at least 1 Hz, not {f_min}");
    let per_hz = f64::from(segment_s.min(LONGEST_UNGRAINED_S));
    let (first, last) = ((f_min * per_hz - 1e-6).ceil(), (f_max * per_hz + 1e-6).floor());
    ensure_setting!(
        first <= last,
        "the frequency range is empty: no multiple of {} Hz lies from {f_min} to {f_max} Hz",
        1.0 / per_hz
    );
    FrequencyGrid::new(first / per_hz, 1.0 / per_hz, (last - first + 1.0) as usize)
        .map_err(|error| crate::Error::Setting(error.to_string()))
}

fn span(options: &FoldOptions, clock: Clock) -> Result<Range<i64>> {
    for gps in [options.start_gps, options.end_gps].into_iter().flatten() {
        ensure_setting!(GPS_RANGE.contains(&gps), "{gps} is not a GPS time");
    }
    let (start, end) =
        (options.start_gps.unwrap_or(GPS_RANGE.start), options.end_gps.unwrap_or(GPS_RANGE.end));
    ensure_setting!(start < end, "the start, GPS {start}, must be before the end, GPS {end}");
    Ok(clock.first_from(start)..clock.first_from(end))
}
