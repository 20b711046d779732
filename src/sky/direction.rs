//! Directions on the sky, and the frames in which people quote them.

use nalgebra::{Rotation3, Vector3};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A system of sky coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Frame {
    /// Right ascension and declination (ICRS). All maps are made in this frame.
    Equatorial,
    /// Galactic longitude and latitude.
    Galactic,
    /// Ecliptic longitude and latitude, at J2000. Maps are read in it, but the page does not show it.
    #[cfg_attr(test, ts(skip))]
    Ecliptic,
}

impl std::str::FromStr for Frame {
    type Err = Error;

    /// Reads a frame's name, or the letter or the word that a FITS header has for it.
    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_uppercase().as_str() {
            "C" | "Q" | "CEL" | "CELESTIAL" | "EQU" | "EQUATORIAL" | "ICRS" | "FK5" => Ok(Self::Equatorial),
            "G" | "GAL" | "GALACTIC" => Ok(Self::Galactic),
            "E" | "ECL" | "ECLIPTIC" => Ok(Self::Ecliptic),
            _ => Err(Error::Setting(format!(
                "there is no frame {text:?}; choose equatorial, galactic or ecliptic"
            ))),
        }
    }
}

impl std::fmt::Display for Frame {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Equatorial => "equatorial",
            Self::Galactic => "Galactic",
            Self::Ecliptic => "ecliptic",
        })
    }
}

impl Frame {
    /// The rotation from this frame's axes to the equatorial ones.
    fn to_equatorial(self) -> Rotation3<f64> {
        // The Galactic pole and the longitude of the celestial pole: Hipparcos catalogue, volume 1, §1.5.3.
        const POLE_RA_DEG: f64 = 192.859_48;
        const POLE_DEC_DEG: f64 = 27.128_25;
        const CELESTIAL_POLE_LONGITUDE_DEG: f64 = 122.931_92;
        // The obliquity of the ecliptic at J2000, 84381.406″ (IAU 2006).
        const OBLIQUITY_DEG: f64 = 84_381.406 / 3600.0;
        let turn = |axis, degrees: f64| Rotation3::from_axis_angle(&axis, degrees.to_radians());
        match self {
            Self::Equatorial => Rotation3::identity(),
            Self::Ecliptic => turn(Vector3::x_axis(), OBLIQUITY_DEG),
            Self::Galactic => {
                turn(Vector3::z_axis(), POLE_RA_DEG)
                    * turn(Vector3::y_axis(), 90.0 - POLE_DEC_DEG)
                    * turn(Vector3::z_axis(), 180.0 - CELESTIAL_POLE_LONGITUDE_DEG)
            }
        }
    }
}

/// A direction toward the sky.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Direction(Vector3<f64>);

impl Direction {
    /// The direction with this longitude and latitude in `frame`.
    pub fn from_degrees(frame: Frame, longitude: f64, latitude: f64) -> Self {
        Self(frame.to_equatorial() * Self::from_radians(longitude.to_radians(), latitude.to_radians()).0)
    }

    /// Longitude in 0..360 and latitude in `frame`.
    pub fn to_degrees(self, frame: Frame) -> (f64, f64) {
        let (longitude, latitude) = Self(frame.to_equatorial().inverse() * self.0).to_radians();
        (longitude.to_degrees(), latitude.to_degrees())
    }

    pub(crate) fn from_radians(right_ascension: f64, declination: f64) -> Self {
        let (sin_ra, cos_ra) = right_ascension.sin_cos();
        let (sin_dec, cos_dec) = declination.sin_cos();
        Self(Vector3::new(cos_dec * cos_ra, cos_dec * sin_ra, sin_dec))
    }

    /// Right ascension in 0..2π and declination.
    pub(crate) fn to_radians(self) -> (f64, f64) {
        let right_ascension = self.0.y.atan2(self.0.x).rem_euclid(std::f64::consts::TAU);
        (right_ascension, self.0.z.atan2(self.0.xy().norm()))
    }

    /// The unit vector, on equatorial axes.
    pub(crate) fn vector(self) -> Vector3<f64> {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn galactic_centre_is_where_the_catalogues_put_it() {
        // l = b = 0 is 17h 45m 37.20s, −28° 56′ 10.2″ (Reid and Brunthaler 2004).
        let centre = Direction::from_degrees(Frame::Galactic, 0.0, 0.0);
        let (ra, dec) = centre.to_degrees(Frame::Equatorial);
        assert!((ra - 266.405).abs() < 1e-3 && (dec + 28.936_17).abs() < 1e-3, "{ra} {dec}");
    }

    #[test]
    fn the_sun_at_the_june_solstice_is_where_the_almanac_puts_it() {
        let (ra, dec) = Direction::from_degrees(Frame::Ecliptic, 90.0, 0.0).to_degrees(Frame::Equatorial);
        assert!((ra - 90.0).abs() < 1e-9 && (dec - 23.4393).abs() < 1e-4, "{ra} {dec}");
    }

    #[test]
    fn coordinates_come_back_in_each_frame() {
        for frame in [Frame::Equatorial, Frame::Galactic, Frame::Ecliptic] {
            let (longitude, latitude) = Direction::from_degrees(frame, 301.0, -47.0).to_degrees(frame);
            assert!((longitude - 301.0).abs() < 1e-10 && (latitude + 47.0).abs() < 1e-10);
        }
    }
}
