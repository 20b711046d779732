//! Reading folded data.

use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;

use super::{Array, Attributes, Hdf5, tiling};
use crate::data::{FoldedData, FoldedSettings, FrequencyGrid, MAX_SEGMENTS};
use crate::detector::{GPS_RANGE, Pair};
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::{Error, Result};

pub(super) const CSD: &str = "csd";
pub(super) const SIGMA_SQ_INV: &str = "sigma_sq_inv";
pub(super) const GPS_TIMES: &str = "gps_times_mid";
/// The version of the attributes that skyhum writes.
pub(super) const FORMAT: (&str, f64) = ("skyhum_format", 1.0);
/// The attribute that only a null run has.
pub(super) const TIME_SHIFT: &str = "time_shift";
/// The share of a weight that its imaginary part may be and still count as rounding.
const ROUNDING: f64 = 1e-12;
/// A weight this large goes with a `csd` near 1e-40, where f32 runs out of digits.
const MAX_WEIGHT_OF_F32: f64 = 1e80;

/// A folded file whose structure has been checked, but whose settings may lie elsewhere.
pub(crate) struct FoldedFile {
    pub(crate) file: Hdf5,
    csd: Array,
    sigma_sq_inv: Array,
    pub(crate) gps_times: Vec<f64>,
    pub(crate) bins: usize,
    /// The settings in the attributes, where skyhum wrote the file.
    pub(crate) stored_settings: Option<FoldedSettings>,
    pub(crate) simulated: bool,
    /// Zero unless it is a null run.
    pub(crate) time_shift_s: f64,
    pub(crate) description: Option<String>,
}

/// The dataset in which `skyhum fold` records the stretches of time that it used.
pub(crate) const SPANS: &str = "folded_spans_gps";
const MAX_SPAN_VALUES: usize = 1 << 24;

impl FoldedFile {
    /// The start and end of each stretch of time that it holds, if it says.
    pub(crate) fn spans_gps(&self) -> Result<Option<Vec<[f64; 2]>>> {
        let read = || Ok(self.file.array(SPANS)?.read_all(MAX_SPAN_VALUES)?.as_chunks().0.to_vec());
        self.file.has(SPANS)?.then(read).transpose()
    }

    /// Whether `file` is meant to be folded data, complete or not.
    pub(crate) fn recognises(file: &Hdf5) -> Result<bool> {
        Ok(file.has(CSD)? || file.has(SIGMA_SQ_INV)? || file.has(GPS_TIMES)?)
    }

    pub(crate) fn open(source: Arc<dyn ReadAt>) -> Result<Self> {
        let file = Hdf5::open(source)?;
        for name in [CSD, SIGMA_SQ_INV, GPS_TIMES] {
            ensure_data!(
                file.has(name)?,
                "the dataset {name} is missing; folded data have {CSD}, {SIGMA_SQ_INV} and {GPS_TIMES}"
            );
        }
        let (csd, sigma_sq_inv, times) =
            (file.array(CSD)?, file.array(SIGMA_SQ_INV)?, file.array(GPS_TIMES)?);
        let bins = check_shapes(&csd, &sigma_sq_inv, &times)?;
        let attributes = file.attributes()?;
        let (mut stored_settings, mut simulated, mut description) = (None, false, None);
        if let Some(version) = attributes.number(FORMAT.0)? {
            ensure_data!(
                version <= FORMAT.1,
                "a newer skyhum wrote this file (format {version}); update skyhum"
            );
            stored_settings = Some(read_settings(&attributes, bins)?);
            simulated = attributes.number("simulated")?.is_some_and(|flag| flag != 0.0);
            description = attributes.text("description")?.filter(|text| !text.is_empty());
        }
        let time_shift_s =
            stored_settings.map_or(Ok(None), |_| attributes.number(TIME_SHIFT))?.unwrap_or(0.0);
        let gps_times = times.read_all(MAX_SEGMENTS)?;
        let mut folded = Self {
            file,
            csd,
            sigma_sq_inv,
            gps_times,
            bins,
            stored_settings,
            simulated,
            time_shift_s,
            description,
        };
        folded.check_times()?;
        Ok(folded)
    }

    /// Says what the arrays mean.
    pub(crate) fn with_settings(self, settings: FoldedSettings) -> Result<FoldedReader> {
        settings.check()?;
        let (found, expected) = (self.bins, settings.grid.bins);
        ensure_data!(found == expected, "{CSD} has {found} frequencies, but its settings have {expected}");
        Ok(FoldedReader { folded: self, settings })
    }

    /// How the arrays are stored, in a few words.
    pub(crate) fn storage(&self) -> String {
        let precision = if self.csd.is_single_precision() { "f32" } else { "f64" };
        match self.csd.chunk_shape() {
            Some([rows, columns]) => format!("{precision}, in chunks of {rows} × {columns}"),
            None => format!("{precision}, contiguous"),
        }
    }

    /// A segment that was never observed may lack a time too. It borrows one, which adds nothing to any sum.
    fn check_times(&mut self) -> Result<()> {
        let stand_in = self.gps_times.iter().copied().find(|time| GPS_RANGE.contains(time));
        let mut weights = Vec::new();
        for segment in 0..self.gps_times.len() {
            let time = self.gps_times[segment];
            if !GPS_RANGE.contains(&time) {
                self.read_weights(segment..segment + 1, 0..self.bins, &mut weights)?;
                let unobserved = weights.iter().all(|&weight| weight == 0.0);
                self.gps_times[segment] = stand_in.filter(|_| unobserved).ok_or_else(|| {
                    Error::Data(format!(
                        "{GPS_TIMES} is {time:e} at segment {segment}, which is not a GPS time"
                    ))
                })?;
            }
        }
        Ok(())
    }

