//! A forecast in words, and as CSV files.

use crate::estimate::forecast::{Detection, Prospects};
use crate::formats::table::{Cell, Csv};
use crate::output::{Outcome, kind_of_data};
use crate::simulate::Sky;
use crate::spec::Simulation;

impl Outcome<Prospects> {
    /// What the sky is, in a few words, such as `monopole + Galactic plane`.
    pub fn sky_label(&self) -> String {
        let name = |sky: &Sky| match sky {
            Sky::None => None,
            Sky::Monopole => Some("monopole"),
            Sky::Field { .. } => Some("random field"),
            Sky::Sources { sources } if sources.len() == 1 => Some("point source"),
            Sky::Points { .. } | Sky::Sources { .. } => Some("point sources"),
            Sky::Plane => Some("Galactic plane"),
            Sky::Dipole { .. } => Some("dipole"),
            Sky::Pixels { .. } => Some("map"),
        };
        Vec::from_iter(self.job.simulation.iter().flat_map(Simulation::all_skies).filter_map(name))
            .join(" + ")
    }

    /// CSV files, with their names: the times to detection, the errors of Ω, the curves, and N_l.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let (results, data) = (&self.results, || Cell::from(kind_of_data(self.simulated)));
        let mut times = Csv::new(["feature", "observed_days", "snr", "days_to_detection", "data"]);
        for (name, Detection { snr, days }) in
            [("monopole", results.monopole), ("anisotropy", results.anisotropy)]
        {
            let needed = days.unwrap_or(f64::INFINITY);
            times.row([name.into(), results.days.into(), snr.into(), needed.into(), data()]);
        }
        let mut errors = Csv::new(["alpha", "sigma", "data"]);
        results.power_laws.iter().for_each(|law| errors.row([law.alpha.into(), law.sigma.into(), data()]));
        let mut curves = Csv::new(["frequency", "integrated_curve", "sky_omega", "data"]);
        for (&[frequency, curve], &[_, sky]) in results.integrated_curve.iter().zip(&results.sky_curve) {
            curves.row([frequency.into(), curve.into(), sky.into(), data()]);
        }
        let mut multipoles = Csv::new(["l", "n_l", "n_l_alone", "c_l", "data"]);
        for each in &results.multipoles {
            multipoles.row([each.l.into(), each.n_l.into(), each.n_l_alone.into(), each.c_l.into(), data()]);
        }
        vec![
            ("detection.csv", times.to_string()),
            ("omega.csv", errors.to_string()),
            ("sensitivity.csv", curves.to_string()),
            ("multipoles.csv", multipoles.to_string()),
        ]
    }
}
