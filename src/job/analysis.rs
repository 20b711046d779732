//! Running a job, and keeping what the next one can use again.

use std::collections::VecDeque;
use std::sync::Arc;

use super::edges::Band;
use super::observations::Observations;
use super::simulation::DrawnSky;
use super::sky_fit::{Fitter, SkyFit, SkyFitReport};
use super::solved::{Solved, Target};
use super::spec::alpha_name;
use super::stages::{Run, Stages};
use super::{Input, Job, MapReport, Report, Simulation};
use crate::data::{ContentHash, Digest};
use crate::error::ensure_setting;
use crate::estimate::band_nside;
use crate::mapping::{Eigenmodes, PowerLaw};
use crate::sky::SkyMap;
use crate::{Error, Progress, Result};

/// What to compute beyond the maps. None of it changes a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Draw noise for p-values, and fit multipoles.
    pub statistics: bool,
    /// Put each Fisher matrix in the report.
    pub keep_fisher: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { statistics: true, keep_fisher: false }
    }
}

/// Runs jobs and remembers their eigenmodes, so that another threshold, sky, seed or loudness costs only a few
/// products of a matrix and a vector.
pub struct Analysis {
    memory_bytes: usize,
    /// The last simulated network, by its key.
    network: Option<(ContentHash, Observations)>,
    /// The last simulation's skies.
    skies: Vec<DrawnSky>,
    /// The most recently used last, each with the key of its observations.
    maps: VecDeque<(ContentHash, Stages)>,
    /// The maps of the last report.
    latest: Vec<(ContentHash, Target)>,
}

/// A job's data, and the maps that are to be made of them.
struct Prepared {
    key: ContentHash,
    observations: Observations,
    targets: Vec<(String, Target)>,
    notes: Vec<String>,
}

/// The fits beyond the eigenmode map. It is a trait so that a program which makes only maps links none of them.
pub(super) trait FurtherFits {
    /// Takes one map while its eigenmodes are at hand. `noise_stream` is that of a simulation's noise in it.
    fn add(&mut self, map: &mut MapReport, solved: &Solved, noise_stream: u64, run: &Run) -> Result<()>;
    /// Makes the fits that need all the maps.
    fn finish(&mut self, run: &Run, notes: &mut Vec<String>) -> Result<SkyFitReport>;
}

impl Job {
    /// Runs the job once. `digests` are its data, in order: see [`Job::load`]. A simulation or an example needs none.
    pub fn run(&self, digests: &[Arc<Digest>], progress: Progress) -> Result<Report> {
        Analysis::new(0).run(self, digests, Options::default(), progress)
    }
}

impl Analysis {
    /// An analysis that remembers about this many bytes. A map takes 2.4 MB at nside 8 and 38 MB at nside 16.
    pub fn new(memory_bytes: usize) -> Self {
        Self { memory_bytes, network: None, skies: Vec::new(), maps: VecDeque::new(), latest: Vec::new() }
    }

    /// Like [`Job::run`]. If the job lists no data, it is taken to mean all of `digests`.
    pub fn run(
        &mut self,
        job: &Job,
        digests: &[Arc<Digest>],
        options: Options,
        progress: Progress,
    ) -> Result<Report> {
        job.check_as(super::JobKind::Maps)?;
        let mut job = job.clone();
        let example = job.example.map(|example| job.example_digest(example)).transpose()?;
        let mut fitter = job.sky_fit.clone().map(Fitter::new);
        self.run_checked(
            job,
            (digests, example),
            fitter.as_mut().map(|fitter| fitter as _),
            options,
            progress,
        )
    }

    /// Like [`Self::run`] without the job's `sky_fit` and without examples, for which the page's first download
    /// has no room.
    #[cfg(feature = "wasm")]
    pub(crate) fn run_maps(
        &mut self,
        job: &Job,
        digests: &[Arc<Digest>],
        options: Options,
        progress: Progress,
    ) -> Result<Report> {
        job.check_as(super::JobKind::Maps)?;
        ensure_setting!(job.example.is_none(), "this module holds no examples");
        self.run_checked(job.clone(), (digests, None), None, options, progress)
    }

