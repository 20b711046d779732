//! From a job's files to its digests.

use std::sync::Arc;

use super::edges::{adaptive_edges, widest};
use super::example::gw150914;
use super::input::NO_DATA;
use super::{Analysis, Example, Job, JobKind, NotchChoice, Simulation};
use crate::data::published::{GRID, o3_notches};
use crate::data::{Digest, DigestPlan, Notches};
use crate::error::ensure_setting;
use crate::formats::inputs::{DataSet, ObservingRun, check_overlaps};
use crate::{Progress, Result};

/// Digests hold the edges of this many bands of O3, so that the paper's analyses need no folded file.
const STANDARD_BAND_COUNTS: [usize; 3] = [10, 20, 30];

/// A job with its data read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The job, with an input for each digest. Running it checks the digests, and records what they are.
    pub job: Job,
    /// One for each of the job's inputs.
    pub digests: Vec<Arc<Digest>>,
    /// What was assumed or corrected, for the user to see.
    pub notes: Vec<String>,
}

/// The plan for a digest that serves any later job: it has the standard band edges. Also returns a note if
/// notches were chosen unasked, or if some remove nothing.
pub fn digest_plan(set: &DataSet, notch: &NotchChoice) -> Result<(DigestPlan, Option<String>)> {
    let (notches, note) = notches_for(set, notch)?;
    let idle = Job { notch: notch.clone(), ..Job::default() }.frequency_notes([&set.settings.grid]);
    let note = note.or_else(|| (!idle.is_empty()).then(|| format!("{}: {}", set.name, idle.join("; "))));
    let pairs = Simulation::new("O3.r1:HL").pairs(&Job::default())?;
    let mut edges_hz = Vec::new();
    for count in STANDARD_BAND_COUNTS {
        let spectra = pairs.iter().map(|pair| (&pair.settings.grid, pair.weight_spectrum.clone()));
        edges_hz.extend(adaptive_edges(spectra, [0.0, f64::INFINITY], count)?);
    }
    Ok((DigestPlan { notches, edges_hz, ..DigestPlan::default() }, note))
}

pub(super) fn notches_for(set: &DataSet, choice: &NotchChoice) -> Result<(Notches, Option<String>)> {
    if let Some(notches) = choice.for_pair(set.settings.pair)? {
        return Ok((notches, None));
    }
    if let Some(digest) = set.stored_digest() {
        return Ok((digest.notches.clone(), None));
    }
    // The list is made for the release's bins, and is probably not applied in its files.
    let is_o3_release =
        set.run == Some(ObservingRun::O3) && !set.simulated && set.settings.grid.step_hz == GRID.step_hz;
    let list = o3_notches(set.settings.pair).filter(|_| is_o3_release);
    let note = list.as_ref().map(|_| format!("{}: applied the built-in O3 notch list", set.name));
    Ok((list.unwrap_or_default(), note))
}

impl Job {
    /// Reads `sets`, each once. They are the job's inputs in order, or become them if it lists none.
    ///
    /// Adaptive bands need a look at the weights first, which are a third of a folded file.
    pub fn load(&self, sets: &[DataSet], progress: Progress) -> Result<Loaded> {
        let mut job = self.clone();
        let (mut plans, notes) = job.plans(sets)?;
        if job.adaptive_bands().is_some() && sets.iter().any(|set| set.stored_digest().is_none()) {
            let inner = job.inner_edges(sets, &plans, progress)?;
            let ranges = sets.iter().map(|set| [set.settings.grid.first_hz, set.settings.grid.last_hz()]);
            job.set_edges(&job.edges_with(&inner, widest(ranges))?);
            plans.iter_mut().for_each(|plan| plan.edges_hz = inner.clone());
        }
        let digests = sets
            .iter()
            .zip(&plans)
            .map(|(set, plan)| set.digest(plan, progress))
            .collect::<Result<Vec<_>>>()?;
        Ok(Loaded { job, digests, notes })
    }

