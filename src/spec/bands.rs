//! The part of a job that cuts the frequencies into bands.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::data::rise;
use crate::error::{Error, ensure_setting};
use crate::estimate::MAX_BANDS;
use crate::simulate::spelling::{check_alpha, parse_alpha};

/// How the frequencies are cut into bands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Bands {
    /// How many bands of equal weight to make, if there are no `edges`.
    pub count: usize,
    /// Where each band starts and then where the last one ends, in hertz.
    pub edges: Vec<f64>,
    /// Map every band at the job's nside, not at its own diffraction limit.
    pub fixed_nside: bool,
    /// The slope of Ω inside each band. Without it Ω is taken as flat there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<BandAlpha>,
}

/// The spectral index that a band's map assumes. Written as a number, a fraction or `fit`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Spelling", into = "Spelling")]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "number | \"fit\""))]
#[non_exhaustive]
pub enum BandAlpha {
    /// The same in every band.
    Fixed(f64),
    /// Each band's own, fitted to the bands together. They stay flat if they show no slope.
    Fitted,
}

impl FromStr for BandAlpha {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            // The other two are what a threshold would be called.
            "fit" | "data" | "auto" => Ok(Self::Fitted),
            number => parse_alpha(number).map(Self::Fixed).map_err(|_| {
                Error::Setting(format!(
                    "the slope in a band is fit, or a spectral index such as 2/3, not {text:?}"
                ))
            }),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "the slope in a band: a spectral index, or \"fit\"")]
enum Spelling {
    Number(f64),
    Words(String),
}

impl TryFrom<Spelling> for BandAlpha {
    type Error = Error;

    fn try_from(spelling: Spelling) -> Result<Self> {
        match spelling {
            Spelling::Number(alpha) => Ok(Self::Fixed(alpha)),
            Spelling::Words(words) => words.parse(),
        }
    }
}

impl From<BandAlpha> for Spelling {
    fn from(alpha: BandAlpha) -> Self {
        match alpha {
            BandAlpha::Fixed(alpha) => Self::Number(alpha),
            BandAlpha::Fitted => Self::Words("fit".into()),
        }
    }
}

impl Bands {
    /// How many there are.
    pub(crate) fn len(&self) -> usize {
        self.edges.len().checked_sub(1).unwrap_or(self.count)
    }

    /// The slope that every band has before any is fitted.
    pub(crate) fn first_alpha(&self) -> f64 {
        if let Some(BandAlpha::Fixed(alpha)) = self.alpha { alpha } else { 0.0 }
    }

    pub(super) fn check(&self) -> Result<()> {
        let count = self.len();
        ensure_setting!(count >= 1, "there must be at least one band: give a count, or two edges or more");
        ensure_setting!(count <= MAX_BANDS, "{count} bands are past the limit of {MAX_BANDS}");
        ensure_setting!(
            self.count == 0 || self.count == count,
            "{} bands cannot have {} edges",
            self.count,
            count + 1
        );
        ensure_setting!(rise(&self.edges), "the band edges must rise");
        check_alpha(self.first_alpha())
    }
}