    /// The notes of a job that gets as far as its first map.
    pub(super) fn rehearse(&mut self, mut job: Job, digests: &[Arc<Digest>]) -> Result<Vec<String>> {
        job.check_as(super::JobKind::Maps)?;
        let example = job.example.map(|example| job.example_digest(example)).transpose()?;
        Ok(self.prepare(&mut job, digests, example)?.notes)
    }

    /// All that comes before the first map. Spells out the job's data and edges, and draws its skies.
    fn prepare(
        &mut self,
        job: &mut Job,
        digests: &[Arc<Digest>],
        example: Option<Digest>,
    ) -> Result<Prepared> {
        let (key, observations) = self.observations(job, digests, example)?;
        let (edges, moved) = observations.edges(job)?;
        job.set_edges(&edges);
        let mut notes = job.warnings(digests);
        notes.extend(job.frequency_notes(observations.grids()));
        notes.extend(moved);
        notes.extend(job.example.map(|_| format!("data: {}", super::example::GW150914_CREDIT)));

        let draw = |simulation: &Simulation| simulation.skies(job, &self.skies);
        self.skies = job.simulation.as_ref().map_or(Ok(Vec::new()), draw)?;
        Ok(Prepared { key, targets: targets(job, &observations, &edges)?, observations, notes })
    }

    fn run_checked(
        &mut self,
        mut job: Job,
        (digests, example): (&[Arc<Digest>], Option<Digest>),
        mut further: Option<&mut dyn FurtherFits>,
        options: Options,
        progress: Progress,
    ) -> Result<Report> {
        let Prepared { key, observations, targets, mut notes } = self.prepare(&mut job, digests, example)?;
        job.report_bytes(&Vec::from_iter(targets.iter().map(|(_, target)| target.nside)), options)?;
        let run =
            Run { job: &job, observations: &observations, skies: self.skies.clone(), options, progress };
        let mut maps = Vec::new();
        for (index, (name, target)) in targets.iter().enumerate() {
            let threshold =
                (!job.sky_fit.as_ref().is_some_and(SkyFit::needs_weak_modes)).then_some(job.threshold);
            let known = self.recall(key, *target, options).filter(|stages| stages.solved.serves(threshold));
            let mut stages = match known {
                Some(stages) => stages,
                None => Stages::new(Solved::new(
                    &observations,
                    *target,
                    threshold,
                    options.keep_fisher,
                    progress,
                )?),
            };
            let noise_stream = if job.bands.is_some() { index as u64 } else { 0 };
            let map = stages.report(&run, name.clone(), noise_stream).and_then(|mut map| {
                notes.extend(stages.precision_warning(&map));
                further
                    .as_mut()
                    .map(|fits| fits.add(&mut map, &stages.solved, noise_stream, &run))
                    .transpose()?;
                Ok(map)
            });
            self.remember(key, stages);
            maps.push(map?);
        }
        self.latest = targets.into_iter().map(|(_, target)| (key, target)).collect();
        let sky_fit = further.map(|fits| fits.finish(&run, &mut notes)).transpose()?;
        let inputs = match (job.example, &observations) {
            (Some(_), Observations::Digests(own)) => {
                own.iter().map(|digest| Input::of_digest(digest)).collect()
            }
            _ => job.data.clone(),
        };
        let simulated = job.simulation.is_some() || inputs.iter().any(|input| input.simulated);
        Ok(Report { job, inputs, simulated, notes, maps, sky_fit })
    }

    /// An eigenmode of a map of the last report, counted from the best measured.
    pub fn eigenmode(&self, map: usize, mode: usize) -> Result<SkyMap> {
        let modes = self.modes(map)?;
        ensure_setting!(mode < modes.values().len(), "there is no mode {mode}");
        Ok(modes.map((0..=mode).map(|index| f64::from(index == mode))))
    }

