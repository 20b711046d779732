//! A simulation written out as folded files, for testing readers and other programs.

use std::io::Write;

use super::{Job, Simulation};
use crate::data::FoldedData;
use crate::error::ensure_setting;
use crate::estimate::power_per_omega;
use crate::formats::hdf5::{FoldedLabels, write_folded};
use crate::formats::text::{Frameset, folded_file_name};
use crate::simulate::{Pattern, SimulatedFolded, SimulatedPair};
use crate::sky::SkyMap;
use crate::{Error, Progress, Result};

/// The folded files of a job's simulation: one for each pair in each run, at the release's size.
pub struct SimulatedFiles {
    job: Job,
    simulation: Simulation,
    pattern: Pattern,
    pairs: Vec<SimulatedPair>,
}

impl SimulatedFiles {
    /// A sky with no spectrum of its own gets α = 0.
    pub fn new(job: &Job) -> Result<Self> {
        job.check()?;
        let simulation =
            job.simulation.as_ref().ok_or_else(|| Error::Setting("the job has no simulation".into()))?;
        let simulation =
            Simulation { spectrum: Some(simulation.spectrum(0.0)), ..simulation.settled(job.f_ref)? };
        let pairs = simulation.pairs(job)?;
        for name in pairs.iter().map(|pair| &pair.name) {
            let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
            ensure_setting!(
                is_plain,
                "{name:?} cannot name a folder; give the run a name of letters and digits"
            );
        }
        let job = Job { simulation: Some(simulation.clone()), ..job.clone() };
        Ok(Self { pattern: simulation.pattern(&job)?, pairs, simulation, job })
    }

    /// The same files with segments of another length than the release's 192 s. They overlap by half.
    pub fn with_segment(mut self, seconds: f64) -> Result<Self> {
        ensure_setting!(
            (8.0..=4096.0).contains(&seconds),
            "a segment must be from 8 to 4096 s long, not {seconds}"
        );
        self.pairs.iter_mut().for_each(|pair| pair.settings.stride_s = seconds / 2.0);
        Ok(self)
    }

    /// The job, with the sky's spectrum and loudness spelled out.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// Where each file belongs, relative to their `framesets.ini`.
    pub fn paths(&self) -> Vec<String> {
        self.pairs
            .iter()
            .map(|pair| format!("{}/{}", pair.name, folded_file_name(pair.settings.pair)))
            .collect()
    }

    /// The injected sky at the reference frequency.
    pub fn true_sky(&self) -> SkyMap {
        self.pattern.map(self.simulation.sky_nside.unwrap_or(self.job.nside)).scaled(self.power())
    }

    /// Writes the file at `index` of [`Self::paths`], and returns its section of `framesets.ini`.
    ///
    /// # Panics
    /// If there are not so many files.
    pub fn write(&self, index: usize, output: &mut dyn Write, progress: Progress) -> Result<Frameset> {
        let (pair, data) = (&self.pairs[index], self.data(index));
        let description = format!("Simulated by skyhum for {} with seed {}", pair.name, self.simulation.seed);
        let labels = FoldedLabels { simulated: true, description: &description, ..FoldedLabels::default() };
        write_folded(&data, labels, output, progress)?;
        Ok(Frameset::new(&pair.name, &pair.name, &pair.settings, data.gps_times(), true))
    }

    pub(super) fn data(&self, index: usize) -> SimulatedFolded<'_> {
        let (spectrum, power) = (self.simulation.spectrum(0.0), self.power());
        let noise = self.simulation.noise.then_some((self.simulation.seed, index));
        SimulatedFolded::new(
            &self.pairs[index],
            &self.pattern,
            |f| power * spectrum.strain_shape(f, self.job.f_ref),
            noise,
        )
    }

    fn power(&self) -> f64 {
        self.simulation.omega(self.job.f_ref) * power_per_omega(self.job.f_ref, self.job.hubble)
    }
}
