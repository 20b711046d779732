//! The parts of a job that ask for a search toward targets, and that put a line in simulated data.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::ensure_setting;
use crate::simulate::check_position;
use crate::{Error, Result};

const MAX_TARGETS: usize = 32;
const MAX_LINES: usize = 1000;
const MAX_WINDOW_BINS: usize = 1001;

/// Each built-in target's name, its other spellings, and its J2000 position in degrees.
const KNOWN: [(&str, &[&str], [f64; 2]); 3] = [
    // 16h19m55.07s, −15°38′24.8″
    ("Sco X-1", &["scox1", "scorpiusx1"], [244.9795, -15.6402]),
    // 5h35m28.0s, −69°16′11″
    ("SN 1987A", &["sn1987a", "1987a"], [83.8667, -69.2697]),
    // Sgr A*: 17h45m40.04s, −29°00′28.1″
    ("Galactic centre", &["gc", "galacticcentre", "galacticcenter", "sgra"], [266.4168, -29.0078]),
];

/// Where to look for narrow lines, and what to call an outlier.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TargetSearch {
    /// The chance that noise alone gives any outlier, at any frequency and toward any of the directions.
    pub false_alarm: f64,
    /// How many neighbouring bins to add up about each frequency, for a line that wanders. It is odd.
    pub window_bins: usize,
    /// The directions; by default Sco X-1, SN 1987A and the Galactic centre.
    pub directions: Vec<Target>,
}

/// A direction with a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Target {
    /// What to call it.
    pub name: String,
    /// Right ascension, in degrees.
    pub ra: f64,
    /// Declination, in degrees.
    pub dec: f64,
}

/// A simulated point source whose power is all in the frequency bin nearest to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Line {
    /// Its frequency.
    pub frequency_hz: f64,
    /// Its strain amplitude h₀. Its power is h₀².
    pub strain: f64,
    /// Right ascension, in degrees.
    pub ra: f64,
    /// Declination, in degrees.
    pub dec: f64,
}

impl Default for TargetSearch {
    fn default() -> Self {
        Self { false_alarm: 0.05, window_bins: 1, directions: Target::built_in() }
    }
}

impl TargetSearch {
    pub(super) fn check(&self) -> Result<()> {
        let Self { false_alarm, window_bins, ref directions } = *self;
        ensure_setting!(
            (1e-12..=0.99).contains(&false_alarm),
            "the false-alarm probability must be from 1e-12 to 0.99, not {false_alarm}"
        );
        ensure_setting!(
            window_bins % 2 == 1 && window_bins <= MAX_WINDOW_BINS,
            "the window must be an odd number of bins up to {MAX_WINDOW_BINS}, not {window_bins}"
        );
        let count = directions.len();
        ensure_setting!(
            (1..=MAX_TARGETS).contains(&count),
            "a search takes 1 to {MAX_TARGETS} targets, not {count}"
        );
        for (index, Target { name, ra, dec }) in directions.iter().enumerate() {
            check_position(*ra, *dec)?;
            let same = |other: &Target| other.name == *name || (other.ra, other.dec) == (*ra, *dec);
            ensure_setting!(!directions[..index].iter().any(same), "the target {name} is given twice");
        }
        Ok(())
    }
}

impl Target {
    /// A direction in degrees.
    pub fn new(name: &str, ra: f64, dec: f64) -> Self {
        Self { name: name.to_owned(), ra, dec }
    }

    /// Sco X-1, SN 1987A and the Galactic centre.
    pub fn built_in() -> Vec<Self> {
        KNOWN.iter().map(|&(name, _, [ra, dec])| Self::new(name, ra, dec)).collect()
    }
}

impl FromStr for Target {
    type Err = Error;

    /// Reads `sco-x1`, `sn1987a` or `gc`, however they are punctuated; or `RA,DEC` or `NAME=RA,DEC` in degrees.
    fn from_str(text: &str) -> Result<Self> {
        let key = text.replace(|letter: char| !letter.is_ascii_alphanumeric(), "").to_ascii_lowercase();
        if let Some(&(name, _, [ra, dec])) = KNOWN.iter().find(|known| known.1.contains(&key.as_str())) {
            return Ok(Self::new(name, ra, dec));
        }
        let (name, position) = text.rsplit_once('=').unwrap_or(("", text));
        let numbers = position.split_once(',').map(|(ra, dec)| [ra, dec].map(|each| each.trim().parse()));
        let Some([Ok(ra), Ok(dec)]) = numbers else {
            return Err(Error::Setting(format!(
                "there is no target {text:?}; choose sco-x1, sn1987a, gc, or RA,DEC in degrees, such as 83.6,22"
            )));
        };
        check_position(ra, dec)?;
        let name = if name.trim().is_empty() { &format!("RA {ra} Dec {dec}") } else { name.trim() };
        Ok(Self::new(name, ra, dec))
    }
}

impl Line {
    /// A line of amplitude `strain` from the direction of `target`.
    pub fn new(frequency_hz: f64, strain: f64, target: &Target) -> Self {
        Self { frequency_hz, strain, ra: target.ra, dec: target.dec }
    }

    pub(super) fn check_all(lines: &[Self]) -> Result<()> {
        ensure_setting!(lines.len() <= MAX_LINES, "{} lines are past the limit of {MAX_LINES}", lines.len());
        for &Self { frequency_hz, strain, ra, dec } in lines {
            check_position(ra, dec)?;
            ensure_setting!(
                frequency_hz > 0.0 && frequency_hz.is_finite(),
                "{frequency_hz} is not a frequency in hertz"
            );
            ensure_setting!(
                (0.0..=1e-15).contains(&strain),
                "a line's strain must be from 0 to 1e-15, not {strain:?}"
            );
        }
        Ok(())
    }
}
