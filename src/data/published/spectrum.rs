//! A measured spectrum of the isotropic background.

use serde::Serialize;

use crate::Result;
use crate::data::Notches;
use crate::detector::Pair;
use crate::error::ensure_data;

/// The cells in which a spectrum is condensed: from each frequency up, their width, in hertz. None is wider
/// than 1.7% of its frequency above 15 Hz, and round frequencies are edges.
const CELL_WIDTHS: [(f64, f64); 6] =
    [(600.0, 10.0), (300.0, 5.0), (150.0, 2.0), (60.0, 1.0), (30.0, 0.5), (0.0, 0.25)];
/// Within this range σ⁻² and its sums stay far inside f64.
const SIGMA_RANGE: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// An estimate of Ω at one frequency, at the published [`HUBBLE`](super::HUBBLE) constant.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SpectrumBin {
    /// The frequency.
    pub frequency_hz: f64,
    /// The estimate, C(f).
    pub omega: f64,
    /// Its standard deviation; infinite in a notch.
    pub sigma: f64,
}

impl SpectrumBin {
    /// Checks the values. With an infinite `sigma`, `omega` may be anything and becomes zero.
    pub fn new(frequency_hz: f64, omega: f64, sigma: f64) -> Result<Self> {
        ensure_data!(
            (1e-12..=1e12).contains(&frequency_hz),
            "the frequency must be positive, but is {frequency_hz} Hz"
        );
        if sigma == f64::INFINITY {
            return Ok(Self { frequency_hz, omega: 0.0, sigma });
        }
        ensure_data!(
            SIGMA_RANGE.contains(&sigma),
            "σ must be from 1e-60 to 1e60, or inf for a notch, but is {sigma:e}"
        );
        ensure_data!(
            omega.abs() <= *SIGMA_RANGE.end(),
            "C is {omega:e}; to leave a frequency out, set its σ to inf"
        );
        Ok(Self { frequency_hz, omega, sigma })
    }

    /// Whether the search left this frequency out.
    pub fn is_notched(&self) -> bool {
        self.sigma.is_infinite()
    }

    /// The inverse variance.
    pub(crate) fn weight(&self) -> f64 {
        self.sigma.powi(-2)
    }

    /// The lower edge of the cell of [`IsotropicSpectrum::condensed`] that holds this bin.
    pub(crate) fn cell_hz(&self) -> f64 {
        let width =
            CELL_WIDTHS.iter().find(|(from, _)| self.frequency_hz >= *from).map_or(1.0, |cell| cell.1);
        (self.frequency_hz / width).floor() * width
    }

    /// The inverse-variance mean of `bins`, at their weighted mean of ln f.
    pub(crate) fn mean(bins: &[Self]) -> Self {
        let weight: f64 = bins.iter().map(Self::weight).sum();
        let mean =
            |value: fn(&Self) -> f64| bins.iter().map(|bin| bin.weight() / weight * value(bin)).sum::<f64>();
        Self {
            frequency_hz: mean(|bin| bin.frequency_hz.ln()).exp(),
            omega: mean(|bin| bin.omega),
            sigma: weight.powf(-0.5),
        }
    }

    /// Rising `bins` as two points for each 1% of frequency: like [`IsotropicSpectrum::condensed`], at any scale.
    pub(crate) fn quadrature(bins: &[Self]) -> Vec<Self> {
        condense(bins, |bin| (100.0 * bin.frequency_hz.ln()).floor())
    }
}

/// Independent estimates of Ω, in order of frequency. At least one is not notched.
#[derive(Clone, Debug, PartialEq)]
pub struct IsotropicSpectrum(Vec<SpectrumBin>);

impl IsotropicSpectrum {
    /// Sorts the bins by frequency.
    pub fn new(mut bins: Vec<SpectrumBin>) -> Result<Self> {
        ensure_data!(!bins.iter().all(SpectrumBin::is_notched), "every frequency is notched");
        bins.sort_by(|a, b| a.frequency_hz.total_cmp(&b.frequency_hz));
        Ok(Self(bins))
    }