    /// How a source of unit power in one pixel shows, without noise, in the dirty map (scaled to 1 at the source)
    /// and in the clean map of the last report.
    pub fn point_spread(&self, map: usize, pixel: usize, threshold: f64) -> Result<[SkyMap; 2]> {
        let modes = self.modes(map)?;
        ensure_setting!(pixel < modes.nside().pixels(), "there is no pixel {pixel}");
        let source = modes.amplitudes(&SkyMap::from_fn(modes.nside(), |other| f64::from(other == pixel)));
        let dirty = modes.all().filter(&source, |value| value);
        Ok([dirty.scaled(dirty[pixel].recip()), modes.above(threshold).filter(&source, |_| 1.0)])
    }

    fn modes(&self, map: usize) -> Result<&Eigenmodes> {
        let wanted = self.latest.get(map);
        let found = self.maps.iter().find(|(key, stages)| wanted == Some(&(*key, stages.solved.target)));
        let modes = found.and_then(|(_, stages)| stages.solved.modes.as_ref());
        modes.ok_or_else(|| Error::Setting(format!("the eigenmodes of map {map} are not in memory")))
    }

    /// The job's data with a key that changes whenever they do. Spells out in the job what they are.
    fn observations(
        &mut self,
        job: &mut Job,
        digests: &[Arc<Digest>],
        example: Option<Digest>,
    ) -> Result<(ContentHash, Observations)> {
        let key_of = |description: String| ContentHash::of(description.as_bytes());
        let has_own_data = job.simulation.is_some() || job.example.is_some();
        ensure_setting!(
            digests.is_empty() || !has_own_data,
            "a simulation or an example takes no data files"
        );
        if let Some(simulation) = &job.simulation {
            let key = key_of(format!(
                "{:?}",
                (&simulation.network, simulation.days, &job.notch, job.f_min, job.range_hz())
            ));
            let observations = match self.network.take() {
                Some((known, observations)) if known == key => observations,
                _ => Observations::Simulated(simulation.pairs(job)?.into()),
            };
            job.simulation = Some(simulation.settled(job.f_ref)?);
            return Ok(self.network.insert((key, observations)).clone());
        }
        let digests = match example {
            Some(example) => vec![Arc::new(example)],
            None => job.adopt(digests).map(|()| digests.to_vec())?,
        };
        let contents = digests
            .iter()
            .map(|each| (&each.origin, each.settings, &each.notches, each.tolerance, &each.panels));
        Ok((key_of(format!("{:?}", contents.collect::<Vec<_>>())), Observations::Digests(digests)))
    }

    fn recall(&mut self, key: ContentHash, target: Target, options: Options) -> Option<Stages> {
        let index =
            self.maps.iter().position(|(known, stages)| *known == key && stages.solved.target == target)?;
        let (_, stages) = self.maps.remove(index)?;
        (target.radiometer_only || stages.solved.fisher.is_some() == options.keep_fisher).then_some(stages)
    }

    fn remember(&mut self, key: ContentHash, stages: Stages) {
        self.maps.push_back((key, stages));
        while self.maps.iter().map(|(_, stages)| stages.solved.bytes()).sum::<usize>() > self.memory_bytes {
            self.maps.pop_front();
        }
    }
}

/// The maps that a job asks for, with their names.
fn targets(job: &Job, observations: &Observations, edges: &[f64]) -> Result<Vec<(String, Target)>> {
    let target = |alpha, band, nside| Target {
        spectrum: PowerLaw { alpha, f_ref: job.f_ref },
        band,
        nside,
        radiometer_only: job.radiometer_only,
    };
    let mut targets = Vec::new();
    for (index, band) in Band::between(edges).enumerate() {
        let range_hz = observations.range_hz(band)?;
        match &job.bands {
            None => targets.extend(
                job.alphas
                    .iter()
                    .map(|&alpha| (format!("alpha_{}", alpha_name(alpha)), target(alpha, band, job.nside))),
            ),
            Some(bands) => {
                let nside = if bands.fixed_nside { job.nside } else { band_nside(range_hz, job.nside)? };
                let digits = bands.count.to_string().len().max(2);
                targets.push((format!("band_{:0digits$}", index + 1), target(0.0, band, nside)));
            }
        }
    }
    Ok(targets)
}
