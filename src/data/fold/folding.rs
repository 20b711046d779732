//! Planning a fold, and spreading it over the threads.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::coherence::Coherence;
use super::conditioning::Channel;
use super::earlier::filled_bins;
use super::history::Estimator;
use super::recipe::Recipe;
use super::segments::{PairPlan, Shared, Worker};
use super::spans::Spans;
use super::spectrum::Transform;
use super::sums::Sums;
use super::timeline::Timeline;
use super::whitening::Whitener;
use super::{Dropped, EarlierFold, Fold, FoldOptions, Scratch, Strain};
use crate::data::{FoldedData, FoldedSettings, NULL_RUN_NOTE};
use crate::detector::{Detector, Pair};
use crate::error::{ensure_data, ensure_setting};
use crate::{Error, Progress, Result, Stage, parallel};

/// GWOSC warns against using its strain below this.
const LOWEST_CALIBRATED_HZ: f64 = 10.0;

/// A task also transforms the neighbours beyond both of its ends. These are its least and greatest length, in
/// units of their reach.
const TASK_REACHES: Range<usize> = 2..64;
/// The share of the memory that the workers may fill. The rest is for shared tables and the allocator.
const WORKERS_SHARE_OF_MEMORY: f64 = 0.75;

/// A fold whose inputs fit together, ready to run.
pub(crate) struct Folding<'a> {
    recipe: Recipe,
    channels: Vec<Channel<'a>>,
    pairs: Vec<PairPlan>,
    /// With the segments that each holds, in order of time.
    earlier: Vec<(&'a EarlierFold, Spans)>,
    is_part: bool,
    pub(crate) warnings: Vec<String>,
}

impl<'a> Folding<'a> {
    pub(crate) fn new(
        strain: &[&'a dyn Strain],
        earlier: &'a [EarlierFold],
        options: &FoldOptions,
    ) -> Result<Self> {
        let detectors =
            Vec::from_iter(BTreeSet::from_iter(strain.iter().map(|strain| strain.info().detector)));
        match detectors[..] {
            [] if earlier.is_empty() => return Err(Error::Data("there is no strain to fold".into())),
            [only] => {
                return Err(Error::Data(format!(
                    "all the strain is from {only}; folding needs two detectors"
                )));
            }
            _ => {}
        }
        ensure_setting!(
            !strain.is_empty() || (options.start_gps, options.end_gps) == (None, None),
            "a start or an end chooses among strain; data that are already folded cannot be cut"
        );
        ensure_setting!(
            !strain.is_empty()
                || (options.time_lists().next().is_none()
                    && options.notches.is_empty()
                    && options.gating.is_none()),
            "gates, segments, vetoes and notches apply to strain; data that are already folded cannot be changed"
        );
        let mut warnings = Vec::new();
        let rates = strain.iter().map(|strain| strain.info().rate_hz);
        let rate_hz = rates.chain(earlier.iter().filter_map(|fold| fold.rate_hz)).min();
        let first = earlier.first().map(|fold| (&fold.settings, fold.time_shift_s));
        let recipe = Recipe::new(options, first, &detectors, rate_hz, &mut warnings)?;
        if recipe.time_shift_s != 0.0 {
            warnings.insert(0, NULL_RUN_NOTE.into());
        }
        if !recipe.has_short_segments() && !recipe.noise.bands.is_whole {
            warnings.push(
                "the frequency range is too narrow for the Δσ cut, so only loud glitches are cut".into(),
            );
        }
        let strangers =
            options.time_lists().filter_map(|list| list.detector).filter(|named| !detectors.contains(named));
        if let Some(stranger) = strangers.min().filter(|_| !options.part) {
            warnings.push(format!("there is a list of times for {stranger}, but no strain of it"));
        }
        if recipe.grid.first_hz < LOWEST_CALIBRATED_HZ {
            warnings.push(format!(
                "real strain is not calibrated below {LOWEST_CALIBRATED_HZ} Hz, and can spoil a map there"
            ));
        }
        let channel = |&detector: &Detector| {
            let mut timeline = Timeline::new(detector, strain, &mut warnings)?;
            timeline.veto(&options.vetoes_for(detector)?);
            timeline.delay(recipe.delay_s(detector));
            let (threshold, listed_gates) = (options.threshold_for(detector), options.gates_for(detector)?);
            Ok(Channel { timeline, threshold, listed_gates })
        };
        let channels: Vec<_> = detectors.iter().map(channel).collect::<Result<_>>()?;
        let pairs = pair_plans(&channels, &recipe)?;
        if !strain.is_empty() && !options.part && pairs.iter().all(|plan| plan.wanted.count() == 0) {
            return Err(Error::Data(why_nothing_coincides(&channels, &pairs, recipe.segment_s)));
        }
        let with_segments = |fold: &'a EarlierFold| {
            Ok((fold, fold.segments(&recipe).map_err(|error| error.in_file(&fold.file))?))
        };
        let mut earlier: Vec<_> = earlier.iter().map(with_segments).collect::<Result<_>>()?;
        earlier.sort_by_key(|(_, held)| held.ranges().first().map(|range| range.start));
        let folding = Self { recipe, channels, pairs, earlier, is_part: options.part, warnings };
        folding.check_separate()?;
        Ok(folding)
    }

