//! The pictures of a report.

use super::layer::Layer;
use super::report::Report;
use super::results::MapReport;
use crate::estimate::{OmegaEstimate, log_steps};
use crate::formats::picture::{Axis, Plot, Series, SkyPicture, scientific};
use crate::sky::SkyMap;
use crate::{Result, parallel};

/// A plot of more maps than this shows a sample of them.
const MAX_CURVES: usize = 6;

impl Report {
    /// Every picture, as a file name and a PNG.
    pub fn pictures(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let layers =
            self.maps_with_fits().flat_map(|(map, _)| map.layers.iter().map(move |&(layer, _)| (map, layer)));
        // The radiometer's σ adds little to the two other pictures of it.
        let layers = layers.filter(|&(_, layer)| layer != Layer::RadiometerSigma);
        let skies = layers.filter_map(|(map, layer)| Some((map, layer, self.sky_picture(map, layer)?)));
        let mut pictures = parallel::try_map(skies, |(map, layer, picture)| {
            Ok((format!("{}_{}.png", map.summary.name, layer.name().to_lowercase()), picture.to_png()?))
        })?;
        let plots = [
            ("eigenvalues", self.eigenvalue_plot()),
            ("threshold", self.threshold_plot()),
            ("multipoles", self.multipole_plot()),
            ("spectrum", self.spectrum_plot()),
        ];
        let plots = plots.into_iter().filter_map(|(name, plot)| Some((name, plot?)));
        pictures
            .extend(parallel::try_map(plots, |(name, plot)| Ok((format!("{name}.png"), plot.to_png()?)))?);
        pictures.extend(self.fit_pictures()?);
        Ok(pictures)
    }

