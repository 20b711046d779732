//! The network of a job's simulation.

use super::notes::frequency_notes;
use super::resolved::Resolved;
use crate::data::FrequencyGrid;
use crate::data::published::{GRID, o3_notches};
use crate::detector::sensitivity::{Network, PairSensitivity};
use crate::error::ensure_setting;
use crate::simulate::{DrawnSky, SimulatedPair};
use crate::spec::{Job, Simulation};
use crate::{Error, Result};

/// A simulated network, and the skies that it looks at.
pub(crate) struct SimulatedNetwork {
    pub(crate) pairs: Vec<SimulatedPair>,
    pub(crate) skies: Vec<DrawnSky>,
}

/// For work that assumes no spectrum, in which a sky with none of its own gets α = 0.
pub(crate) fn simulated_network(job: &Job) -> Result<Resolved<SimulatedNetwork>> {
    let none =
        || Error::Setting("the job has no simulation, which would give its network and its sky".into());
    let simulation = with_spectrum(job.simulation.as_ref().ok_or_else(none)?).settled(job.f_ref)?;
    let (pairs, skies) = (simulated_pairs(job, &simulation)?, simulation.skies(job.nside, job.f_ref, &[])?);
    let notes = frequency_notes(job, pairs.iter().map(|pair| &pair.settings.grid));
    Ok(Resolved {
        job: Job { simulation: Some(simulation), ..job.clone() },
        notes,
        data: SimulatedNetwork { pairs, skies },
    })
}

pub(super) fn with_spectrum(simulation: &Simulation) -> Simulation {
    Simulation { spectrum: Some(simulation.spectrum(0.0)), ..simulation.clone() }
}

/// The release's bins, over the job's frequencies or else the release's.
pub(super) fn simulated_grid(job: &Job, network: &Network) -> Result<FrequencyGrid> {
    let ([low, high], [first, last]) = (job.range_hz(), network.band_hz());
    let low = if job.f_min.is_none() && job.edges().is_empty() { GRID.first_hz } else { low };
    let high = if high.is_finite() { high } else { GRID.last_hz() };
    let steps = [(low.max(first) / GRID.step_hz).ceil(), (high.min(last) / GRID.step_hz).floor()];
    ensure_setting!(
        steps[0] <= steps[1],
        "the frequency range is empty: the network has {first} to {last} Hz, and a simulation by default takes 20 to 1726 Hz"
    );
    FrequencyGrid::new(steps[0] * GRID.step_hz, GRID.step_hz, (steps[1] - steps[0]) as usize + 1)
}

pub(super) fn simulated_pairs(job: &Job, simulation: &Simulation) -> Result<Vec<SimulatedPair>> {
    let network = simulation.network()?;
    let grid = simulated_grid(job, &network)?;
    let pair = |each: &PairSensitivity| {
        let own = || each.notches.and_then(|_| o3_notches(each.pair));
        let notches = job.notch.for_pair(each.pair)?.or_else(own).unwrap_or_default();
        let mut pair = SimulatedPair::new(each, grid, &notches);
        pair.settings.stride_s = 0.5 * simulation.segment_s.unwrap_or(Simulation::SEGMENT_S);
        Ok(pair)
    };
    network.pairs().iter().map(pair).collect()
}