    /// The name, the pair and the segments of each thing that goes into the sums.
    fn parts(&self) -> impl Iterator<Item = (&str, Pair, &Spans)> {
        let earlier = self.earlier.iter().map(|(fold, held)| (&fold.file[..], fold.settings.pair, held));
        earlier.chain(self.pairs.iter().map(|plan| ("the strain", plan.pair, &plan.wanted)))
    }

    fn check_separate(&self) -> Result<()> {
        for (count, (name, pair, segments)) in self.parts().enumerate() {
            for (other_name, _, other) in self.parts().take(count).filter(|part| part.1 == pair) {
                if let Some(shared) = segments.intersection(other).ranges().first() {
                    let [start, end] = [shared.start, shared.end].map(|at| self.recipe.clock.edge_gps(at));
                    return Err(Error::Data(format!(
                        "{other_name} and {name} overlap in time: both hold {pair} from GPS {start:.0} to {end:.0}, \
                         which would count twice; fold each stretch with its own start and end"
                    )));
                }
            }
        }
        Ok(())
    }

    /// For each pair, its settings and the most time and sidereal bins that its fold can hold.
    pub(crate) fn outlook(&self) -> Vec<(FoldedSettings, f64, usize)> {
        let clock = self.recipe.clock;
        let outlook = |pair| {
            let parts = self.parts().filter(|part| part.1 == pair);
            let segments: Spans = parts.flat_map(|part| part.2.ranges().iter().cloned()).collect();
            let seconds = segments.count() as f64 * clock.step_s();
            (self.recipe.settings(pair), seconds, filled_bins(&segments, clock).len())
        };
        self.parts().map(|part| part.1).collect::<BTreeSet<_>>().into_iter().map(outlook).collect()
    }

    /// The folds of the pairs. Unless it is a part, those that have no data are left out with a warning.
    pub(crate) fn run(&mut self, scratch: Box<dyn Scratch>, progress: Progress) -> Result<Vec<Fold>> {
        let sums = Sums::new(&self.recipe, scratch);
        if !self.earlier.is_empty() {
            let clock = self.recipe.clock;
            let rows = self.earlier.iter().map(|(_, held)| filled_bins(held, clock).len()).sum();
            let steps = progress.start(Stage::Reading, rows)?;
            for (fold, held) in &self.earlier {
                fold.add_to(&sums, held, clock, &steps).map_err(|error| error.in_file(&fold.file))?;
            }
        }
        if !self.pairs.is_empty() {
            self.fold_strain(&sums, progress)?;
        }
        let (mut folds, empty): (Vec<_>, Vec<_>) = sums
            .finish(&self.recipe)
            .into_iter()
            .partition(|fold| self.is_part || fold.usage().segments() > 0);
        let accounts: Vec<_> =
            empty.iter().map(|fold| format!("{}: {}", fold.settings().pair, fold.usage())).collect();
        ensure_data!(
            !folds.is_empty(),
            "no segment of {} s could be folded ({}){}",
            self.recipe.segment_s,
            accounts.join("; "),
            remedy(&empty)
        );
        self.warnings.extend(accounts.iter().map(|account| format!("nothing could be folded of {account}")));
        for fold in folds.iter_mut().filter(|fold| fold.usage().segments() > 0) {
            fold.coherence = Coherence::new(fold, fold.usage().segments(), &self.recipe.noise, progress)?;
            let warnings = fold.scale_warning()?.into_iter().chain(fold.history.warnings());
            self.warnings.extend(warnings.map(|warning| format!("{}: {warning}", fold.settings().pair)));
        }
        Ok(folds)
    }

