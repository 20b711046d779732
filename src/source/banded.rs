//! Digests, an example or a simulation, as maps and fits take them.

use std::sync::Arc;

use super::digests::{NO_DATA, adopt, warnings};
use super::edges::{choose_bands, edges_in};
use super::load::{Loaded, example_digest, load};
use super::notes::frequency_notes;
use super::resolved::{Resolved, set_edges};
use super::simulation::{simulated_grid, simulated_pairs, with_spectrum};
use crate::data::example::GW150914_CREDIT;
use crate::data::{ContentHash, Digest, FoldedSettings, Notches};
use crate::error::ensure_setting;
use crate::estimate::map::Scene;
use crate::estimate::power_per_omega;
use crate::formats::inputs::DataSet;
use crate::simulate::{DrawnSky, Observations};
use crate::spec::{Bands, Input, Job, Simulation};
use crate::{Error, Progress, Result};

const HAS_OWN_DATA: &str = "a simulation or an example takes no data files";

/// A job's data, and the bands into which they are cut.
pub(crate) struct BandedData {
    pub(crate) observations: Observations,
    /// It changes whenever the observations do.
    pub(crate) key: ContentHash,
    /// A simulation's skies.
    pub(crate) skies: Vec<DrawnSky>,
    /// Where each band starts, and then where the last one ends.
    pub(crate) edges: Vec<f64>,
    /// Each band's own spectral index, once they are fitted.
    pub(crate) slopes: Vec<f64>,
}

/// What the next simulation may use again.
#[derive(Default)]
pub(crate) struct LastSimulation {
    network: Option<(ContentHash, Observations)>,
    skies: Vec<DrawnSky>,
}

impl Resolved<BandedData> {
    pub(crate) fn scene<'a>(&'a self, progress: Progress<'a>) -> Scene<'a> {
        let Job { nside, threshold, l_max, f_ref, hubble, ref simulation, .. } = self.job;
        let noise_seed =
            simulation.as_ref().and_then(|simulation| simulation.noise.then_some(simulation.seed));
        let (BandedData { observations, skies, .. }, unit_power) =
            (&self.data, power_per_omega(f_ref, hubble));
        Scene { observations, skies, noise_seed, nside, threshold, l_max, f_ref, unit_power, progress }
    }

    /// A notch for each line in the data that are used.
    pub(crate) fn coherent_lines(&self) -> Notches {
        let Observations::Digests(digests) = &self.data.observations else { return Notches::default() };
        let lines = digests.iter().map(|digest| digest.coherent_lines_within(self.job.range_hz()));
        lines.fold(Notches::default(), |all, lines| all.and(&lines))
    }

    /// The data that are used, an example too; none in a simulation.
    pub(crate) fn inputs(&self) -> Vec<Input> {
        match (self.job.example, &self.data.observations) {
            (Some(_), Observations::Digests(own)) => {
                own.iter().map(|digest| Input::of_digest(digest)).collect()
            }
            _ => self.job.data.clone(),
        }
    }
}

/// `digests` are the job's data in order. If it lists none, it is taken to mean all of them.
pub(crate) fn observe(
    job: &Job,
    digests: &[Arc<Digest>],
    last: &mut LastSimulation,
) -> Result<Resolved<BandedData>> {
    let mut job = job.clone();
    let example = job.example.map(|example| example_digest(&mut job, example)).transpose()?;
    observe_with(job, digests, example, last)
}

