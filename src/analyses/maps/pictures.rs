//! The pictures of a report.

use super::layer::Layer;
use super::report::Report;
use super::results::MapReport;
use crate::estimate::log_steps;
use crate::formats::picture::{Axis, Plot, Series, SkyPicture, scientific};
use crate::output::{drawn, with_bands};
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

    /// C_l with its error from 3σ and its 95% limit below that, with the noise N_l dashed.
    #[doc(hidden)]
    pub fn multipole_plot(&self) -> Option<Plot> {
        let (title, y) = (
            "Angular power: values from 3σ, 95% limits below, and noise (dashed)",
            Axis::log("√Cₗ (Ω sr⁻¹)"),
        );
        self.plot_of_maps(title, Axis::linear("Multipole l"), y, |map| {
            let spectrum = &map.summary.multipoles.as_ref()?.spectrum;
            // Maps of one sky would hide each other.
            let shift = 0.5 * self.maps.iter().take_while(|other| !std::ptr::eq(*other, map)).count() as f64
                / self.maps.len() as f64;
            let those = |are_detected| {
                spectrum
                    .iter()
                    .filter(move |each| each.is_detected == are_detected)
                    .map(move |each| (each.l as f64 + shift, each.omega_per_sr))
            };
            Some([
                Series::line(spectrum.iter().map(|each| [each.l as f64, each.omega_per_sr.noise])).dashed(),
                Series::error_bars(those(true).map(|(l, root)| [l, root.estimate, root.sigma])),
                Series::upper_limits(those(false).filter_map(|(l, root)| Some([l, root.limit?]))),
            ])
        })
    }

    /// Ω(f) in bands: error bars where it stands 3σ above zero, and upper limits elsewhere.
    #[doc(hidden)]
    pub fn spectrum_plot(&self) -> Option<Plot> {
        self.job.bands.as_ref()?;
        let those = |are_anisotropic: bool| {
            let bands = self
                .maps
                .iter()
                .map(|map| &map.summary)
                .filter(|band| band.is_anisotropic() == are_anisotropic);
            Vec::from_iter(bands.map(|band| ([band.f_min, band.f_mean, band.f_max], band.quoted_omega())))
        };
        let plot = self.plot_of_truth(&format!("Energy density in {} bands", self.maps.len()))?;
        Some(with_bands(
            with_bands(plot, &those(false), "Ω if isotropic", 0),
            &those(true),
            "Ω for any sky",
            1,
        ))
    }

    /// A plot of Ω(f) that has only what a simulation put in.
    pub(crate) fn plot_of_truth(&self, title: &str) -> Option<Plot> {
        let (f_ref, mut plot) =
            (self.job.f_ref, self.plot(title, Axis::log("Frequency (Hz)"), Axis::log("Ω")));
        let injected = |f: f64| {
            self.job.simulation.as_ref().map_or(0.0, |simulation| simulation.total_omega(f, 0.0, f_ref))
        };
        if injected(f_ref) > 0.0 {
            let frequencies =
                log_steps([self.maps.first()?.summary.f_min, self.maps.last()?.summary.f_max], 200);
            let label = format!("Put in, {} at {f_ref} Hz", scientific(injected(f_ref), 2));
            plot = plot.with(Series::line(frequencies.map(|f| [f, injected(f)])).label(label).colour(2));
        }
        Some(plot)
    }

    pub(crate) fn plot(&self, title: &str, x: Axis, y: Axis) -> Plot {
        Plot::new(title, x, y).subtitle(self.source_label()).simulated(self.simulated)
    }

    /// A plot in which each map has a labelled series, and others of the same colour.
    fn plot_of_maps<const N: usize>(
        &self,
        title: &str,
        x: Axis,
        y: Axis,
        series: impl Fn(&MapReport) -> Option<[Series; N]>,
    ) -> Option<Plot> {
        let shown = self.maps.len().min(MAX_CURVES);
        (0..shown).try_fold(self.plot(title, x, y), |plot, colour| {
            let map = &self.maps[colour * (self.maps.len() - 1) / (shown - 1).max(1)];
            let mut series = series(map)?.into_iter().map(|series| series.colour(colour));
            let plot = plot.with(series.next()?.label(map.summary.label()));
            Some(series.fold(plot, Plot::with))
        })
    }
}
