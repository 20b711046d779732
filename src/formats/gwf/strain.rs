//! From a frame file's channels to strain.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::channel::ChannelKind;
use super::contents::{Contents, Piece};
use super::header::Ends;
use super::masks::{is_mask, mask_names, vetoes_of};
use super::stretch::Stretch;
use super::structure::ByteOrder;
use crate::data::fold::StrainInfo;
use crate::detector::Detector;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::strain::{FileStrain, Series, Streamed, Window, choose, detector_named, is_candidate};
use crate::{Error, Result};

/// Among more channels than this, none is taken for strain unless its name says so.
const FEW_CHANNELS: usize = 16;

/// The strain in a frame file, without reading its samples. A channel gives a series for each unbroken stretch.
///
/// `channels` chooses among them. `path` tells the detector of one that does not name it.
pub(crate) fn describe_strain(
    source: &Arc<dyn ReadAt>,
    path: &Path,
    channels: &[String],
) -> Result<FileStrain> {
    let (mut file, ends) = Ends::open(source)?;
    let mut contents =
        Contents::read(&mut file, &ends, |name| is_candidate(name, channels) || is_mask(name))?;
    if channels.is_empty()
        && contents.kept.keys().all(|name| is_mask(name))
        && contents.names.len() <= FEW_CHANNELS
    {
        contents = Contents::read(&mut file, &ends, |_| true)?;
    }
    let names: Vec<String> = contents.kept.keys().filter(|name| !is_mask(name)).cloned().collect();
    let mut strain = choose(&names, channels, |name| {
        let pieces = &contents.kept[name];
        let is_foreign = name.contains(':') && detector_of(name, path).is_err();
        if channels.is_empty() && (is_foreign || !pieces.iter().any(could_be_strain)) {
            return Ok(Vec::new());
        }
        ensure_data!(!pieces.is_empty(), "{name} is empty");
        let detector = detector_of(name, path)?;
        let series = |pieces| series(&mut file, ends.order, &contents, (name, detector), pieces);
        stretches(pieces).into_iter().map(series).collect()
    })?;

    let taken: BTreeSet<&String> = strain.taken.iter().map(|series| &series.info.channel).collect();
    for name in taken {
        let pieces = &contents.kept[name];
        strain.simulated |= pieces.iter().any(|piece| piece.channel.kind == ChannelKind::Simulated);
        if pieces.iter().any(|piece| piece.channel.calibration.is_some()) {
            strain.notes.insert(format!("{name} is scaled by the slope and the bias that its frames give"));
        }
        for mask in mask_names(name).into_iter().flatten() {
            contents.names.remove(&mask);
        }
    }
    if contents.lacks_checksums {
        strain.notes.insert("a frame file has no checksums, so damage to it could go unseen".into());
    }
    Ok(strain.among(contents.names))
}

/// Frames also hold spectra, and slow channels that tell the state of the strain.
fn could_be_strain(Piece { channel, vector, .. }: &Piece) -> bool {
    let is_fast = |step_s: f64| step_s * StrainInfo::LOWEST_RATE_HZ <= 1.0;
    channel.is_time_series && vector.axis.is_some_and(|axis| !axis.is_frequency && is_fast(axis.step))
}

/// From a channel's prefix, as in `H1:GDS-CALIB_STRAIN`, or else from the file's name.
fn detector_of(name: &str, path: &Path) -> Result<Detector> {
    if let Some((prefix, _)) = name.split_once(':') {
        return prefix.parse();
    }
    detector_named(name, path).ok_or_else(|| {
        Error::Data(format!(
            "{name:?} does not say which detector it is from; name the channel like H1:STRAIN, or the file like H1.gwf"
        ))
    })
}

/// Cuts `pieces` wherever there is a hole, or a change in how they are sampled.
fn stretches(pieces: &[Piece]) -> Vec<&[Piece]> {
    let (mut stretches, mut rest) = (Vec::new(), pieces);
    while let Some(first) = rest.first() {
        let sampling = |piece: &Piece| {
            (piece.vector.samples, piece.vector.axis.map(|axis| axis.step), piece.channel.calibration)
        };
        let (samples, step_s, _) = sampling(first);
        // Counted from the first, so that small slips cannot add up.
        let follows = |(number, piece): &(usize, &Piece)| {
            let due_gps = first.start_gps + *number as f64 * samples as f64 * step_s.unwrap_or_default();
            sampling(piece) == sampling(first) && (piece.start_gps - due_gps).abs() < StrainInfo::SAME_TIME_S
        };
        let (stretch, later) = rest.split_at(1 + rest.iter().enumerate().skip(1).take_while(follows).count());
        stretches.push(stretch);
        rest = later;
    }
    stretches
}

fn series(
    file: &mut Window,
    order: ByteOrder,
    contents: &Contents,
    (name, detector): (&str, Detector),
    pieces: &[Piece],
) -> Result<Series> {
    let mut step_s = 0.0;
    for Piece { channel, vector, .. } in pieces {
        let axis = vector.axis.filter(|axis| channel.is_time_series && !axis.is_frequency);
        step_s =
            axis.ok_or_else(|| Error::Data(format!("{name:?} is not strain, which is a time series")))?.step;
        ensure_data!(
            channel.shift_hz == 0.0,
            "{name:?} is not plain strain: it is heterodyned at {} Hz",
            channel.shift_hz
        );
        vector.packing()?;
    }
    let first = &pieces[0];
    let samples = first.vector.samples.saturating_mul(pieces.len() as u64);
    let mut info = StrainInfo::new(name, detector, first.start_gps, step_s, samples)?;
    info.vetoes = vetoes_of(file, contents, name, pieces)?;
    let starts = pieces.iter().map(|piece| piece.vector.structure.bytes.start).collect();
    let stretch = Stretch::new(order, starts, first.vector.samples, first.channel.calibration);
    Ok(Series { info, samples: Box::new(Streamed::new(stretch, samples)) })
}
