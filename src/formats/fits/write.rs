//! Writing maps as a HEALPix binary table.

use fitsio_pure::header::{Card, serialize_header};
use fitsio_pure::value::Value;

use super::header::escape;
use super::{BLOCK, CARD, UNSEEN};
use crate::error::ensure_setting;
use crate::sky::SkyMap;
use crate::{Error, Result};

/// The value of a header card, made from a flag, a number or any text.
#[derive(Clone, Debug)]
pub struct CardValue(Value);

impl From<bool> for CardValue {
    fn from(flag: bool) -> Self {
        Self(Value::Logical(flag))
    }
}

impl From<usize> for CardValue {
    fn from(count: usize) -> Self {
        Self(i64::try_from(count).map_or(Value::Float(count as f64), Value::Integer))
    }
}

impl From<f64> for CardValue {
    fn from(number: f64) -> Self {
        // A header has no spelling for infinity or NaN.
        Self(if number.is_finite() { Value::Float(number) } else { Value::Undefined })
    }
}

impl From<&str> for CardValue {
    fn from(text: &str) -> Self {
        Self(Value::String(escape(text)))
    }
}

/// Maps of one resolution, to be written as a table that `healpy.read_map` opens: f64, RING, equatorial.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MapTable<'a> {
    columns: Vec<(String, String, &'a SkyMap)>,
    cards: Vec<(String, CardValue, String)>,
}

impl<'a> MapTable<'a> {
    /// A table with no columns yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column. `unit` is in FITS's spelling, such as `Hz-1 sr-1`, or empty.
    pub fn column(mut self, name: &str, unit: &str, map: &'a SkyMap) -> Self {
        self.columns.push((name.to_owned(), unit.to_owned(), map));
        self
    }

    /// Adds a header card. `keyword` has up to eight capitals, digits, `-` and `_`; a text may be of any length.
    pub fn card(mut self, keyword: &str, value: impl Into<CardValue>, comment: &str) -> Self {
        self.cards.push((keyword.to_owned(), value.into(), comment.to_owned()));
        self
    }

    /// Says, as `SIMULATE`, whether the maps come from simulated data.
    pub fn simulated(self, simulated: bool) -> Self {
        self.card("SIMULATE", simulated, if simulated { "SIMULATED data" } else { "not simulated" })
    }

    /// Records, as `JOB`, the job that made the maps.
    pub fn job(self, job: &str) -> Self {
        self.card("JOB", job, "repeats the run; has Python's escapes")
    }

    /// The file. Values that are not finite become `UNSEEN`.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        ensure_setting!((1..=999).contains(&self.columns.len()), "a FITS table holds 1 to 999 maps");
        let nside = self.columns[0].2.nside();
        ensure_setting!(
            self.columns.iter().all(|(_, _, map)| map.nside() == nside),
            "the maps of one FITS table must have one nside"
        );
        let primary = Self::new()
            .card("SIMPLE", true, "conforms to the FITS standard")
            .card("BITPIX", 8, "")
            .card("NAXIS", 0, "")
            .card("EXTEND", true, "");
        let mut table = self.structure();
        table.cards.extend_from_slice(&self.cards);

        let mut bytes = [primary.header()?, table.header()?].concat();
        bytes.reserve(8 * self.columns.len() * nside.pixels() + BLOCK);
        for pixel in 0..nside.pixels() {
            for (_, _, map) in &self.columns {
                bytes.extend(if map[pixel].is_finite() { map[pixel] } else { UNSEEN }.to_be_bytes());
            }
        }
        bytes.resize(bytes.len().next_multiple_of(BLOCK), 0);
        Ok(bytes)
    }

    /// The cards that FITS and HEALPix ask for.
    fn structure(&self) -> Self {
        let nside = self.columns[0].2.nside();
        let mut table = Self::new()
            .card("XTENSION", "BINTABLE", "binary table")
            .card("BITPIX", 8, "")
            .card("NAXIS", 2, "")
            .card("NAXIS1", 8 * self.columns.len(), "bytes in a row")
            .card("NAXIS2", nside.pixels(), "rows")
            .card("PCOUNT", 0, "")
            .card("GCOUNT", 1, "")
            .card("TFIELDS", self.columns.len(), "columns");
        for (number, (name, unit, _)) in (1..).zip(&self.columns) {
            table = table.card(&format!("TTYPE{number}"), name.as_str(), "");
            table = table.card(&format!("TFORM{number}"), "D", "");
            if !unit.is_empty() {
                table = table.card(&format!("TUNIT{number}"), unit.as_str(), "");
            }
        }
        table
            .card("EXTNAME", "MAPS", "")
            .card("PIXTYPE", "HEALPIX", "HEALPix pixels")
            .card("ORDERING", "RING", "pixel order")
            .card("COORDSYS", "C", "equatorial")
            .card("NSIDE", nside.get() as usize, "resolution")
            .card("FIRSTPIX", 0, "")
            .card("LASTPIX", nside.pixels() - 1, "")
            .card("INDXSCHM", "IMPLICIT", "one row for each pixel")
            .card("OBJECT", "FULLSKY", "")
            .card("BAD_DATA", UNSEEN, "marks a pixel with no value")
            .card("LONGSTRN", "OGIP 1.0", "long texts go on in CONTINUE cards")
            .card("CREATOR", concat!("skyhum ", env!("CARGO_PKG_VERSION")), "")
    }

    fn header(&self) -> Result<Vec<u8>> {
        let (mut cards, mut middles): (Vec<Card>, Vec<_>) = Default::default();
        for (keyword, value, comment) in &self.cards {
            let (value, middle) = without_middle(&value.0);
            middles.push((format!("{keyword:8}="), middle));
            let mut card = Card::new(keyword, value)
                .map_err(|_| Error::Setting(format!("{keyword:?} cannot be a FITS keyword")))?;
            let taken = matches!(keyword.as_str(), "END" | "CONTINUE" | "COMMENT" | "HISTORY")
                || cards.iter().any(|earlier| earlier.keyword == card.keyword);
            ensure_setting!(!taken, "the FITS keyword {keyword} is taken");
            card.comment = (!comment.is_empty()).then(|| escape(comment).replace(r"\u0027", "'"));
            cards.push(card);
        }
        let short = serialize_header(&cards)
            .map_err(|cause| Error::Setting(format!("cannot write a FITS header: {cause}")))?;
        let mut bytes = Vec::new();
        for card in short.chunks(CARD) {
            bytes.extend(card);
            for (_, middle) in middles.iter().filter(|(start, _)| card.starts_with(start.as_bytes())) {
                middle
                    .as_bytes()
                    .chunks(CONTINUED_TEXT)
                    .for_each(|part| bytes.extend([b"CONTINUE  '", part, b"&'"].concat()));
            }
        }
        bytes.truncate(bytes.trim_ascii_end().len());
        bytes.resize(bytes.len().next_multiple_of(BLOCK), b' ');
        Ok(bytes)
    }
}

/// How much of a long text each of its cards holds.
const CONTINUED_TEXT: usize = 67;

/// Takes whole cards out of a long text, from its second on. The library measures all that is left of a text for
/// each card that it writes, which takes minutes for a job with a long notch list. The text is escaped ASCII.
fn without_middle(value: &Value) -> (Value, &str) {
    match value {
        Value::String(text) if text.len() > 4 * CONTINUED_TEXT => {
            let end = CONTINUED_TEXT * (text.len() / CONTINUED_TEXT - 2);
            (Value::String([&text[..CONTINUED_TEXT], &text[end..]].concat()), &text[CONTINUED_TEXT..end])
        }
        other => (other.clone(), ""),
    }
}