    fn read_weights(&self, segments: Range<usize>, bins: Range<usize>, values: &mut Vec<f64>) -> Result<()> {
        if !self.sigma_sq_inv.is_complex() {
            return self.sigma_sq_inv.read_real(segments, bins, values);
        }
        let mut complex = Vec::new();
        self.sigma_sq_inv.read_complex(segments.clone(), bins.clone(), &mut complex)?;
        if let Some(index) = complex.iter().position(|value| value.im.abs() > ROUNDING * value.re.abs()) {
            let (segment, bin) = (segments.start + index / bins.len(), bins.start + index % bins.len());
            return Err(Error::Data(format!(
                "{SIGMA_SQ_INV} has an imaginary part at segment {segment}, column {bin}, but weights are real"
            )));
        }
        values.clear();
        values.extend(complex.iter().map(|value| value.re));
        Ok(())
    }
}

/// Returns the number of frequencies.
fn check_shapes(csd: &Array, sigma_sq_inv: &Array, times: &Array) -> Result<usize> {
    let matrix = |name: &str, array: &Array| match *array.shape() {
        [segments, bins] => Ok([segments, bins]),
        ref shape => Err(Error::Data(format!("{name} has the shape {shape:?}, not [segments, frequencies]"))),
    };
    let ([segments, bins], weights) = (matrix(CSD, csd)?, matrix(SIGMA_SQ_INV, sigma_sq_inv)?);
    let time_count = match *times.shape() {
        [count] | [count, 1] | [1, count] => count,
        [] => 1,
        ref shape => return Err(Error::Data(format!("{GPS_TIMES} has the shape {shape:?}, not [segments]"))),
    };
    for (count, what, other, other_count) in [
        (segments, "segments", SIGMA_SQ_INV, weights[0]),
        (bins, "frequencies", SIGMA_SQ_INV, weights[1]),
        (segments, "segments", GPS_TIMES, time_count),
    ] {
        ensure_data!(
            count == other_count,
            "{CSD} has {count} {what} and {other} has {other_count}; download or write the file again"
        );
    }
    ensure_data!(segments > 0, "there are no segments");
    ensure_data!(segments <= MAX_SEGMENTS, "{segments} segments are past the limit of {MAX_SEGMENTS}");
    // The finest grid there can be, so that only the number of bins is judged.
    FrequencyGrid::new(0.0, 1e-6, bins)?;
    ensure_data!(csd.is_complex(), "{CSD} is real, but a cross-spectrum is complex");
    ensure_data!(
        !times.is_single_precision(),
        "{GPS_TIMES} is f32, which rounds GPS times by a minute; write it as f64 or as integers"
    );
    Ok(bins)
}

fn read_settings(attributes: &Attributes, bins: usize) -> Result<FoldedSettings> {
    let missing = |name: &str| Error::Data(format!("the attribute {name} is missing"));
    let number = |name| attributes.number(name)?.ok_or_else(|| missing(name));
    let detector = |name| attributes.text(name)?.ok_or_else(|| missing(name))?.parse();
    let grid = FrequencyGrid::new(number("flow")?, number("deltaF")?, bins)?;
    let high_hz = number("fhigh")?;
    ensure_data!(
        (grid.last_hz() - high_hz).abs() < 0.5 * grid.step_hz,
        "the {bins} frequencies of {CSD} end at {} Hz, but the attribute fhigh is {high_hz}; correct the attributes",
        grid.last_hz()
    );
    let settings = FoldedSettings {
        pair: Pair::new(detector("ifo1")?, detector("ifo2")?)?,
        grid,
        stride_s: number("segDuration")?,
        window_factor: number("winFactor")?,
        bias: number("bias")?,
    };
    settings.check()?;
    Ok(settings)
}

/// A folded file with its settings, read a tile at a time.
pub(crate) struct FoldedReader {
    folded: FoldedFile,
    settings: FoldedSettings,
}

impl FoldedData for FoldedReader {
    fn settings(&self) -> &FoldedSettings {
        &self.settings
    }

    fn gps_times(&self) -> &[f64] {
        &self.folded.gps_times
    }

    fn tile_shape(&self) -> (usize, usize) {
        let FoldedFile { csd, sigma_sq_inv, gps_times, bins, .. } = &self.folded;
        tiling::tile_shape([gps_times.len(), *bins], [csd.chunk_shape(), sigma_sq_inv.chunk_shape()]).into()
    }

    fn read_csd(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        self.folded.csd.read_complex(segments, bins, values)
    }

    fn read_sigma_sq_inv(
        &self,
        segments: Range<usize>,
        bins: Range<usize>,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        self.folded.read_weights(segments, bins, values)?;
        ensure_data!(
            !self.folded.csd.is_single_precision()
                || !values.iter().any(|&weight| weight > MAX_WEIGHT_OF_F32),
            "{CSD} is f32, which rounds values as small as these to zero; write the file as f64"
        );
        Ok(())
    }
}
