//! What can be known of a job's data without long work.

use std::sync::Arc;

use super::banded::observe_sets;
use super::edges::edges_in;
use super::folded::check_folded;
use super::load::{check_data, example_digest, inner_edges, plans};
use super::notes::frequency_notes;
use super::resolved::{Given, Resolved};
use super::simulation::{simulated_network, simulated_pairs};
use super::spectra::combine_spectra;
use crate::data::{Band, widest};
use crate::formats::inputs::DataSet;
use crate::simulate::Observations;
use crate::spec::{Job, JobKind};
use crate::{Progress, Result};

/// Checks, without reading any data, that the job has data that it can use.
pub(crate) fn check_given(job: &Job, given: Given) -> Result<()> {
    match job.kind() {
        JobKind::Target => check_folded(job, given.sets),
        _ if !job.spectra.is_empty() => Ok(()),
        _ => check_data(job, given.sets),
    }
}

/// Goes as far with the job as is possible without long work, and returns the notes that it has by then.
pub(crate) fn rehearse(job: &Job, Given { sets, spectra }: Given) -> Result<Vec<String>> {
    let mut notes = if !job.spectra.is_empty() {
        combine_spectra(job, spectra)?.notes
    } else if job.kind() == JobKind::Maps && sets.iter().all(|set| set.stored_digest().is_some()) {
        let Resolved { notes, data, .. } = observe_sets(job, sets, Progress::NONE)?;
        Band::between(&data.edges).try_for_each(|band| data.observations.range_hz(band).map(drop))?;
        notes
    } else if job.simulation.is_some() {
        simulated_network(job)?.notes
    } else if sets.is_empty() {
        Vec::new()
    } else {
        let (_, notes) = plans(&mut job.clone(), sets)?;
        [notes, frequency_notes(job, sets.iter().map(|set| &set.settings.grid))].concat()
    };
    notes.extend(job.note_on_unused());
    Ok(notes)
}

/// The edges of the job's bands and the range that the data cover, for no more than a look at the weights.
pub(crate) fn band_edges(job: &Job, sets: &[DataSet], progress: Progress) -> Result<(Vec<f64>, [f64; 2])> {
    let job = &mut job.clone();
    if !sets.is_empty() {
        let (plans, _) = plans(job, sets)?;
        let covered_hz =
            widest(sets.iter().map(|set| [set.settings.grid.first_hz, set.settings.grid.last_hz()]));
        return Ok((job.edges_with(&inner_edges(job, sets, &plans, progress)?, covered_hz)?, covered_hz));
    }
    let observations = match (&job.simulation, job.example) {
        (Some(simulation), _) => Observations::Simulated(simulated_pairs(job, simulation)?.into()),
        (None, example) => {
            let digest = example.map(|example| example_digest(job, example)).transpose()?;
            Observations::Digests(digest.into_iter().map(Arc::new).collect())
        }
    };
    Ok((edges_in(job, &observations)?.0, observations.covered_hz()))
}
