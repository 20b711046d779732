//! A map as it was read, and what had to be assumed.

use serde::Serialize;

use crate::sky::{Frame, SkyMap};
use crate::wording::listed;

/// How a file numbers its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum PixelOrder {
    /// Along rings, from north to south.
    Ring,
    /// Within each of the twelve base pixels. The pixels of a multi-order map are numbered so too.
    Nested,
}

/// A map from a FITS file, and how the file had it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FitsMap {
    /// The map, in RING order and equatorial coordinates. Pixels with no value are zero. A multi-order map, and one
    /// that is finer than nside 1024, is averaged onto nside 256.
    #[serde(skip)]
    pub map: SkyMap,
    /// The name of the column that was read.
    pub column: String,
    /// Its unit.
    pub unit: Option<String>,
    /// The names of all maps in the table.
    pub columns: Vec<String>,
    /// The file's pixel order.
    pub order: PixelOrder,
    /// The nside of the file's finest pixels.
    pub file_nside: u32,
    /// Whether the file's pixels have several sizes.
    pub multi_order: bool,
    /// The file's frame, or else the one that was stated. With none, the map was taken as equatorial.
    pub frame: Option<Frame>,
    /// How many pixels were `UNSEEN`, NaN or left out.
    pub unseen: usize,
    /// Whether skyhum made it from simulated data.
    pub simulated: bool,
    /// The job with which skyhum made it.
    pub job: Option<String>,
    /// What else was chosen in reading it.
    #[serde(skip)]
    pub(super) choices: Vec<String>,
}

impl FitsMap {
    /// What was assumed in reading, which a user should be told.
    pub fn warnings(&self) -> Vec<String> {
        let frame = self.frame.is_none().then(|| {
            "there is no COORDSYS; the map is taken as equatorial (--sky-frame states another frame)"
                .to_owned()
        });
        let unseen = match self.unseen {
            0 => None,
            1 => Some("1 pixel has no value and is taken as zero".to_owned()),
            count => Some(format!("{count} pixels have no value and are taken as zero")),
        };
        frame.into_iter().chain(unseen).chain(self.choices.iter().cloned()).collect()
    }

    /// Names the column that was read, unless it is the file's only one.
    pub(super) fn column_note(&self, pixel_column: Option<&str>) -> Option<String> {
        let others: Vec<&String> = self.columns.iter().filter(|name| **name != self.column).collect();
        let pixels = pixel_column.map(|name| format!("; {name} numbers the pixels"));
        let unused =
            (!others.is_empty()).then(|| format!(", and not {} (FILE#COLUMN chooses one)", listed(others)));
        (pixels.is_some() || unused.is_some()).then(|| {
            format!(
                "reading the column {}{}{}",
                self.column,
                unused.unwrap_or_default(),
                pixels.unwrap_or_default()
            )
        })
    }
}
