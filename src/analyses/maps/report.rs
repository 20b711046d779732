//! What running a job for maps gives.

use super::results::MapReport;
use crate::analyses::sky_fit::{MapFit, SkyFitReport};
use crate::data::Notches;
use crate::output::source_label;
use crate::spec::{Input, Job};

/// The results of a job.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The job as it was run, with every default spelled out.
    pub job: Job,
    /// The data that were used, an example too; none in a simulation.
    pub inputs: Vec<Input>,
    /// Whether any of the data are simulated.
    pub simulated: bool,
    /// What was assumed, moved or found suspect, for the user to see.
    pub notes: Vec<String>,
    /// A notch for each line that is coherent through the day, in the frequencies that were mapped.
    pub lines: Notches,
    /// One for each spectral index or band.
    pub maps: Vec<MapReport>,
    /// What the job's `sky_fit` asked for.
    pub sky_fit: Option<SkyFitReport>,
}

impl Report {
    /// What the data are, in a few words.
    pub fn source_label(&self) -> String {
        source_label(&self.job, &Vec::from_iter(self.inputs.iter().map(|input| input.name.as_str())))
    }

    /// The maps and then the separated components, each with what was fitted in it.
    pub fn maps_with_fits(&self) -> impl Iterator<Item = (&MapReport, Option<&MapFit>)> {
        let fit_of = |index: usize| self.sky_fit.as_ref()?.summary.maps.get(index);
        let components = self.sky_fit.iter().flat_map(|sky_fit| {
            sky_fit
                .components
                .iter()
                .zip(sky_fit.summary.components.iter().map(|component| Some(&component.fit)))
        });
        self.maps.iter().enumerate().map(move |(index, map)| (map, fit_of(index))).chain(components)
    }
}
