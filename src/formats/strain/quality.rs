//! The seconds that GWOSC's masks rule out.

use std::ops::Range;

use crate::Result;
use crate::data::fold::{Dropped, Veto};
use crate::error::ensure_data;

/// In every release, bit 0 says that there are data and bit 1 that they pass the category 1 checks.
const PRESENT: u64 = 0b01;
const CATEGORY_1: u64 = 0b10;
/// More than a year at one value a second.
pub(crate) const MAX_MASK_VALUES: usize = 1 << 25;

/// A series of bits that describe the strain.
pub(crate) struct Mask {
    /// For messages.
    pub(crate) name: String,
    pub(crate) start_gps: f64,
    pub(crate) step_s: f64,
    pub(crate) values: Vec<f64>,
    /// The number and the name of each bit that has one.
    pub(crate) bit_names: Vec<(u32, String)>,
}

impl Mask {
    /// The bit that has this name, or zero. Only some releases have each.
    fn bit(&self, name: &str) -> u64 {
        let named = self.bit_names.iter().find(|(_, each)| each.trim() == name);
        named.and_then(|&(number, _)| 1_u64.checked_shl(number)).unwrap_or(0)
    }

    /// The stretches in whose bits `fault` finds one.
    pub(crate) fn stretches(
        &self,
        strain_gps: &Range<f64>,
        fault: impl Fn(u64) -> Option<Dropped>,
    ) -> Result<Vec<Veto>> {
        let time = |index: usize| self.start_gps + index as f64 * self.step_s;
        ensure_data!(
            self.start_gps <= strain_gps.start && time(self.values.len()) >= strain_gps.end,
            "{} covers GPS {} to {}, but the strain runs from {} to {}; download the file again",
            self.name,
            self.start_gps,
            time(self.values.len()),
            strain_gps.start,
            strain_gps.end
        );
        // In a signed mask the highest bit makes the value negative.
        let fault = |value: f64| fault((value as i64).cast_unsigned());
        let (mut vetoes, mut first) = (Vec::new(), 0);
        for alike in self.values.chunk_by(|&a, &b| fault(a) == fault(b)) {
            let gps = time(first)..time(first + alike.len());
            vetoes.extend(fault(alike[0]).map(|reason| Veto { gps, reason }));
            first += alike.len();
        }
        Ok(vetoes)
    }
}

/// The stretches that have no data, fail category 1, or hold a background that was injected to test the
/// detectors. They do not overlap. The masks must cover the time of the strain.
pub(crate) fn vetoes(
    quality: Option<&Mask>,
    injections: Option<&Mask>,
    strain_gps: &Range<f64>,
) -> Result<Vec<Veto>> {
    let mut vetoes = Vec::new();
    if let Some(mask) = quality {
        let checks = CATEGORY_1 | mask.bit("STOCH_CAT1");
        vetoes = mask.stretches(strain_gps, |bits| match (bits & PRESENT, !bits & checks) {
            (0, _) => Some(Dropped::Gap),
            (_, 0) => None,
            _ => Some(Dropped::DataQuality),
        })?;
    }
    if let Some(mask) = injections
        && let clean @ 1.. = mask.bit("NO_STOCH_HW_INJ")
    {
        let injected =
            mask.stretches(strain_gps, |bits| (bits & clean == 0).then_some(Dropped::DataQuality))?;
        // Where there are no data, no bit of either mask is set.
        vetoes = merged(vetoes, &injected);
    }
    Ok(vetoes)
}

/// `vetoes`, which do not overlap, and the parts of `further` that they leave free; in order, with those
/// joined that touch and have one reason.
pub(crate) fn merged(mut vetoes: Vec<Veto>, further: &[Veto]) -> Vec<Veto> {
    let by_start = |a: &Veto, b: &Veto| a.gps.start.total_cmp(&b.gps.start);
    vetoes.sort_by(by_start);
    let free: Vec<_> = further.iter().flat_map(|veto| outside(veto, &vetoes)).collect();
    vetoes.extend(free);
    vetoes.sort_by(by_start);
    vetoes.dedup_by(|next, last| {
        let joins = next.reason == last.reason && next.gps.start <= last.gps.end;
        if joins {
            last.gps.end = last.gps.end.max(next.gps.end);
        }
        joins
    });
    vetoes
}

/// The parts of `veto` that none of `others`, which are in order, holds.
fn outside(veto: &Veto, others: &[Veto]) -> Vec<Veto> {
    let later = &others[others.partition_point(|other| other.gps.end <= veto.gps.start)..];
    let (mut parts, mut start) = (Vec::new(), veto.gps.start);
    for other in later.iter().take_while(|other| other.gps.start < veto.gps.end) {
        parts.push(start..other.gps.start);
        start = other.gps.end;
    }
    parts.push(start..veto.gps.end);
    parts.into_iter().filter(|gps| !gps.is_empty()).map(|gps| Veto { gps, ..*veto }).collect()
}
