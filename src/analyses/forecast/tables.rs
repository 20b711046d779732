//! A forecast in words, and as CSV files.

use crate::estimate::forecast::{Detection, MultipoleNoise, PowerLawReach, Prospects};
use crate::formats::table::CsvColumn;
use crate::output::{Outcome, labelled_csv};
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
        let (results, kind) = (&self.results, self.data_kind());
        let times: [CsvColumn<(&str, Detection)>; _] = [
            ("feature", &|&(name, _)| name.into()),
            ("observed_days", &|_| results.days.into()),
            ("snr", &|(_, detection)| detection.snr.into()),
            ("days_to_detection", &|(_, detection)| detection.days.unwrap_or(f64::INFINITY).into()),
        ];
        let errors: [CsvColumn<&PowerLawReach>; _] =
            [("alpha", &|law| law.alpha.into()), ("sigma", &|law| law.sigma.into())];
        let curves: [CsvColumn<usize>; _] = [
            ("frequency", &|&point| results.integrated_curve[point][0].into()),
            ("integrated_curve", &|&point| results.integrated_curve[point][1].into()),
            ("sky_omega", &|&point| results.sky_curve[point][1].into()),
        ];
        let multipoles: [CsvColumn<&MultipoleNoise>; _] = [
            ("l", &|each| each.l.into()),
            ("n_l", &|each| each.n_l.into()),
            ("n_l_alone", &|each| each.n_l_alone.into()),
            ("c_l", &|each| each.c_l.into()),
        ];
        let features = [("monopole", results.monopole), ("anisotropy", results.anisotropy)];
        vec![
            ("detection.csv", labelled_csv(kind, features, &times)),
            ("omega.csv", labelled_csv(kind, &results.power_laws, &errors)),
            ("sensitivity.csv", labelled_csv(kind, 0..results.sky_curve.len(), &curves)),
            ("multipoles.csv", labelled_csv(kind, &results.multipoles, &multipoles)),
        ]
    }
}
