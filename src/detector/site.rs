//! Where the detectors are and how their arms point. The values are LALSuite's.

use std::str::FromStr;

use nalgebra::{Matrix3, Vector3};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A ground-based interferometer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Detector {
    /// LIGO Hanford.
    H1,
    /// LIGO Livingston.
    L1,
    /// Virgo.
    V1,
    /// KAGRA.
    K1,
}

impl Detector {
    /// Every detector that skyhum knows.
    pub const ALL: &[Self] = &[Self::H1, Self::L1, Self::V1, Self::K1];

    /// The Earth-fixed position of the beam splitter, in metres.
    pub(crate) fn position(self) -> Vector3<f64> {
        Vector3::from(match self {
            Self::H1 => [-2161414.92636, -3834695.17889, 4600350.22664],
            Self::L1 => [-74276.0447238, -5496283.71971, 3224257.01744],
            Self::V1 => [4546374.099, 842989.697626, 4378576.96241],
            Self::K1 => [-3777336.024, 3484898.411, 3765313.697],
        })
    }

    /// The response tensor D = (x⊗x − y⊗y)/2 of the arm directions x and y, on Earth-fixed axes.
    pub(crate) fn tensor(self) -> Matrix3<f64> {
        let [xx, xy, xz, yy, yz, zz] = match self {
            Self::H1 => [-0.392614096, -0.077613413, -0.247389048, 0.319524080, 0.227997839, 0.073090032],
            Self::L1 => [0.411280870, 0.140210271, 0.247294590, -0.109005690, -0.181615636, -0.302275151],
            Self::V1 => [0.243874043, -0.099083781, -0.232576221, -0.447825849, 0.187833101, 0.203951806],
            Self::K1 => [-0.185989648, 0.153166801, -0.324951470, 0.349518299, -0.170874402, -0.163528636],
        };
        Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz)
    }
}

impl std::fmt::Display for Detector {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Debug::fmt(self, formatter)
    }
}

impl FromStr for Detector {
    type Err = Error;

    /// Reads `H1` or `H`, in either case.
    fn from_str(name: &str) -> Result<Self> {
        let known = || Self::ALL.iter().map(Self::to_string);
        let wanted = name.trim();
        known()
            .position(|code| code.eq_ignore_ascii_case(wanted) || code[..1].eq_ignore_ascii_case(wanted))
            .map(|index| Self::ALL[index])
            .ok_or_else(|| {
                let known = known().collect::<Vec<_>>().join(", ");
                Error::Data(format!("unknown detector {name:?}; skyhum knows {known}"))
            })
    }
}
