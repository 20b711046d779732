//! Checking that data sets are a job's inputs, and recording what they are.

use std::sync::Arc;

use crate::data::{ContentHash, Digest};
use crate::error::{ensure_data, ensure_setting};
use crate::formats::inputs::check_digests_apart;
use crate::spec::{Input, Job};
use crate::{Error, Result};

pub(super) const NO_DATA: &str =
    "there are no data: give folded files or digests, an example or a simulation";
/// A digest with a larger tolerance may miss the promised accuracy of a hundredth of σ.
const COARSE_TOLERANCE: f64 = 1e-5;

pub(super) fn check_hash(input: &Input, hash: ContentHash) -> Result<()> {
    ensure_data!(
        input.blake3.is_none_or(|wanted| wanted == hash),
        "this is not the data that the job names: its hash is now {hash}"
    );
    Ok(())
}

/// Gives a job that lists no data `count` blank inputs, and checks that any other has so many.
pub(super) fn expect_inputs(job: &mut Job, count: usize) -> Result<()> {
    if job.data.is_empty() {
        job.data = vec![Input::default(); count];
    }
    ensure_setting!(job.data.len() == count, "the job has {} inputs, but {count} were given", job.data.len());
    job.check_sources()
}

/// Checks that `digests` are the job's data, and records what they are.
pub(super) fn adopt(job: &mut Job, digests: &[Arc<Digest>]) -> Result<()> {
    ensure_setting!(!digests.is_empty(), "{NO_DATA}");
    expect_inputs(job, digests.len())?;
    let adopted = job.data.iter().zip(digests).map(|(input, digest)| {
        adopted(job, input, digest).map_err(|error| error.in_file(&digest.origin.name))
    });
    job.data = adopted.collect::<Result<_>>()?;
    check_given_once(job)?;
    check_digests_apart(digests)
}

/// Refuses inputs of which two have the same hash, such as a folded file and its digest.
pub(super) fn check_given_once(job: &Job) -> Result<()> {
    let Some((first, second)) = job.data.iter().enumerate().find_map(|(index, input)| {
        let hash = input.blake3?;
        Some((job.data[..index].iter().find(|earlier| earlier.blake3 == Some(hash))?, input))
    }) else {
        return Ok(());
    };
    let [first, second] = [first, second].map(|input| input.path.as_ref().unwrap_or(&input.name));
    Err(Error::Data(format!(
        "{first} and {second} are one data set given twice, which would count twice; give only one"
    )))
}

fn adopted(job: &Job, input: &Input, digest: &Digest) -> Result<Input> {
    check_hash(input, digest.origin.blake3)?;
    ensure_data!(
        input.settings.is_none_or(|wanted| wanted == digest.settings),
        "this digest was made with other settings than the job's; use the folded file"
    );
    if let Some(wanted) = input.notch.as_ref().unwrap_or(&job.notch).for_pair(digest.settings.pair)? {
        digest.check_notches(&wanted, job.range_hz())?;
    }
    let bins_within = |range_hz| job.plan(range_hz).bins(&digest.settings).ok();
    let ([low, high], used) = (digest.range_hz(), bins_within(Some(digest.range_hz())));
    // An input with settings has been run before, and must give the same numbers again.
    ensure_data!(
        input.settings.is_none() || used == bins_within(input.range_hz),
        "this digest covers {low} to {high} Hz, which is not what the job used; use the folded file"
    );
    Ok(Input {
        path: input.path.clone(),
        url: input.url.clone(),
        simulated: input.simulated || digest.origin.simulated,
        range_hz: (used != bins_within(None)).then_some([low, high]),
        ..Input::of_digest(digest)
    })
}

/// What a person should know of the digests that the job has adopted.
pub(super) fn warnings(job: &Job, digests: &[Arc<Digest>]) -> Vec<String> {
    let of_input = |(input, digest): (&Input, &Arc<Digest>)| {
        let (name, tolerance) = (&input.name, digest.tolerance);
        let of_job = job.notch.for_pair(digest.settings.pair).ok().flatten();
        let overridden =
            of_job.is_some_and(|notches| digest.check_notches(&notches, job.range_hz()).is_err());
        let of_this_job = [
            input.range_hz.map(|[low, high]| {
                format!("{name}: only {low} to {high} Hz of it is used, as in its digest")
            }),
            (tolerance > COARSE_TOLERANCE).then(|| {
                format!("{name}: its digest has the tolerance {tolerance:e}, so the maps are less exact")
            }),
            overridden.then(|| format!("{name}: its own notches under [[data]] are used, and not the job's")),
        ];
        digest.warnings_within(job.range_hz()).into_iter().chain(of_this_job.into_iter().flatten())
    };
    job.data.iter().zip(digests).flat_map(of_input).collect()
}