    /// One map, labelled; nothing if it has no such layer.
    #[doc(hidden)]
    pub fn sky_picture<'a>(&self, map: &'a MapReport, layer: Layer) -> Option<SkyPicture<'a>> {
        self.titled_picture(map, layer, layer.title_given(map.layer(Layer::Eigenmode).is_some()))
    }

    pub(crate) fn titled_picture<'a>(
        &self,
        map: &'a MapReport,
        layer: Layer,
        title: &str,
    ) -> Option<SkyPicture<'a>> {
        let summary = &map.summary;
        let mut facts = vec![self.source_label(), format!("nside {}", summary.nside)];
        if self.job.bands.is_none() {
            facts.insert(1, summary.range_label());
        }
        let over_the_modes =
            if map.layer(Layer::Eigenmode).is_some() { Layer::Eigenmode } else { Layer::Clean };
        let is_of_modes = [over_the_modes, Layer::Sigma, Layer::Snr, Layer::Residual].contains(&layer);
        if let Some(kept) = summary.modes_kept.filter(|_| is_of_modes) {
            facts.push(format!("{kept} of {} modes", summary.modes_total));
        }
        if layer.fits_unit().starts_with("Hz-1") {
            facts.push(format!("power at {} Hz", self.job.f_ref));
        }
        let sky = map.layer(layer)?;
        let picture =
            self.in_true_colours(SkyPicture::new(sky, format!("{title}, {}", summary.label())), layer, sky);
        Some(picture.subtitle(facts.join(" · ")).unit(layer.unit()).simulated(self.simulated))
    }

    /// A well recovered sky dips only a little below zero, and is best compared in the true sky's colours.
    pub(crate) fn in_true_colours<'a>(
        &self,
        picture: SkyPicture<'a>,
        layer: Layer,
        sky: &SkyMap,
    ) -> SkyPicture<'a> {
        let (lowest, highest) = (-sky.scaled(-1.0).peak().1, sky.peak().1);
        let is_recovered = matches!(layer, Layer::Clean | Layer::Eigenmode) && lowest > -0.1 * highest;
        if is_recovered && self.job.simulation.is_some() { picture.range(0.0, highest) } else { picture }
    }

    /// The Fisher matrices' eigenvalues, with the thresholds.
    #[doc(hidden)]
    pub fn eigenvalue_plot(&self) -> Option<Plot> {
        let lowest = self.maps.iter().filter_map(|map| map.summary.threshold).fold(1e-9, f64::min);
        let y = Axis::log("Eigenvalue over the largest").range(0.1 * lowest, 2.0);
        self.plot_of_maps(
            "Eigenvalues of the Fisher matrix, and thresholds (dashed)",
            Axis::linear("Mode"),
            y,
            |map| {
                let curve =
                    map.eigenvalues.iter().enumerate().map(|(mode, &value)| [mode as f64 + 1.0, value]);
                Some([Series::line(curve), Series::horizontal(map.summary.threshold?).dashed()])
            },
        )
    }

    /// The residual of a monopole against the threshold, with the one that was used.
    #[doc(hidden)]
    pub fn threshold_plot(&self) -> Option<Plot> {
        let (title, y) = (
            "Residual of a monopole, and the thresholds used (dashed)",
            Axis::log("Relative sum of squares"),
        );
        self.plot_of_maps(title, Axis::log("Threshold"), y, |map| {
            let curve = map.trials.iter().map(|trial| [trial.threshold, trial.residual]);
            Some([Series::line(curve), Series::vertical(map.summary.threshold?).dashed()])
        })
    }

    /// The 95% limits on C_l, with the noise N_l dashed.
    #[doc(hidden)]
    pub fn multipole_plot(&self) -> Option<Plot> {
        let (title, y) =
            ("Angular power: 95% limits, and noise (dashed)", Axis::log("√Cₗ (strain² Hz⁻¹ sr⁻¹)"));
        self.plot_of_maps(title, Axis::linear("Multipole l"), y, |map| {
            let spectrum = &map.summary.multipoles.as_ref()?.spectrum;
            let limits = spectrum.iter().filter_map(|each| Some([each.l as f64, each.limit?.sqrt()]));
            Some([
                Series::upper_limits(limits),
                Series::line(spectrum.iter().map(|each| [each.l as f64, each.n_l.sqrt()])).dashed(),
            ])
        })
    }

    /// Ω(f) in bands: error bars where it stands above twice its error, and upper limits elsewhere.
    #[doc(hidden)]
    pub fn spectrum_plot(&self) -> Option<Plot> {
        self.job.bands.as_ref()?;
        let bands = self
            .maps
            .iter()
            .map(|map| &map.summary)
            .map(|band| ([band.f_min, band.f_mean, band.f_max], band.omega));
        self.plot_of_bands(
            &format!("Energy density in {} bands", self.maps.len()),
            &bands.collect::<Vec<_>>(),
        )
    }

    /// Each band is its lowest, mean and highest frequency, and its Ω.
    pub(crate) fn plot_of_bands(&self, title: &str, bands: &[([f64; 3], OmegaEstimate)]) -> Option<Plot> {
        let (seen, unseen): (Vec<_>, Vec<_>) =
            bands.iter().copied().partition(|(_, omega)| omega.estimate > 2.0 * omega.sigma);
        let span = |&([low, _, high], _): &([f64; 3], OmegaEstimate)| [low, high];
        let (f_ref, mut plot) =
            (self.job.f_ref, self.plot(title, Axis::log("Frequency (Hz)"), Axis::log("Ω")));
        let injected = |f: f64| {
            self.job.simulation.as_ref().map_or(0.0, |simulation| simulation.total_omega(f, 0.0, f_ref))
        };
        if injected(f_ref) > 0.0 {
            let (low, high) = (span(bands.first()?)[0], span(bands.last()?)[1]);
            let frequencies = log_steps([low, high], 200);
            let label = format!("Injected, {} at {f_ref} Hz", scientific(injected(f_ref), 2));
            plot = plot.with(Series::line(frequencies.map(|f| [f, injected(f)])).label(label).colour(2));
        }
        if !seen.is_empty() {
            let points = seen.iter().map(|([_, mean, _], omega)| [*mean, omega.estimate, omega.sigma]);
            plot = plot.with(
                Series::error_bars(points).spans(seen.iter().map(span)).label("Estimate ± σ").colour(0),
            );
        }
        if !unseen.is_empty() {
            let limits = unseen.iter().map(|([_, mean, _], omega)| [*mean, omega.limits.flat]);
            plot = plot.with(
                Series::upper_limits(limits)
                    .spans(unseen.iter().map(span))
                    .label("95% limit, flat prior")
                    .colour(1),
            );
        }
        Some(plot)
    }

    pub(crate) fn plot(&self, title: &str, x: Axis, y: Axis) -> Plot {
        Plot::new(title, x, y).subtitle(self.source_label()).simulated(self.simulated)
    }

    /// A plot in which each map has a labelled series and a companion of the same colour.
    fn plot_of_maps(
        &self,
        title: &str,
        x: Axis,
        y: Axis,
        series: impl Fn(&MapReport) -> Option<[Series; 2]>,
    ) -> Option<Plot> {
        let shown = self.maps.len().min(MAX_CURVES);
        (0..shown).try_fold(self.plot(title, x, y), |plot, colour| {
            let map = &self.maps[colour * (self.maps.len() - 1) / (shown - 1).max(1)];
            let [main, companion] = series(map)?;
            Some(plot.with(main.label(map.summary.label()).colour(colour)).with(companion.colour(colour)))
        })
    }
}