    /// How to digest each of `sets`, which become the job's inputs, and notes on what is assumed of them.
    pub(super) fn plans(&mut self, sets: &[DataSet]) -> Result<(Vec<DigestPlan>, Vec<String>)> {
        self.expect_inputs(sets.len())?;
        let (mut notes, mut plans) = (check_overlaps(sets)?, Vec::new());
        for (set, input) in sets.iter().zip(&self.data) {
            let (notches, note) = notches_for(set, input.notch.as_ref().unwrap_or(&self.notch))?;
            notes.extend(set.notes.iter().map(|note| format!("{}: {note}", set.name)).chain(note));
            plans.push(DigestPlan { notches, ..self.plan(input.range_hz) });
        }
        Ok((plans, notes))
    }

    /// Where each adaptive band but the lowest starts, which takes a look at the weights.
    pub(super) fn inner_edges(
        &self,
        sets: &[DataSet],
        plans: &[DigestPlan],
        progress: Progress,
    ) -> Result<Vec<f64>> {
        let Some(count) = self.adaptive_bands() else { return Ok(Vec::new()) };
        let spectrum = |(set, plan): (&DataSet, _)| set.weight_spectrum(plan, progress);
        let spectra = sets.iter().zip(plans).map(spectrum).collect::<Result<Vec<_>>>()?;
        adaptive_edges(sets.iter().map(|set| &set.settings.grid).zip(spectra), self.range_hz(), count)
    }

    /// Goes as far with the job as is possible without long work, and returns the notes that it has by then.
    #[doc(hidden)]
    pub fn rehearse(&self, sets: &[DataSet]) -> Result<Vec<String>> {
        if self.kind() == JobKind::Maps && sets.iter().all(|set| set.stored_digest().is_some()) {
            let Loaded { job, digests, notes } = self.load(sets, Progress::NONE)?;
            return Ok([notes, Analysis::new(0).rehearse(job, &digests)?].concat());
        }
        if let Some(simulation) = &self.simulation {
            simulation.skies(self, &[])?;
            return Ok(self.frequency_notes(simulation.pairs(self)?.iter().map(|pair| &pair.settings.grid)));
        }
        if sets.is_empty() {
            return Ok(Vec::new());
        }
        let (_, notes) = self.clone().plans(sets)?;
        Ok([notes, self.frequency_notes(sets.iter().map(|set| &set.settings.grid))].concat())
    }

    /// Checks, without reading any data, that the job has something to map in its frequency range.
    pub fn check_data(&self, sets: &[DataSet]) -> Result<()> {
        self.check()?;
        if let Some(simulation) = &self.simulation {
            return simulation.pairs(self).and(simulation.pattern(self)).map(drop);
        }
        ensure_setting!(self.example.is_some() || !sets.is_empty(), "{NO_DATA}");
        check_overlaps(sets)?;
        let has_bins =
            |set: &DataSet| self.plan(None).bins(&set.settings).map_err(|error| error.in_file(&set.name));
        sets.iter().try_for_each(|set| has_bins(set).map(drop))
    }

    /// The example's digest, with exact edges for the job's bands, which this settles.
    pub(super) fn example_digest(&mut self, Example::Gw150914: Example) -> Result<Digest> {
        let notches = self.notch.for_pair("H1L1".parse()?)?.unwrap_or_default();
        let digest = |job: &Self| gw150914(&DigestPlan { notches: notches.clone(), ..job.plan(None) });
        if let Some(count) = self.adaptive_bands() {
            let whole = digest(self)?;
            let spectrum = (&whole.settings.grid, whole.weight_spectrum.values());
            let inner = adaptive_edges([spectrum].into_iter(), self.range_hz(), count)?;
            self.set_edges(&self.edges_with(&inner, whole.range_hz())?);
        }
        digest(self)
    }

    /// The job's frequencies and band edges, within an input's own range if it has one.
    pub(super) fn plan(&self, within_hz: Option<[f64; 2]>) -> DigestPlan {
        let ([f_min, f_max], [low, high]) = (self.range_hz(), within_hz.unwrap_or([0.0, f64::INFINITY]));
        let starts = self.edges().split_last().map_or(&[][..], |(_, starts)| starts);
        DigestPlan {
            f_min: f_min.max(low),
            f_max: f_max.min(high),
            edges_hz: starts.to_vec(),
            ..DigestPlan::default()
        }
    }
}
