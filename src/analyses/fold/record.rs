//! What a folded file records of its fold, so that it can be added to others.

use std::path::PathBuf;
use std::sync::Arc;

use crate::data::FoldedData;
use crate::data::fold::{Dropped, EarlierFold, Fold, Gate, History, SegmentEstimate, Verdict};
use crate::detector::GPS_RANGE;
use crate::formats::hdf5::{FoldedFile, SPANS};
use crate::formats::inputs::FileTree;
use crate::{Error, Result};

const DROPPED: &str = "dropped_segments";
const ESTIMATES: &str = "segment_estimates";
const RATE: &str = "lowest_sample_rate";
const GATES: [&str; 2] = ["ifo1_gates", "ifo2_gates"];
/// Over two years of 4 s segments.
const MAX_VALUES: usize = 1 << 27;

/// The datasets that a folded file has besides its sums.
pub(super) fn datasets(fold: &Fold) -> Vec<(&'static str, Vec<f64>)> {
    let History { segments, gates } = &fold.history;
    let segment =
        |each: &SegmentEstimate| [each.centre_gps, each.power, each.sigma, f64::from(each.verdict as u8)];
    let [first, second] = gates
        .each_ref()
        .map(|gates| gates.iter().flat_map(|gate| [gate.start_gps, gate.end_gps, gate.peak]).collect());
    vec![
        (SPANS, fold.spans_gps().as_flattened().to_vec()),
        (DROPPED, fold.dropped_segments()),
        (ESTIMATES, segments.iter().flat_map(segment).collect()),
        (RATE, fold.rate_hz.into_iter().map(f64::from).collect()),
        (GATES[0], first),
        (GATES[1], second),
    ]
}

pub(super) fn earlier_fold(
    tree: Arc<dyn FileTree + Send + Sync>,
    path: PathBuf,
    folded: &FoldedFile,
) -> Result<EarlierFold> {
    let (Some(settings), Some(spans_gps)) = (folded.stored_settings, folded.spans_gps()?) else {
        return Err(Error::Data(
            "these folded data do not record which times they hold, so they cannot be added; \
             `skyhum map` combines any data sets"
                .into(),
        ));
    };
    Ok(EarlierFold {
        file: path.display().to_string(),
        settings,
        spans_gps,
        dropped_segments: folded.file.array(DROPPED)?.read_all(Dropped::ALL.len())?,
        time_shift_s: folded.time_shift_s,
        rate_hz: rows(folded, RATE, |[hertz]| (hertz >= 1.0).then_some(hertz as u32))?.pop(),
        history: history(folded)?,
        open: Box::new(move || {
            let data = FoldedFile::open(tree.open(&path)?)?.with_settings(settings)?;
            Ok(Box::new(data) as Box<dyn FoldedData>)
        }),
    })
}

fn history(folded: &FoldedFile) -> Result<History> {
    let segment = |[centre_gps, power, sigma, code]: [f64; 4]| {
        let verdict = Verdict::ALL.into_iter().find(|&verdict| f64::from(verdict as u8) == code)?;
        let is_sound =
            GPS_RANGE.contains(&centre_gps) && power.is_finite() && sigma.is_normal() && sigma > 0.0;
        is_sound.then_some(SegmentEstimate { centre_gps, power, sigma, verdict })
    };
    let gate = |[start_gps, end_gps, peak]: [f64; 3]| {
        (start_gps <= end_gps && (end_gps - start_gps).is_finite()).then_some(Gate {
            start_gps,
            end_gps,
            peak,
        })
    };
    let [first, second] = GATES.map(|name| rows(folded, name, gate));
    Ok(History { segments: rows(folded, ESTIMATES, segment)?, gates: [first?, second?] })
}

/// None if the file is from a version that did not record them.
fn rows<T, const N: usize>(
    folded: &FoldedFile,
    name: &str,
    row: impl Fn([f64; N]) -> Option<T>,
) -> Result<Vec<T>> {
    let values =
        if folded.file.has(name)? { folded.file.array(name)?.read_all(MAX_VALUES)? } else { Vec::new() };
    let (rows, rest) = values.as_chunks();
    let rows = rows.iter().copied().map(row).collect::<Option<_>>().filter(|_| rest.is_empty());
    rows.ok_or_else(|| Error::Data(format!("its dataset {name} is damaged; fold its strain again")))
}