    fn fold_strain(&self, sums: &Sums, progress: Progress) -> Result<()> {
        let Self { recipe, channels, pairs, .. } = self;
        for plan in pairs {
            let [first, second] = plan.channels.map(|at| channels[at].timeline.segments(recipe.clock));
            let either = first.union(&second).within(recipe.span.clone());
            sums.record_dropped(plan.pair, Dropped::OneDetector, either.count() - plan.wanted.count());
        }
        let wanted = pairs.iter().fold(Spans::default(), |all, plan| all.union(&plan.wanted));
        let steps = progress.start(Stage::Folding, wanted.count() as usize)?;
        // A run shorter than a segment needs no transform, and a long one's tables are large.
        let runs = channels.iter().flat_map(|channel| &channel.timeline.runs);
        let long_enough =
            runs.filter(|run| run.samples >= u64::from(recipe.segment_s) * u64::from(run.rate_hz));
        let rates: BTreeSet<u32> = long_enough.map(|run| run.rate_hz).collect();
        let transform =
            |rate_hz| (rate_hz, Transform::new(recipe.segment_s, rate_hz, recipe.graining.fine.clone()));
        let whiteners = rates.iter().map(|&rate_hz| (rate_hz, Whitener::new(rate_hz))).collect();
        let transforms = parallel::map(rates, transform).into_iter().collect();
        let estimators = pairs.iter().map(|plan| Estimator::new(recipe, plan.pair)).collect();
        let shared = Shared { recipe, channels, pairs, estimators, transforms, whiteners, sums, steps };
        let fitting = WORKERS_SHARE_OF_MEMORY * recipe.memory_bytes / shared.worker_bytes();
        let workers = (fitting as usize).clamp(1, parallel::threads());

        // Within a day no two segments share a bin, so each bin gets its days in order on any number of threads.
        let mut rest = wanted;
        while let Some(start) = rest.ranges().first().map(|range| range.start) {
            let end = start + recipe.clock.bins_per_day;
            run_tasks(&shared, &tasks(&rest.within(start..end), workers, recipe.noise.reach), workers)?;
            rest = rest.within(end..i64::MAX);
        }
        Ok(())
    }
}

fn pair_plans(channels: &[Channel], recipe: &Recipe) -> Result<Vec<PairPlan>> {
    let mut pairs = Vec::new();
    for (first, Channel { timeline: one, .. }) in channels.iter().enumerate() {
        for (second, Channel { timeline: other, .. }) in channels.iter().enumerate().skip(first + 1) {
            let both = one.segments(recipe.clock).intersection(&other.segments(recipe.clock));
            let (pair, wanted) = (Pair::new(one.detector, other.detector)?, both.within(recipe.span.clone()));
            pairs.push(PairPlan { pair, channels: [first, second], wanted });
        }
    }
    Ok(pairs)
}

/// What to do about the reason that cost these folds most.
fn remedy(folds: &[Fold]) -> &'static str {
    let costliest = folds.iter().flat_map(|fold| fold.usage().dropped_s()).max_by(|a, b| a.1.total_cmp(&b.1));
    match costliest.map(|(reason, _)| reason) {
        Some(Dropped::Gated) => "; gate less, with a higher threshold",
        Some(Dropped::NonStationary) => "; gate more, with a lower threshold, or choose shorter segments",
        Some(Dropped::NotListed | Dropped::Vetoed) => "; check that the lists of times are for this strain",
        _ => "; each needs whole neighbours, so short stretches need shorter segments",
    }
}

fn why_nothing_coincides(channels: &[Channel], pairs: &[PairPlan], segment_s: u32) -> String {
    let timelines = Vec::from_iter(channels.iter().map(|channel| &channel.timeline));
    let together = |plan: &PairPlan| timelines[plan.channels[0]].longest_with_s(timelines[plan.channels[1]]);
    let longest_s = pairs.iter().map(together).fold(0.0, f64::max);
    let there_is = timelines.iter().map(|timeline| timeline.describe()).collect::<Vec<_>>().join(" and ");
    if longest_s == 0.0 {
        format!("no two detectors have strain at the same time: there is {there_is}")
    } else if longest_s < f64::from(segment_s) {
        format!(
            "two detectors have strain together for {longest_s} s at most, less than a segment of {segment_s} s; \
             choose shorter segments"
        )
    } else {
        format!("no segment between the start and the end has strain of two detectors: there is {there_is}")
    }
}

/// Cuts `segments` into about equal ranges, as many for each worker.
fn tasks(segments: &Spans, workers: usize, reach: usize) -> Vec<Range<i64>> {
    let total = segments.count() as usize;
    let count = total.div_ceil(TASK_REACHES.end * reach).next_multiple_of(workers);
    let longest = total.div_ceil(count).max(TASK_REACHES.start * reach);
    let cut = |range: &Range<i64>| {
        let (start, len) = (range.start, (range.end - range.start) as usize);
        parallel::blocks(len, len.div_ceil(len.div_ceil(longest)))
            .map(move |block| start + block.start as i64..start + block.end as i64)
    };
    segments.ranges().iter().flat_map(cut).collect()
}

fn run_tasks(shared: &Shared, tasks: &[Range<i64>], workers: usize) -> Result<()> {
    let next = AtomicUsize::new(0);
    let work = |_| {
        let mut worker = Worker::new(shared);
        while let Some(task) = tasks.get(next.fetch_add(1, Ordering::Relaxed)) {
            worker.fold(task.clone()).inspect_err(|_| next.store(tasks.len(), Ordering::Relaxed))?;
        }
        Ok(())
    };
    parallel::try_map(0..workers, work).map(drop)
}
