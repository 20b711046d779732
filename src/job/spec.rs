//! The job: what is analysed, and how.

use serde::{Deserialize, Deserializer, Serialize};

use super::fit::Fit;
use super::forecast::Forecast;
use super::isotropic::SpectrumSource;
use super::sky_fit::SkyFit;
use super::target::TargetSearch;
use super::{Input, NotchChoice, Simulation};
use crate::error::ensure_setting;
use crate::estimate::MAX_BANDS;
use crate::mapping::Threshold;
use crate::simulate::{check_alpha, number_or_fraction};
use crate::sky::Nside;
use crate::{Error, Result};

const VERSION: u32 = 1;
const MAX_ALPHAS: usize = 64;
const MAX_L: usize = 64;
const MAX_INPUTS: usize = 10_000;

/// All that decides a result. Command-line flags, a TOML file and a link are three spellings of it.
///
/// It has one source of data: `data`, `example`, `simulation` or `spectra`. It asks for maps, unless it has
/// `spectra`, `fit`, `target` or `forecast`. The job in a [`Report`](super::Report) has every default spelled out, so
/// it gives the same numbers in any later version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Job {
    /// The version of this format.
    pub version: u32,
    /// The spectral index of each broadband map. Bands have no use for it.
    #[serde(deserialize_with = "numbers_or_fractions")]
    #[cfg_attr(test, ts(type = "Array<number>"))]
    pub alphas: Vec<f64>,
    /// The resolution; for bands, the finest.
    pub nside: Nside,
    /// The lowest frequency in hertz; by default the data's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f_min: Option<f64>,
    /// The highest frequency in hertz, inclusive; by default the data's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f_max: Option<f64>,
    /// The frequency at which power and Ω are quoted, in hertz.
    pub f_ref: f64,
    /// H₀ in km/s/Mpc.
    pub hubble: f64,
    /// Which eigenmodes to keep.
    pub threshold: Threshold,
    /// The highest multipole to fit, if the resolution allows it.
    pub l_max: usize,
    /// Make only the dirty and radiometer maps, which need no Fisher matrix.
    pub radiometer_only: bool,
    /// The notches of a simulation, and of each input that names none of its own.
    pub notch: NotchChoice,
    /// Built-in real data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<Example>,
    /// Map each of several bands, in place of power laws.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bands: Option<Bands>,
    /// Further models of the sky.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sky_fit: Option<SkyFit>,
    /// Fit models of the spectrum, in place of maps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<Fit>,
    /// Search some directions for narrow lines, in place of maps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<TargetSearch>,
    /// Forecast what the simulation's network will see, in place of maps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forecast: Option<Forecast>,
    /// Simulated data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulation: Option<Simulation>,
    /// Folded files or digests.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Input>>"))]
    pub data: Vec<Input>,
    /// Published isotropic spectra.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<SpectrumSource>>"))]
    pub spectra: Vec<SpectrumSource>,
}

/// Real data that ship with skyhum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Example {
    /// The two seconds that hold GW150914, from Hanford and Livingston.
    Gw150914,
}

/// How the frequencies are cut into bands, in each of which Ω is taken as flat.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Bands {
    /// How many bands of equal weight to make, if there are no `edges`.
    pub count: usize,
    /// Where each band starts and then where the last one ends, in hertz.
    pub edges: Vec<f64>,
    /// Map every band at the job's nside, not at its own diffraction limit.
    pub fixed_nside: bool,
}

impl Default for Job {
    fn default() -> Self {
        Self {
            version: VERSION,
            alphas: vec![0.0, 2.0 / 3.0, 3.0],
            nside: Nside::PAPER,
            f_min: None,
            f_max: None,
            f_ref: 25.0,
            hubble: 67.4,
            threshold: Threshold::default(),
            l_max: 16,
            radiometer_only: false,
            notch: NotchChoice::Auto,
            example: None,
            bands: None,
            sky_fit: None,
            fit: None,
            target: None,
            forecast: None,
            simulation: None,
            data: Vec::new(),
            spectra: Vec::new(),
        }
    }
}

impl Job {
    /// The finest grid with a Fisher matrix, whose memory grows as nside⁴.
    pub const MAX_FISHER_NSIDE: u32 = if cfg!(target_arch = "wasm32") { 16 } else { 32 };

    /// Reads and checks a job file.
    pub fn from_toml(text: &str) -> Result<Self> {
        let unreadable = |error: toml::de::Error| {
            let line = error
                .span()
                .map(|span| 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count());
            Error::Setting(format!(
                "{}{}",
                line.map(|line| format!("line {line}: ")).unwrap_or_default(),
                error.message()
            ))
        };
        toml::from_str::<Versioned>(text).map_err(unreadable)?.check()?;
        let job: Self = toml::from_str(text).map_err(unreadable)?;
        job.check()?;
        Ok(job)
    }

    /// The job file.
    pub fn to_toml(&self) -> Result<String> {
        toml::to_string(self)
            .map_err(|error| Error::Setting(format!("the job cannot be written as TOML: {error}")))
    }

