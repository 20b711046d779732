//! The coordinates that a map is in.

use super::header::Header;
use crate::sky::Frame;
use crate::{Error, Result};

/// The standard card, and the one that older programs write.
const KEYWORDS: [&str; 2] = ["COORDSYS", "COORD"];

/// The frame that the headers name, or else the `stated` one. They must not disagree.
pub(super) fn frame(headers: [&Header; 2], stated: Option<Frame>) -> Result<Option<Frame>> {
    let mut found = stated.map(|frame| (frame, format!("the frame given is {frame}")));
    for (header, keyword) in headers.into_iter().flat_map(|header| KEYWORDS.map(|keyword| (header, keyword)))
    {
        let Some(text) = header.text(keyword).filter(|text| !text.eq_ignore_ascii_case("unknown")) else {
            continue;
        };
        let said = format!("{keyword} is {text:?}");
        match (text.parse::<Frame>(), &found) {
            (Ok(frame), None) => found = Some((frame, said)),
            (Ok(frame), Some((other, earlier))) if frame != *other => {
                return Err(Error::Data(format!(
                    "the map has two readings: {earlier}, but {said}, which is {frame}"
                )));
            }
            (Err(_), None) if keyword == KEYWORDS[0] => {
                return Err(Error::Data(format!(
                    "{said}, which is no frame that skyhum knows; say with --sky-frame whether the map is \
                     equatorial, galactic or ecliptic"
                )));
            }
            _ => {}
        }
    }
    Ok(found.map(|(frame, _)| frame))
}
