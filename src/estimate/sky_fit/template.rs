//! A sky whose amplitude is to be fitted.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::ensure_setting;
use crate::simulate::{Sky, check_alpha};
use crate::sky::Nside;

/// A template costs in proportion to its pixels, and these resolve every fringe of Hanford and Livingston.
const FINEST_TEMPLATE_NSIDE: u32 = 64;
const MAX_NAME_LENGTH: usize = 255;

/// A sky of known shape and unknown amplitude.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Template {
    /// What to call it in the results.
    pub name: String,
    /// Its spectral index; by default the map's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<f64>,
    /// Its shape: any sky that is not random. A dipole is cos θ alone here, with no monopole.
    pub sky: Sky,
}

impl Template {
    /// The grid on which templates lie in a job of this `nside`.
    pub fn grid(nside: Nside) -> Nside {
        Nside::new(FINEST_TEMPLATE_NSIDE).map_or(nside, |finest| nside.min(finest))
    }

    /// A template with the spectrum of each map.
    pub fn new(name: &str, sky: Sky) -> Self {
        Self { name: name.to_owned(), alpha: None, sky }
    }

    /// A dipole of unknown direction: one template along each equatorial axis.
    pub fn free_dipole() -> [Self; 3] {
        [("dipole x", 0.0, 0.0), ("dipole y", 90.0, 0.0), ("dipole z", 0.0, 90.0)]
            .map(|(name, ra, dec)| Self::new(name, Sky::Dipole { ra, dec }))
    }

    pub(crate) fn check(&self) -> Result<()> {
        ensure_setting!(
            (1..=MAX_NAME_LENGTH).contains(&self.name.chars().count())
                && !self.name.contains(char::is_control),
            "a template's name must be one line of 1 to {MAX_NAME_LENGTH} characters"
        );
        ensure_setting!(
            self.sky != Sky::None && !self.sky.is_random(),
            "a template cannot be an empty or a random sky"
        );
        self.alpha.into_iter().try_for_each(check_alpha)?;
        self.sky.check()
    }
}
