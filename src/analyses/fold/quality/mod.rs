//! The quality of a fold: its numbers, and for the program its tables, pictures and report.

#[cfg(feature = "cli")]
mod pictures;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod tables;

use std::collections::BTreeMap;

#[cfg(feature = "cli")]
pub use report::{QUALITY_FILE, quality_file_names};
use serde::Serialize;

use crate::data::fold::{Distribution, Fold, Gate, REFERENCE_HZ};
use crate::detector::Detector;
use crate::estimate::power_per_omega;
use crate::spec::Job;

/// What `fold.json` says of a pair's quality.
#[derive(Serialize)]
pub(super) struct Quality {
    gates: BTreeMap<Detector, GateCount>,
    /// Of an isotropic background with α = 0, outside the notches. Nothing if no used segment has a record.
    omega: Option<Omega>,
    distribution: Option<Distribution>,
    transients_gps: Vec<f64>,
    lines_hz: Vec<f64>,
}

#[derive(Serialize)]
struct GateCount {
    count: usize,
    /// Without the tapers.
    zeroed_s: f64,
}

#[derive(Clone, Copy, Serialize)]
struct Omega {
    estimate: f64,
    sigma: f64,
    hubble: f64,
}

impl Quality {
    pub(super) fn of(fold: &Fold) -> Self {
        let count = |gates: &[Gate]| GateCount {
            count: gates.len(),
            zeroed_s: gates.iter().fold(0.0, |sum, gate| sum + (gate.end_gps - gate.start_gps)),
        };
        let omega = |[_, power, sigma]: [f64; 3]| Omega {
            estimate: as_omega(power),
            sigma: as_omega(sigma),
            hubble: Job::default().hubble,
        };
        Self {
            gates: gates_of(fold).map(|(detector, gates)| (detector, count(gates))).collect(),
            omega: fold.history.running().last().map(omega),
            distribution: fold.history.distribution(),
            transients_gps: fold.history.transients_gps(),
            lines_hz: fold
                .coherence
                .lines
                .iter()
                .map(|line| fold.settings().grid.frequency_hz(line.bin))
                .collect(),
        }
    }
}

fn as_omega(power: f64) -> f64 {
    power / power_per_omega(REFERENCE_HZ, Job::default().hubble)
}

fn gates_of(fold: &Fold) -> impl Iterator<Item = (Detector, &[Gate])> {
    fold.settings().pair.detectors().into_iter().zip(fold.history.gates.iter().map(Vec::as_slice))
}