/// Like [`observe`], once the job's `example` is digested.
pub(crate) fn observe_with(
    mut job: Job,
    digests: &[Arc<Digest>],
    example: Option<Digest>,
    last: &mut LastSimulation,
) -> Result<Resolved<BandedData>> {
    if let (Some(simulation), Some(bands @ Bands { alpha: Some(_), .. })) = (&mut job.simulation, &job.bands)
    {
        // The bands share one sky, which cannot take each one's slope in turn.
        simulation.spectrum = Some(simulation.spectrum(bands.first_alpha()));
    }
    let (key, observations) = observations(&mut job, digests, example, last)?;
    let (edges, moved) = edges_in(&job, &observations)?;
    set_edges(&mut job, &edges);
    let mut notes = warnings(&job, digests);
    notes.extend(frequency_notes(&job, observations.grids()));
    notes.extend(moved);
    notes.extend(job.example.map(|_| format!("data: {GW150914_CREDIT}")));

    let draw = |simulation: &Simulation| simulation.skies(job.nside, job.f_ref, &last.skies);
    last.skies = job.simulation.as_ref().map_or(Ok(Vec::new()), draw)?;
    Ok(Resolved {
        job,
        notes,
        data: BandedData { observations, key, skies: last.skies.clone(), edges, slopes: Vec::new() },
    })
}

/// Reads `sets` in the job's bands, or else in narrow ones. They are chosen first, so that a folded file gives their
/// edges exactly. A simulated sky with no spectrum of its own gets α = 0.
pub(crate) fn observe_in_bands(
    job: &Job,
    sets: &[DataSet],
    progress: Progress,
) -> Result<Resolved<BandedData>> {
    let mut job = Job { simulation: job.simulation.as_ref().map(with_spectrum), ..job.clone() };
    let settings = match (&job.simulation, job.example) {
        (None, None) => sets.iter().map(|set| set.settings).collect(),
        _ if !sets.is_empty() => return Err(Error::Setting(HAS_OWN_DATA.into())),
        (Some(simulation), _) => {
            let network = simulation.network()?;
            let release = FoldedSettings::release(network.pairs()[0].pair);
            vec![FoldedSettings { grid: simulated_grid(&job, &network)?, ..release }]
        }
        (None, Some(example)) => vec![example_digest(&mut job, example)?.settings],
    };
    ensure_setting!(!settings.is_empty(), "{NO_DATA}");
    let finest = sets.iter().filter_map(DataSet::stored_digest).max_by_key(|digest| digest.panels.len());
    choose_bands(&mut job, &settings, finest.map(Arc::as_ref))?;
    observe_sets(&job, sets, progress)
}

/// Like [`observe`], for data sets that are still to be read.
pub(crate) fn observe_sets(job: &Job, sets: &[DataSet], progress: Progress) -> Result<Resolved<BandedData>> {
    let Loaded { job, digests, notes } = load(job, sets, progress)?;
    let mut resolved = observe(&job, &digests, &mut LastSimulation::default())?;
    resolved.notes.splice(0..0, notes);
    Ok(resolved)
}

/// The job's data with a key that changes whenever they do. Spells out in the job what they are.
fn observations(
    job: &mut Job,
    digests: &[Arc<Digest>],
    example: Option<Digest>,
    last: &mut LastSimulation,
) -> Result<(ContentHash, Observations)> {
    let key_of = |description: String| ContentHash::of(description.as_bytes());
    let has_own_data = job.simulation.is_some() || job.example.is_some();
    ensure_setting!(digests.is_empty() || !has_own_data, "{HAS_OWN_DATA}");
    if let Some(simulation) = &job.simulation {
        let key = key_of(format!(
            "{:?}",
            (&simulation.network, simulation.days, &job.notch, job.f_min, job.range_hz())
        ));
        let observations = match last.network.take() {
            Some((known, observations)) if known == key => observations,
            _ => Observations::Simulated(simulated_pairs(job, simulation)?.into()),
        };
        job.simulation = Some(simulation.settled(job.f_ref)?);
        return Ok(last.network.insert((key, observations)).clone());
    }
    let digests = match example {
        Some(example) => vec![Arc::new(example)],
        None => adopt(job, digests).map(|()| digests.to_vec())?,
    };
    let contents =
        digests.iter().map(|each| (&each.origin, each.settings, &each.notches, each.tolerance, &each.panels));
    Ok((key_of(format!("{:?}", contents.collect::<Vec<_>>())), Observations::Digests(digests)))
}
