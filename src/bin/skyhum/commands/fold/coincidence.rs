//! Which strain files a fold, or a part of it, has to see.

use std::collections::BTreeMap;
use std::ops::Range;

use skyhum::data::fold::FoldOptions;
use skyhum::job::fold::Stretch;

/// Strain files in order of their starts.
pub(super) struct Coincidence {
    files: Vec<Stretch>,
    /// Whether another detector has strain within the margin of each file. If not, its samples are of no use.
    has_partner: Vec<bool>,
    /// How far beyond its ends a part must see, in whole seconds.
    pub(super) margin_s: f64,
    /// The whole seconds that hold all that is to be folded or accounted for.
    pub(super) span: Range<f64>,
    /// What `--start` and `--end` allow.
    allowed: Range<f64>,
}

impl Coincidence {
    pub(super) fn new(mut files: Vec<Stretch>, options: &FoldOptions) -> Self {
        let margin_s = options.margin_s().ceil();
        let allowed = options.start_gps.unwrap_or(0.0)..options.end_gps.unwrap_or(f64::INFINITY);
        files.retain(|file| is_near(file, &allowed, margin_s));
        files.sort_by(|a, b| a.gps().start.total_cmp(&b.gps().start));
        // A shift in time moves a file by less than the margin.
        let first = files.first().map_or(0.0, |file| file.gps().start) - margin_s;
        let last = files.iter().map(|file| file.gps().end).fold(0.0, f64::max) + margin_s;
        let span = match files.is_empty() {
            true => allowed.start.floor()..allowed.end.ceil(),
            false => first.max(allowed.start).floor()..last.min(allowed.end).ceil(),
        };
        Self { has_partner: have_partners(&files, margin_s), files, margin_s, span, allowed }
    }

    pub(super) fn files(&self) -> &[Stretch] {
        &self.files
    }

    /// The files whose samples can reach the fold.
    pub(super) fn partnered(&self) -> impl Iterator<Item = &Stretch> {
        self.seen_by(&self.span).filter_map(|(file, has_partner)| has_partner.then_some(file))
    }

    /// The files that the fold of `part` must see, and whether each has a partner.
    pub(super) fn seen_by(&self, part: &Range<f64>) -> impl Iterator<Item = (&Stretch, bool)> {
        let files = self.files.iter().zip(self.has_partner.iter().copied());
        files.filter(move |(file, _)| is_near(file, part, self.margin_s))
    }

    /// The start and end with which `part` is folded.
    pub(super) fn bounds(&self, part: &Range<f64>) -> Range<f64> {
        part.start.max(self.allowed.start)..part.end.min(self.allowed.end)
    }

    /// `whole`, cut at those of the ascending `times` that lie inside it.
    pub(super) fn cut(whole: &Range<f64>, times: Vec<f64>) -> Vec<Range<f64>> {
        let inside = times.into_iter().filter(|time| whole.contains(time));
        let mut edges: Vec<_> = [whole.start].into_iter().chain(inside).chain([whole.end]).collect();
        edges.dedup();
        edges.windows(2).map(|pair| pair[0]..pair[1]).filter(|piece| !piece.is_empty()).collect()
    }
}

fn is_near(file: &Stretch, part: &Range<f64>, margin_s: f64) -> bool {
    file.gps().start < part.end + margin_s && part.start - margin_s < file.gps().end
}

/// Looks for each file's partner among those that start before it, and then among those that start after it.
fn have_partners(files: &[Stretch], margin_s: f64) -> Vec<bool> {
    let mut found = vec![false; files.len()];
    let mut latest_ends = BTreeMap::new();
    for (file, found) in files.iter().zip(&mut found) {
        let Range { start, end } = file.gps();
        *found = latest_ends.iter().any(|(&other, &end)| other != file.detector() && start - margin_s < end);
        latest_ends.entry(file.detector()).and_modify(|latest| *latest = end.max(*latest)).or_insert(end);
    }
    let mut next_starts = BTreeMap::new();
    for (file, found) in files.iter().zip(&mut found).rev() {
        let Range { start, end } = file.gps();
        *found |=
            next_starts.iter().any(|(&other, &start)| other != file.detector() && start < end + margin_s);
        next_starts.insert(file.detector(), start);
    }
    found
}
