//! What the plots of all results share.

use serde::Serialize;

use super::outcome::Outcome;
use crate::data::published::PublishedSpectrum;
use crate::formats::picture::{Axis, Plot};
use crate::spec::Job;
use crate::{Result, parallel};

impl<T: Serialize> Outcome<T> {
    /// An empty plot that says what the data are.
    pub(crate) fn plot(&self, title: &str, x: Axis, y: Axis) -> Plot {
        Plot::new(title, x, y).subtitle(credited(self.heading(), &self.job)).simulated(self.simulated)
    }
}

/// A subtitle, with the credit for any built-in spectrum of the job.
pub(crate) fn credited(subtitle: String, job: &Job) -> String {
    let has_built_in = job.spectra.iter().any(|source| source.built_in.is_some());
    if has_built_in { format!("{subtitle}. Data: {}", PublishedSpectrum::CREDIT) } else { subtitle }
}

/// The PNG file of each plot that there is.
pub(crate) fn drawn<const N: usize>(
    plots: [(&'static str, Option<Plot>); N],
) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let plots = plots.into_iter().filter_map(|(name, plot)| Some((name, plot?)));
    parallel::try_map(plots, |(name, plot)| Ok((name, plot.to_png()?)))
}
