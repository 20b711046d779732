//! A simulation written out as folded files, for testing readers and other programs.

use std::io::Write;

use super::resolved::Resolved;
use super::simulation::{SimulatedNetwork, simulated_network, simulated_pairs};
use crate::data::{FoldedData, FoldedSettings};
use crate::error::ensure_setting;
use crate::estimate::power_per_omega;
use crate::formats::hdf5::{FoldedLabels, write_folded};
use crate::formats::text::{Frameset, folded_file_name};
use crate::simulate::{DrawnSky, SimulatedFolded, SimulatedPair};
use crate::sky::{Direction, Frame, SkyMap};
use crate::spec::{Job, Line, Simulation};
use crate::{Error, Progress, Result};

/// The folded files of a job's simulation: one for each pair in each run, at the release's size.
pub struct SimulatedFiles {
    job: Job,
    simulation: Simulation,
    notes: Vec<String>,
    skies: Vec<DrawnSky>,
    pairs: Vec<SimulatedPair>,
}

impl SimulatedFiles {
    /// A sky with no spectrum of its own gets α = 0.
    pub fn new(job: &Job) -> Result<Self> {
        job.check()?;
        Self::of_checked(job)
    }

    pub(super) fn of_checked(job: &Job) -> Result<Self> {
        let Resolved { job, notes, data: SimulatedNetwork { pairs, skies } } = simulated_network(job)?;
        let simulation = job.simulation.clone().unwrap_or_default();
        for name in pairs.iter().map(|pair| &pair.name) {
            let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
            ensure_setting!(
                is_plain,
                "{name:?} cannot name a folder; give the run a name of letters and digits"
            );
        }
        for Line { frequency_hz, .. } in &simulation.lines {
            let grid = pairs[0].settings.grid;
            let bin = nearest_bin(&pairs[0], *frequency_hz).ok_or_else(|| {
                let (low, high) = (grid.first_hz, grid.last_hz());
                Error::Setting(format!(
                    "the line at {frequency_hz} Hz is outside the range, {low} to {high} Hz"
                ))
            })?;
            ensure_setting!(
                pairs.iter().any(|pair| pair.weight_spectrum[bin] > 0.0),
                "the line at {frequency_hz} Hz falls in a notch; move it, or use no notches"
            );
        }
        Ok(Self { job, simulation, notes, skies, pairs })
    }

    /// The same files with segments of another length than the release's 192 s. They overlap by half.
    pub fn with_segment(self, seconds: f64) -> Result<Self> {
        let segment_s = Some(seconds).filter(|&seconds| seconds != Simulation::SEGMENT_S);
        let simulation = Simulation { segment_s, ..self.simulation };
        simulation.check(self.job.f_ref)?;
        let job = Job { simulation: Some(simulation.clone()), ..self.job };
        Ok(Self { pairs: simulated_pairs(&job, &simulation)?, simulation, job, ..self })
    }

    /// What the job asks for that the files cannot hold, for the user to see.
    pub fn notes(&self) -> Vec<String> {
        self.notes.clone()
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

    /// The injected skies together, at the reference frequency. Lines are no part of it.
    pub fn true_sky(&self) -> SkyMap {
        let nside = self.simulation.sky_nside.unwrap_or(self.job.nside);
        let maps: Vec<_> =
            self.skies.iter().map(|sky| sky.pattern.map(nside).scaled(self.power(sky))).collect();
        SkyMap::from_fn(nside, |pixel| maps.iter().map(|map| map[pixel]).sum())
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

    /// The settings of each file.
    pub(super) fn settings(&self) -> Vec<FoldedSettings> {
        self.pairs.iter().map(|pair| pair.settings).collect()
    }

    pub(crate) fn data(&self, index: usize) -> SimulatedFolded<'_> {
        let pair = &self.pairs[index];
        let mut data =
            SimulatedFolded::new(pair, self.simulation.noise.then_some((self.simulation.seed, index)));
        for sky in self.skies.iter().filter(|sky| sky.omega > 0.0) {
            let (spectrum, power) = (sky.spectrum(0.0), self.power(sky));
            data.add_sky(&sky.pattern, |f| power * spectrum.strain_shape(f, self.job.f_ref));
        }
        for &Line { frequency_hz, strain, ra, dec } in &self.simulation.lines {
            if let Some(bin) = nearest_bin(pair, frequency_hz) {
                data.add_line(bin, Direction::from_degrees(Frame::Equatorial, ra, dec), strain * strain);
            }
        }
        data
    }

    fn power(&self, sky: &DrawnSky) -> f64 {
        sky.omega * power_per_omega(self.job.f_ref, self.job.hubble)
    }
}

/// Nothing if the frequency is in none of the pair's bins.
fn nearest_bin(pair: &SimulatedPair, frequency_hz: f64) -> Option<usize> {
    let (grid, half_hz) = (&pair.settings.grid, 0.5 * pair.settings.grid.step_hz);
    grid.bins_within(frequency_hz - half_hz, frequency_hz + half_hz).next()
}