    /// Checks all that can be checked without the data.
    pub fn check(&self) -> Result<()> {
        Versioned { version: Some(self.version) }.check()?;
        let sources = [
            !self.data.is_empty(),
            self.example.is_some(),
            self.simulation.is_some(),
            !self.spectra.is_empty(),
        ];
        ensure_setting!(
            sources.into_iter().filter(|&given| given).count() <= 1,
            "a job takes only one of data files, an example, a simulation and published spectra"
        );
        self.check_parts()?;
        ensure_setting!(
            self.data.len() <= MAX_INPUTS,
            "{} inputs are past the limit of {MAX_INPUTS}",
            self.data.len()
        );
        ensure_setting!(
            self.radiometer_only || self.nside.get() <= Self::MAX_FISHER_NSIDE,
            "nside {} is past the limit of {} for maps with a Fisher matrix; radiometer-only maps go to {}",
            self.nside,
            Self::MAX_FISHER_NSIDE,
            Nside::MAX
        );
        let Self { f_ref, hubble, l_max, .. } = *self;
        ensure_setting!(
            (0.1..=1e5).contains(&f_ref),
            "the reference frequency must be from 0.1 to 1e5 Hz, not {f_ref}"
        );
        ensure_setting!((1.0..=1000.0).contains(&hubble), "H0 must be from 1 to 1000 km/s/Mpc, not {hubble}");
        ensure_setting!(l_max <= MAX_L, "l_max {l_max} is past the limit of {MAX_L}");
        self.threshold.check()?;
        self.simulation.iter().try_for_each(|simulation| simulation.check(f_ref))?;
        self.bands.as_ref().map_or_else(|| self.check_alphas(), |bands| bands.check(self))?;
        self.sky_fit.iter().try_for_each(|fit| fit.check(self))?;
        self.check_frequencies()
    }

    /// The lowest and the highest frequency that may be used.
    pub(super) fn range_hz(&self) -> [f64; 2] {
        match self.edges() {
            [first, .., last] => [*first, *last],
            _ => [self.f_min.unwrap_or(0.0), self.f_max.unwrap_or(f64::INFINITY)],
        }
    }

    /// The bands' edges, if they are given or settled.
    pub(super) fn edges(&self) -> &[f64] {
        self.bands.as_ref().map_or(&[], |bands| &bands.edges)
    }

    fn check_frequencies(&self) -> Result<()> {
        for &frequency in self.f_min.iter().chain(&self.f_max).chain(self.edges()) {
            ensure_setting!(
                frequency >= 0.0 && frequency.is_finite(),
                "{frequency} is not a frequency in hertz"
            );
        }
        let [low, high] = self.range_hz();
        ensure_setting!(
            low <= high,
            "the frequency range is empty: it starts at {low} Hz and ends at {high} Hz"
        );
        Ok(())
    }

    fn check_alphas(&self) -> Result<()> {
        let count = self.alphas.len();
        ensure_setting!(
            (1..=MAX_ALPHAS).contains(&count),
            "a job takes 1 to {MAX_ALPHAS} spectral indices, not {count}"
        );
        let mut names = std::collections::BTreeSet::new();
        for &alpha in &self.alphas {
            check_alpha(alpha)?;
            ensure_setting!(
                names.insert(alpha_name(alpha)),
                "the spectral index {} is given twice",
                alpha_name(alpha)
            );
        }
        Ok(())
    }
}

impl Bands {
    fn check(&self, job: &Job) -> Result<()> {
        let count = if self.edges.is_empty() { self.count } else { self.edges.len() - 1 };
        ensure_setting!(count >= 1, "there must be at least one band: give a count, or two edges or more");
        ensure_setting!(count <= MAX_BANDS, "{count} bands are past the limit of {MAX_BANDS}");
        ensure_setting!(
            self.count == 0 || self.count == count,
            "{} bands cannot have {} edges",
            self.count,
            count + 1
        );
        ensure_setting!(rise(&self.edges), "the band edges must rise");
        let [low, high] = job.range_hz();
        ensure_setting!(
            job.f_min.is_none_or(|f_min| f_min == low) && job.f_max.is_none_or(|f_max| f_max == high),
            "the band edges run from {low} to {high} Hz, which is not the frequency range given; leave the range out"
        );
        Ok(())
    }
}

/// Whether no band between `edges` is empty. The highest includes its end, so it may be a single frequency.
pub(super) fn rise(edges: &[f64]) -> bool {
    edges.is_sorted() && edges.split_last().is_none_or(|(_, starts)| starts.is_sorted_by(|a, b| a < b))
}

/// The one field that is read first, so that a newer job is called that rather than malformed.
#[derive(Deserialize)]
pub(super) struct Versioned {
    version: Option<u32>,
}

impl Versioned {
    pub(super) fn check(&self) -> Result<()> {
        let version = self.version.unwrap_or(VERSION);
        ensure_setting!(version > 0, "versions of a job start at 1");
        ensure_setting!(
            version <= VERSION,
            "this job has version {version}, and this skyhum reads up to version {VERSION}; update skyhum"
        );
        Ok(())
    }
}

/// A spectral index to four decimals, as in file names.
pub(super) fn alpha_name(alpha: f64) -> String {
    // Adding zero turns −0 into 0.
    ((alpha * 1e4).round() / 1e4 + 0.0).to_string()
}

fn numbers_or_fractions<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Vec<f64>, D::Error> {
    #[derive(Deserialize)]
    struct Alpha(#[serde(deserialize_with = "number_or_fraction")] f64);
    Ok(Vec::deserialize(deserializer)?.into_iter().map(|Alpha(alpha)| alpha).collect())
}
