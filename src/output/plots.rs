//! What the plots of all results share.

use serde::Serialize;

use super::outcome::Outcome;
use crate::data::published::PublishedSpectrum;
use crate::estimate::OmegaEstimate;
use crate::formats::picture::{Axis, Plot, Series};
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
pub(crate) fn drawn<Name: Send>(
    plots: impl IntoIterator<Item = (Name, Option<Plot>)>,
) -> Result<Vec<(Name, Vec<u8>)>> {
    let plots = plots.into_iter().filter_map(|(name, plot)| Some((name, plot?)));
    parallel::try_map(plots, |(name, plot)| Ok((name, plot.to_png()?)))
}

/// A band's lowest, mean and highest frequency, and its Ω.
type PlottedBand = ([f64; 3], OmegaEstimate);

/// Adds error bars where a band stands 3σ above zero, and upper limits elsewhere.
pub(crate) fn with_bands(mut plot: Plot, bands: &[PlottedBand], name: &str, colour: usize) -> Plot {
    let (seen, unseen): (Vec<_>, Vec<_>) = bands.iter().copied().partition(|(_, omega)| omega.is_detected());
    let spans = |bands: &[PlottedBand]| Vec::from_iter(bands.iter().map(|&([low, _, high], _)| [low, high]));
    if !seen.is_empty() {
        let points = Series::error_bars(seen.iter().map(|(hz, omega)| [hz[1], omega.estimate, omega.sigma]));
        plot = plot.with(points.spans(spans(&seen)).label(format!("{name} ± σ")).colour(colour));
    }
    if !unseen.is_empty() {
        let limits = Series::upper_limits(unseen.iter().map(|(hz, omega)| [hz[1], omega.limits.flat]));
        plot = plot.with(limits.spans(spans(&unseen)).label(format!("{name}: 95% limit")).colour(colour));
    }
    plot
}
