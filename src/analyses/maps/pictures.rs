//! The pictures of a report.

use super::layer::Layer;
use super::report::Report;
use super::results::MapReport;
use crate::estimate::log_steps;
use crate::formats::picture::{Axis, Plot, Series, SkyPicture, scientific};
use crate::output::{PlottedBand, drawn, with_bands};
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
        pictures.extend(drawn(plots.map(|(name, plot)| (format!("{name}.png"), plot)))?);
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
        let band =
            |MapReport { summary: band, .. }: &MapReport| ([band.f_min, band.f_mean, band.f_max], band.omega);
        let title = format!("Energy density in {} bands", self.maps.len());
        self.plot_of_bands(&title, &Vec::from_iter(self.maps.iter().map(band)))
    }

    pub(crate) fn plot_of_bands(&self, title: &str, bands: &[PlottedBand]) -> Option<Plot> {
        let (f_ref, mut plot) =
            (self.job.f_ref, self.plot(title, Axis::log("Frequency (Hz)"), Axis::log("Ω")));
        let injected = |f: f64| {
            self.job.simulation.as_ref().map_or(0.0, |simulation| simulation.total_omega(f, 0.0, f_ref))
        };
        if injected(f_ref) > 0.0 {
            let frequencies = log_steps([bands.first()?.0[0], bands.last()?.0[2]], 200);
            let label = format!("Injected, {} at {f_ref} Hz", scientific(injected(f_ref), 2));
            plot = plot.with(Series::line(frequencies.map(|f| [f, injected(f)])).label(label).colour(2));
        }
        Some(with_bands(plot, bands, [0, 1]))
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
