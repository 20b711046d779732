//! Different files that hold some of the same measurements.

use std::collections::HashSet;

use super::DataSet;
use crate::Result;
use crate::error::ensure_data;

/// Refuses data sets that are known to overlap in time, and returns a note for any that only may.
pub(crate) fn check_overlaps(sets: &[DataSet]) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    for (index, second) in sets.iter().enumerate() {
        for first in sets[..index].iter().filter(|first| could_overlap(first, second)) {
            let names = format!("{} and {}", first.path.display(), second.path.display());
            let common_s = common_seconds(&first.spans_gps, &second.spans_gps);
            ensure_data!(
                common_s < 0.5 * first.settings.stride_s.min(second.settings.stride_s),
                "{names} hold the same {common_s:.0} s of data, which would count twice; fold separate stretches"
            );
            // Other files give only one time for each sidereal bin, which separate data may share.
            let spans_known = !first.spans_gps.is_empty() && !second.spans_gps.is_empty();
            if !spans_known
                && !first.simulated
                && !second.simulated
                && first.run == second.run
                && share_a_time(first, second)
            {
                notes.push(format!(
                    "{names} have segments at the same times; any data that both hold count twice"
                ));
            }
        }
    }
    Ok(notes)
}

fn could_overlap(first: &DataSet, second: &DataSet) -> bool {
    let (one, other) = (first.settings, second.settings);
    let same_detectors = one.pair.detectors().iter().all(|each| other.pair.detectors().contains(each));
    let range = |set: &DataSet| {
        let whole = [set.settings.grid.first_hz, set.settings.grid.last_hz()];
        set.stored_digest().map_or(whole, |digest| digest.range_hz())
    };
    let ([low, high], [other_low, other_high]) = (range(first), range(second));
    same_detectors && low <= other_high && other_low <= high
}

fn share_a_time(first: &DataSet, second: &DataSet) -> bool {
    let times: HashSet<u64> =
        first.gps_times.iter().filter(|&&time| time > 0.0).map(|time| time.to_bits()).collect();
    second.gps_times.iter().any(|time| times.contains(&time.to_bits()))
}

/// Both lists rise, and neither overlaps itself.
fn common_seconds(mut first: &[[f64; 2]], mut second: &[[f64; 2]]) -> f64 {
    let mut common = 0.0;
    while let ([[start, end], later @ ..], [[other_start, other_end], other_later @ ..]) = (first, second) {
        common += (end.min(*other_end) - start.max(*other_start)).max(0.0);
        if end < other_end { first = later } else { second = other_later }
    }
    common
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_that_only_touch_have_nothing_in_common() {
        assert_eq!(common_seconds(&[[0.0, 10.0], [20.0, 30.0]], &[[10.0, 20.0]]), 0.0);
        assert_eq!(common_seconds(&[[0.0, 10.0], [20.0, 30.0]], &[[8.0, 23.0], [29.0, 40.0]]), 6.0);
    }
}
