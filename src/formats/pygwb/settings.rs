//! What a person or a job can say of one of pygwb's files.

use serde::{Deserialize, Deserializer, Serialize};

use crate::Result;
use crate::data::ContentHash;
use crate::error::ensure_setting;
use crate::simulate::{check_alpha, number_or_fraction};

/// What the numbers in one of pygwb's spectra mean. What is left out comes from the file, if it says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct PygwbSettings {
    /// pygwb's `alpha`: it divided the spectrum by (f/f_ref)^α.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "some_alpha")]
    #[cfg_attr(test, ts(as = "Option<f64>", optional))]
    pub alpha: Option<f64>,
    /// pygwb's `fref`, in hertz.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f_ref: Option<f64>,
    /// The H₀ at which the file gives Ω, in km/s/Mpc.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hubble: Option<f64>,
    /// The first frequency and the step in hertz, for a file that has no frequencies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequencies: Option<[f64; 2]>,
    /// The hash of the file of σ, where that is a file of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma_blake3: Option<ContentHash>,
}

impl PygwbSettings {
    /// Whether a file that was read with `used` was read as these say.
    pub(crate) fn allows(&self, used: &Self) -> bool {
        let pairs = [(self.alpha, used.alpha), (self.f_ref, used.f_ref), (self.hubble, used.hubble)];
        pairs
            .iter()
            .all(|&(wanted, used)| wanted.is_none_or(|wanted| used.is_some_and(|used| agree(used, wanted))))
            && self.frequencies.zip(used.frequencies).is_none_or(|(wanted, used)| wanted == used)
            && self.sigma_blake3.is_none_or(|wanted| Some(wanted) == used.sigma_blake3)
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.alpha.into_iter().try_for_each(check_alpha)?;
        if let Some(f_ref) = self.f_ref {
            ensure_setting!(
                (0.1..=1e5).contains(&f_ref),
                "pygwb's fref must be from 0.1 to 1e5 Hz, not {f_ref}"
            );
        }
        if let Some(hubble) = self.hubble {
            ensure_setting!(
                (10.0..=1000.0).contains(&hubble),
                "pygwb's H0 must be from 10 to 1000 km/s/Mpc, not {hubble}; it is 100 times pygwb's h0"
            );
        }
        if let Some([first_hz, step_hz]) = self.frequencies {
            ensure_setting!(
                (0.0..=1e5).contains(&first_hz) && (1e-6..=1e5).contains(&step_hz),
                "{first_hz} and {step_hz} are not a first frequency and a step in hertz"
            );
        }
        Ok(())
    }
}

/// People write 0.6667 for 2/3.
pub(super) fn agree(own: f64, stated: f64) -> bool {
    (own - stated).abs() <= 1e-4 * own.abs()
}

fn some_alpha<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Option<f64>, D::Error> {
    number_or_fraction(deserializer).map(Some)
}
