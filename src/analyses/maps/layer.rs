//! The kinds of map.

use serde::{Deserialize, Serialize};

/// A kind of map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Layer {
    /// The maximum-likelihood sky: over the kept modes, or the non-negative one if the job asks for that.
    Clean,
    /// The clean map's standard deviation.
    Sigma,
    /// The whitened map Γ^(−1/2)·X. It is not clean/σ.
    Snr,
    /// The data as the network's beam blurs them.
    Dirty,
    /// The power that a lone point source in each pixel would have.
    Radiometer,
    /// The radiometer's standard deviation.
    RadiometerSigma,
    /// The radiometer over its standard deviation.
    RadiometerSnr,
    /// A simulation's injected sky.
    True,
    /// The clean map less the injected sky's part in the kept modes, over σ.
    Residual,
    /// The sky over the kept modes, where the clean map is the non-negative one. σ and the residual are its.
    Eigenmode,
}

impl Layer {
    /// The name of its FITS column, and in lower case of its picture.
    pub fn name(self) -> &'static str {
        self.labels()[0]
    }

    /// What to call it in a picture.
    pub fn title(self) -> &'static str {
        self.labels()[1]
    }

    /// The same, where the clean map may be the non-negative one.
    #[cfg(feature = "pictures")]
    pub(crate) fn title_given(self, nonnegative: bool) -> &'static str {
        match self {
            Self::Clean if nonnegative => "Non-negative map",
            Self::Sigma if nonnegative => "Noise of the eigenmode map",
            Self::Residual if nonnegative => "Normalised residual of the eigenmode map",
            _ => self.title(),
        }
    }

    /// Its unit, for people.
    pub fn unit(self) -> &'static str {
        self.labels()[2]
    }

    /// Its unit as FITS spells it; strain has none.
    pub fn fits_unit(self) -> &'static str {
        self.labels()[3]
    }

    fn labels(self) -> [&'static str; 4] {
        match self {
            Self::Clean => ["CLEAN", "Clean map", "strain² Hz⁻¹ sr⁻¹", "Hz-1 sr-1"],
            Self::Sigma => ["SIGMA", "Noise of the clean map", "strain² Hz⁻¹ sr⁻¹", "Hz-1 sr-1"],
            Self::Snr => ["SNR", "SNR map", "SNR", ""],
            Self::Dirty => ["DIRTY", "Dirty map", "strain⁻² Hz sr", "Hz sr"],
            Self::Radiometer => ["RADIOMETER", "Radiometer", "strain² Hz⁻¹", "Hz-1"],
            Self::RadiometerSigma => ["RADIOMETER_SIGMA", "Noise of the radiometer", "strain² Hz⁻¹", "Hz-1"],
            Self::RadiometerSnr => ["RADIOMETER_SNR", "Radiometer SNR", "SNR", ""],
            Self::True => ["TRUE", "True sky", "strain² Hz⁻¹ sr⁻¹", "Hz-1 sr-1"],
            Self::Residual => ["RESIDUAL", "Normalised residual", "(clean − true) / σ", ""],
            Self::Eigenmode => ["EIGENMODE", "Eigenmode map", "strain² Hz⁻¹ sr⁻¹", "Hz-1 sr-1"],
        }
    }
}