    /// Each point is f, C and σ, as little-endian f32.
    pub(super) fn built_in(bytes: &[u8]) -> Self {
        let bins = bytes.as_chunks().0.as_chunks().0.iter().map(|point| {
            let [frequency_hz, omega, sigma] = point.map(|value| f32::from_le_bytes(value).into());
            SpectrumBin { frequency_hz, omega, sigma }
        });
        Self::new(bins.collect()).expect("the built-in spectra are valid")
    }

    /// One pair's spectrum as it was before it was divided by the pair's isotropic overlap.
    #[doc(hidden)]
    pub fn times_overlap(&self, pair: Pair) -> Result<Self> {
        let undivided = |bin: &SpectrumBin| {
            let overlap = pair.isotropic_overlap(bin.frequency_hz);
            let sigma =
                if bin.is_notched() || overlap == 0.0 { f64::INFINITY } else { bin.sigma * overlap.abs() };
            SpectrumBin::new(bin.frequency_hz, bin.omega * overlap, sigma)
        };
        Self::new(self.0.iter().map(undivided).collect::<Result<_>>()?)
    }

    /// All bins, the notched ones too.
    pub fn bins(&self) -> &[SpectrumBin] {
        &self.0
    }

    /// The bins that are not notched.
    pub(crate) fn measured(&self) -> Vec<SpectrumBin> {
        self.0.iter().copied().filter(|bin| !bin.is_notched()).collect()
    }

    /// Whether a notch lies between two of its frequencies.
    pub(crate) fn misses(&self, [low, high]: [f64; 2]) -> bool {
        let next = self.0.partition_point(|bin| bin.frequency_hz < low);
        next > 0 && self.0.get(next).is_some_and(|bin| bin.frequency_hz > high)
    }

    /// The spectrum with further notches.
    pub fn notched(&self, notches: &Notches) -> Result<Self> {
        let intervals = notches.intervals();
        let notch = |&bin: &SpectrumBin| {
            let next = intervals.get(intervals.partition_point(|&[_, high]| high < bin.frequency_hz));
            let inside = next.is_some_and(|&[low, _]| low <= bin.frequency_hz);
            if inside { SpectrumBin { omega: 0.0, sigma: f64::INFINITY, ..bin } } else { bin }
        };
        Self::new(self.0.iter().map(notch).collect())
    }

    /// A small spectrum that gives the same fit for any smooth model.
    ///
    /// Each narrow cell becomes two points: the Gauss quadrature in ln f of its weights, on the cell's
    /// best straight line. They are again independent estimates. Plain means would lose the noise in each
    /// cell's slope, which shows in the third digit of Ω.
    #[must_use]
    pub fn condensed(&self) -> Self {
        Self(condense(&self.measured(), SpectrumBin::cell_hz))
    }
}

fn condense(bins: &[SpectrumBin], cell: fn(&SpectrumBin) -> f64) -> Vec<SpectrumBin> {
    let cells = bins.chunk_by(|a, b| cell(a) == cell(b));
    cells.flat_map(|cell| if cell.len() > 2 { two_points(cell) } else { cell.to_vec() }).collect()
}

fn two_points(cell: &[SpectrumBin]) -> Vec<SpectrumBin> {
    let mean = SpectrumBin::mean(cell);
    let moment = |power: i32, value: fn(&SpectrumBin) -> f64| -> f64 {
        let offset = |bin: &SpectrumBin| (bin.frequency_hz / mean.frequency_hz).ln();
        cell.iter().map(|bin| bin.weight() / mean.weight() * offset(bin).powi(power) * value(bin)).sum()
    };
    let variance = moment(2, |_| 1.0);
    if variance < 1e-24 {
        return vec![mean];
    }
    let (slope, lean) = (moment(1, |bin| bin.omega) / variance, moment(3, |_| 1.0) / (2.0 * variance));
    // The nodes are the roots of the second orthogonal polynomial, x² − 2·lean·x − variance.
    let half_gap = (lean * lean + variance).sqrt();
    let point = |side: f64| {
        let (offset, share) = (lean + side * half_gap, 0.5 - 0.5 * side * lean / half_gap);
        SpectrumBin {
            frequency_hz: mean.frequency_hz * offset.exp(),
            omega: mean.omega + slope * offset,
            sigma: mean.sigma / share.sqrt(),
        }
    };
    vec![point(-1.0), point(1.0)]
}
