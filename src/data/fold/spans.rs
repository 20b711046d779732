//! Sets of segment numbers.

use std::ops::Range;

/// Sorted ranges that neither touch nor are empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Spans(Vec<Range<i64>>);

impl Spans {
    pub(super) fn ranges(&self) -> &[Range<i64>] {
        &self.0
    }

    pub(super) fn count(&self) -> u64 {
        self.0.iter().map(|range| range.start.abs_diff(range.end)).sum()
    }

    pub(super) fn contains(&self, segment: i64) -> bool {
        self.ending_after(segment).first().is_some_and(|range| range.start <= segment)
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        other.0.iter().flat_map(|range| self.within(range.clone()).0).collect()
    }

    pub(super) fn within(&self, bounds: Range<i64>) -> Self {
        let touched = self.ending_after(bounds.start).iter().take_while(|range| range.start < bounds.end);
        touched.map(|range| range.start.max(bounds.start)..range.end.min(bounds.end)).collect()
    }

    fn ending_after(&self, segment: i64) -> &[Range<i64>] {
        &self.0[self.0.partition_point(|range| range.end <= segment)..]
    }
}

impl FromIterator<Range<i64>> for Spans {
    fn from_iter<I: IntoIterator<Item = Range<i64>>>(ranges: I) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        Self(ranges)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded_cases;

    fn ranges() -> impl Strategy<Value = Vec<Range<i64>>> {
        prop::collection::vec((0..40_i64, 0..6_i64).prop_map(|(start, len)| start..start + len), 0..8)
    }

    proptest! {
        #![proptest_config(seeded_cases(200))]
        #[test]
        fn spans_behave_as_sets(a in ranges(), b in ranges()) {
            let [first, second] = [&a, &b].map(|ranges| ranges.iter().cloned().collect::<Spans>());
            let (union, common) = (first.union(&second), first.intersection(&second));
            for segment in -1..47 {
                let [in_a, in_b] = [&a, &b].map(|ranges| ranges.iter().any(|range| range.contains(&segment)));
                prop_assert_eq!(union.contains(segment), in_a || in_b);
                prop_assert_eq!(common.contains(segment), in_a && in_b);
            }
            prop_assert_eq!(union.count() + common.count(), first.count() + second.count());
        }
    }
}
