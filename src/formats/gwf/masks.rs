//! The times that a frame file marks as unfit.

use std::ops::Range;

use super::contents::{Contents, Piece};
use super::unpacking::Unpacker;
use super::vector::Vector;
use crate::data::fold::{Dropped, Veto};
use crate::error::ensure_data;
use crate::formats::strain::{MAX_MASK_VALUES, Mask, Window, merged, vetoes};
use crate::{Error, Result};

/// GWOSC's masks are named like its strain, with one of the other two endings.
const STRAIN_ENDING: &str = "STRAIN";
const MASK_ENDINGS: [&str; 2] = ["DQMASK", "INJMASK"];

pub(super) fn is_mask(name: &str) -> bool {
    MASK_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// The names that the masks of quality and of injections have, if the channel has any.
pub(super) fn mask_names(channel: &str) -> Option<[String; 2]> {
    let stem = channel.strip_suffix(STRAIN_ENDING)?;
    Some(MASK_ENDINGS.map(|ending| format!("{stem}{ending}")))
}

/// What GWOSC's masks, and a converter's own flags, rule out of `pieces` of the channel `name`.
pub(super) fn vetoes_of(
    file: &mut Window,
    contents: &Contents,
    name: &str,
    pieces: &[Piece],
) -> Result<Vec<Veto>> {
    let (mut masked, mut invalid, names) = (Vec::new(), Vec::new(), mask_names(name));
    for piece in pieces {
        let length_s = piece.vector.axis.map_or(0.0, |axis| axis.step * piece.vector.samples as f64);
        let gps = piece.start_gps..piece.start_gps + length_s;
        if let Some([quality, injections]) = &names {
            let quality = mask_beside(file, contents, quality, piece)?;
            let injections = mask_beside(file, contents, injections, piece)?;
            masked
                .extend(vetoes(quality.as_ref(), injections.as_ref(), &gps)?.iter().filter_map(within(&gps)));
        }
        if let Some(validity) = &piece.validity {
            let fault = |flags| (flags != 0).then_some(Dropped::DataQuality);
            let start_s = |vector: &Vector| vector.axis.map_or(0.0, |axis| axis.start);
            let start_gps = piece.start_gps + (start_s(validity) - start_s(&piece.vector));
            let flagged = read_mask(file, validity, start_gps)?.stretches(&gps, fault)?;
            invalid.extend(flagged.iter().filter_map(within(&gps)));
        } else if !piece.channel.is_valid {
            invalid.push(Veto { gps, reason: Dropped::DataQuality });
        }
    }
    Ok(merged(masked, &invalid))
}

/// Gives the part of a veto that lies in `gps`.
fn within(gps: &Range<f64>) -> impl Fn(&Veto) -> Option<Veto> {
    |veto| {
        let gps = veto.gps.start.max(gps.start)..veto.gps.end.min(gps.end);
        (!gps.is_empty()).then_some(Veto { gps, ..*veto })
    }
}

/// The mask `name` in the frame of `strain`; none if no frame has it.
fn mask_beside(file: &mut Window, contents: &Contents, name: &str, strain: &Piece) -> Result<Option<Mask>> {
    let Some(pieces) = contents.kept.get(name) else { return Ok(None) };
    let place = pieces.binary_search_by_key(&strain.frame, |piece| piece.frame).map_err(|_| {
        Error::Data(format!("{name} is missing at GPS {}, where there is strain", strain.start_gps))
    })?;
    read_mask(file, &pieces[place].vector, pieces[place].start_gps).map(Some)
}

fn read_mask(file: &mut Window, vector: &Vector, start_gps: f64) -> Result<Mask> {
    let name = vector.name.clone();
    ensure_data!(
        vector.samples <= MAX_MASK_VALUES as u64,
        "{name} is past the limit of {MAX_MASK_VALUES} values"
    );
    let step_s = vector.axis.ok_or_else(|| Error::Data(format!("{name} is not one row of values")))?.step;
    let mut values = Vec::new();
    vector.structure.check(file)?;
    Unpacker::new(vector)?.unpack(file, vector.samples as usize, &mut values)?;
    // Such as "0:DATA 1:CBC_CAT1".
    let bit_name = |word: &str| {
        let (number, name) = word.split_once(':')?;
        Some((number.parse().ok()?, name.to_owned()))
    };
    let bit_names = vector.unit.split([' ', ',']).filter_map(bit_name).collect();
    Ok(Mask { name, start_gps, step_s, values, bit_names })
}
