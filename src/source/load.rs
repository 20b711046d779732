//! From a job's files to its digests.

use std::sync::Arc;

use super::digests::{NO_DATA, expect_inputs};
use super::notes::frequency_notes;
use super::resolved::set_edges;
use super::simulation::simulated_pairs;
use crate::data::example::gw150914;
use crate::data::published::{GRID, o1_o2_notches, o3_notches};
use crate::data::{Digest, DigestPlan, Notches, widest};
use crate::error::ensure_setting;
use crate::estimate::adaptive_edges;
use crate::formats::inputs::{DataSet, ObservingRun, check_overlaps};
use crate::spec::{Example, Job, NotchChoice, Simulation};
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
    let idle = frequency_notes(&Job { notch: notch.clone(), ..Job::default() }, [&set.settings.grid]);
    let notes = Vec::from_iter(note.into_iter().chain(idle));
    let note = (!notes.is_empty()).then(|| format!("{}: {}", set.name, notes.join("; ")));
    let pairs = simulated_pairs(&Job::default(), &Simulation::new("O3.r1:HL"))?;
    let mut edges_hz = Vec::new();
    for count in STANDARD_BAND_COUNTS {
        let spectra = pairs.iter().map(|pair| (&pair.settings.grid, pair.weight_spectrum.clone()));
        edges_hz.extend(adaptive_edges(spectra, [0.0, f64::INFINITY], count)?);
    }
    Ok((DigestPlan { notches, edges_hz, ..DigestPlan::default() }, note))
}

/// Also a note if a built-in list was chosen unasked, or if it has bins that the data keep.
fn notches_for(set: &DataSet, choice: &NotchChoice) -> Result<(Notches, Option<String>)> {
    let (chosen, stored) = (choice.for_pair(set.settings.pair)?, set.stored_digest());
    let Some((run, list)) = list_of_run(set) else {
        return Ok((
            chosen.or_else(|| stored.map(|digest| digest.notches.clone())).unwrap_or_default(),
            None,
        ));
    };
    let (notches, remedy) = match (chosen, stored) {
        (None, None) => return Ok((list, Some(format!("applied the built-in {run} notch list")))),
        (Some(notches), _) if !matches!(choice, NotchChoice::Intervals(_)) => return Ok((notches, None)),
        (Some(notches), None) => (notches, "to remove those too, give --notch auto as well"),
        (chosen, Some(digest)) => (
            chosen.unwrap_or_else(|| digest.notches.clone()),
            "to remove those, digest the folded file again",
        ),
    };
    let grid = &set.settings.grid;
    let (wanted, removed) = (list.removed_bins(grid), notches.removed_bins(grid));
    let bins = stored.map_or(0..grid.bins, |digest| digest.bins());
    let left = bins.filter(|&bin| wanted[bin] && !removed[bin]).count();
    let note = format!(
        "its notches leave in {left} of the bins that the {run} search left out for their lines; {remedy}"
    );
    Ok((notches, (left > 0).then_some(note)))
}

/// The lists are made for the release's bins, and are probably not applied in its files.
fn list_of_run(set: &DataSet) -> Option<(&'static str, Notches)> {
    let run = set.run.filter(|_| !set.simulated && set.settings.grid.step_hz == GRID.step_hz)?;
    match run {
        ObservingRun::O1 | ObservingRun::O2 => Some(("O1 and O2", o1_o2_notches(set.settings.pair)?)),
        ObservingRun::O3 => Some(("O3", o3_notches(set.settings.pair)?)),
        ObservingRun::O4 => None,
    }
}

/// See [`Job::load`].
pub(crate) fn load(job: &Job, sets: &[DataSet], progress: Progress) -> Result<Loaded> {
    let mut job = job.clone();
    let (mut plans, notes) = plans(&mut job, sets)?;
    if job.adaptive_bands().is_some() && sets.iter().any(|set| set.stored_digest().is_none()) {
        let inner = inner_edges(&job, sets, &plans, progress)?;
        let ranges = sets.iter().map(|set| [set.settings.grid.first_hz, set.settings.grid.last_hz()]);
        let edges = job.edges_with(&inner, widest(ranges))?;
        set_edges(&mut job, &edges);
        plans.iter_mut().for_each(|plan| plan.edges_hz = inner.clone());
    }
    let digests =
        sets.iter().zip(&plans).map(|(set, plan)| set.digest(plan, progress)).collect::<Result<Vec<_>>>()?;
    Ok(Loaded { job, digests, notes })
}

/// How to digest each of `sets`, which become the job's inputs, and notes on what is assumed of them.
pub(super) fn plans(job: &mut Job, sets: &[DataSet]) -> Result<(Vec<DigestPlan>, Vec<String>)> {
    expect_inputs(job, sets.len())?;
    let (mut notes, mut plans) = (check_overlaps(sets)?, Vec::new());
    for (set, input) in sets.iter().zip(&job.data) {
        let (notches, note) = notches_for(set, input.notch.as_ref().unwrap_or(&job.notch))?;
        notes.extend(set.notes.iter().chain(&note).map(|note| format!("{}: {note}", set.name)));
        plans.push(DigestPlan { notches, ..job.plan(input.range_hz) });
    }
    Ok((plans, notes))
}

/// Where each adaptive band but the lowest starts, which takes a look at the weights.
pub(super) fn inner_edges(
    job: &Job,
    sets: &[DataSet],
    plans: &[DigestPlan],
    progress: Progress,
) -> Result<Vec<f64>> {
    let Some(count) = job.adaptive_bands() else { return Ok(Vec::new()) };
    let spectrum = |(set, plan): (&DataSet, _)| set.weight_spectrum(plan, progress);
    let spectra = sets.iter().zip(plans).map(spectrum).collect::<Result<Vec<_>>>()?;
    adaptive_edges(sets.iter().map(|set| &set.settings.grid).zip(spectra), job.range_hz(), count)
}

/// Checks, without reading any data, that the job has something to map in its frequency range.
pub(crate) fn check_data(job: &Job, sets: &[DataSet]) -> Result<()> {
    if let Some(simulation) = &job.simulation {
        return simulated_pairs(job, simulation).and(simulation.skies(job.nside, job.f_ref, &[])).map(drop);
    }
    ensure_setting!(job.example.is_some() || !sets.is_empty(), "{NO_DATA}");
    check_overlaps(sets)?;
    let has_bins =
        |set: &DataSet| job.plan(None).bins(&set.settings).map_err(|error| error.in_file(&set.name));
    sets.iter().try_for_each(|set| has_bins(set).map(drop))
}

/// The example's digest, with exact edges for the job's bands, which this settles.
pub(super) fn example_digest(job: &mut Job, Example::Gw150914: Example) -> Result<Digest> {
    let notches = job.notch.for_pair("H1L1".parse()?)?.unwrap_or_default();
    let digest = |job: &Job| gw150914(&DigestPlan { notches: notches.clone(), ..job.plan(None) });
    if let Some(count) = job.adaptive_bands() {
        let whole = digest(job)?;
        let spectrum = (&whole.settings.grid, whole.weight_spectrum.values());
        let inner = adaptive_edges([spectrum], job.range_hz(), count)?;
        set_edges(job, &job.edges_with(&inner, whole.range_hz())?);
    }
    digest(job)
}
