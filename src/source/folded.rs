//! Folded files or a simulation, for an analysis that needs every frequency bin.

use super::digests::{check_given_once, check_hash};
use super::load::{check_data, plans};
use super::notes::frequency_notes;
use super::resolved::{Resolved, set_edges};
use super::simulated_files::SimulatedFiles;
use crate::data::{
    ContentHash, DigestPlan, FoldedData, FoldedSettings, FrequencyGrid, NULL_RUN_NOTE, Notches, widest,
};
use crate::error::{ensure_data, ensure_setting};
use crate::formats::inputs::DataSet;
use crate::spec::{Input, Job, NotchChoice};
use crate::{Error, Result};

/// Bins of two data sets coincide if they are within this share of a bin.
const ALIGNMENT: f64 = 1e-3;

/// Passes each data set to `add`, and holds none in memory. `start` makes the sum, given the bins of them all.
pub(crate) fn read_folded<T: Send>(
    job: &Job,
    sets: &[DataSet],
    start: impl FnOnce(FrequencyGrid) -> T,
    add: impl Fn(&mut T, &dyn FoldedData, &DigestPlan) -> Result<()> + Sync,
) -> Result<Resolved<T>> {
    let begin = |job: &mut Job, settings: &[FoldedSettings]| {
        let grid = common_grid(job, settings)?;
        set_edges(job, &job.edges_with(&[], [grid.first_hz, grid.last_hz()])?);
        Ok::<_, Error>(start(grid))
    };
    if job.simulation.is_some() {
        ensure_setting!(sets.is_empty(), "a simulation takes no data files");
        // The data are those that `skyhum simulate` would write, noise and all.
        let files = SimulatedFiles::of_checked(job)?;
        let (mut job, settings) = (files.job().clone(), files.settings());
        let mut sum = begin(&mut job, &settings)?;
        (0..settings.len()).try_for_each(|index| add(&mut sum, &files.data(index), &job.plan(None)))?;
        return Ok(Resolved { job, notes: files.notes(), data: sum });
    }
    check_folded(job, sets)?;
    let mut job = job.clone();
    let (plans, mut notes) = plans(&mut job, sets)?;
    notes.extend(frequency_notes(&job, sets.iter().map(|set| &set.settings.grid)));
    let mut sum = begin(&mut job, &Vec::from_iter(sets.iter().map(|set| set.settings)))?;
    for ((set, plan), input) in sets.iter().zip(&plans).zip(&mut job.data) {
        let ((), hash) = set.read_folded(|folded| add(&mut sum, folded, plan))?;
        notes.extend(set.null_run.then(|| format!("{}: {NULL_RUN_NOTE}", set.name)));
        notes.extend(set.folded_data()?.scale_warning()?.map(|warning| format!("{}: {warning}", set.name)));
        *input = read_from(input, set, hash, &plan.notches).map_err(|error| error.in_file(&set.name))?;
    }
    check_given_once(&job)?;
    Ok(Resolved { job, notes, data: sum })
}

/// Checks, without reading any data, that a search can use `sets` or the job's simulation.
pub(super) fn check_folded(job: &Job, sets: &[DataSet]) -> Result<()> {
    if job.simulation.is_some() {
        return SimulatedFiles::of_checked(job).map(drop);
    }
    ensure_setting!(!sets.is_empty(), "there are no data: give folded files or a simulation");
    if let Some(digest) = sets.iter().find(|set| set.stored_digest().is_some()) {
        let cause = "a search toward targets needs every frequency bin, which a digest no longer has; give the \
                     folded file";
        return Err(Error::Data(cause.into()).in_file(digest.path.display().to_string()));
    }
    check_data(job, sets)?;
    common_grid(job, &Vec::from_iter(sets.iter().map(|set| set.settings))).map(drop)
}

/// The bins in the job's range of all the data sets, of which there is at least one.
fn common_grid(job: &Job, settings: &[FoldedSettings]) -> Result<FrequencyGrid> {
    let first = settings[0].grid;
    let range_of = |settings: &FoldedSettings| {
        let (grid, bins) = (settings.grid, job.plan(None).bins(settings)?);
        let offset = (grid.first_hz - first.first_hz) / first.step_hz;
        let drift = grid.bins as f64 * (grid.step_hz / first.step_hz - 1.0);
        ensure_data!(
            (offset - offset.round()).abs() + drift.abs() < ALIGNMENT,
            "the data sets' bins do not coincide: they are every {} Hz from {} Hz, and every {} Hz from {} Hz; \
             search them one at a time",
            first.step_hz,
            first.first_hz,
            grid.step_hz,
            grid.first_hz
        );
        Ok([bins.start, bins.end - 1].map(|bin| grid.frequency_hz(bin)))
    };
    let [low, high] = widest(settings.iter().map(range_of).collect::<Result<Vec<_>>>()?);
    FrequencyGrid::new(low, first.step_hz, ((high - low) / first.step_hz).round() as usize + 1)
}

/// Checks that a folded file with this hash is the input's, and records what it is and how it was notched.
fn read_from(input: &Input, set: &DataSet, hash: ContentHash, notches: &Notches) -> Result<Input> {
    check_hash(input, hash)?;
    ensure_data!(
        input.settings.is_none_or(|wanted| wanted == set.settings),
        "this file was opened with other settings than the job's"
    );
    Ok(Input {
        name: set.name.clone(),
        blake3: Some(hash),
        simulated: input.simulated || set.simulated,
        null_run: set.null_run,
        notch: Some(NotchChoice::naming(notches, set.settings.pair)),
        settings: Some(set.settings),
        ..input.clone()
    })
}
