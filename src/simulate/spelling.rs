//! How people write spectra and skies.

use serde::{Deserialize, Deserializer};

use crate::data::ALPHA_RANGE;
use crate::error::ensure_setting;
use crate::number::parse_number;
use crate::{Error, Result};

/// Checks that a spectral index is one for which digests are accurate.
pub(crate) fn check_alpha(alpha: f64) -> Result<()> {
    let (low, high) = ALPHA_RANGE.into_inner();
    ensure_setting!(
        ALPHA_RANGE.contains(&alpha),
        "a spectral index must be from {low} to {high}, not {alpha:?}"
    );
    Ok(())
}

/// Reads a spectral index: a number, or a fraction such as `2/3`.
pub fn parse_alpha(text: &str) -> Result<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let [Some(above), Some(below)] = [above, below].map(|part| parse_number(part.trim())) else {
        return Err(Error::Setting(format!("{text:?} is not a number or a fraction such as 2/3")));
    };
    check_alpha(above / below)?;
    Ok(above / below)
}

pub(crate) fn number_or_fraction<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<f64, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a spectral index is a number, or a fraction such as \"2/3\"")]
    enum Spelling {
        Number(f64),
        Fraction(String),
    }
    match Spelling::deserialize(deserializer)? {
        Spelling::Number(alpha) => Ok(alpha),
        Spelling::Fraction(text) => parse_alpha(&text).map_err(serde::de::Error::custom),
    }
}

/// For a kind with no settings, beside which serde would otherwise ignore a misplaced key.
pub(super) fn no_fields<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<(), D::Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Empty {}
    Empty::deserialize(deserializer).map(|Empty {}| ())
}
