//! The pictures of the fits.

use super::results::MapFit;
use crate::analyses::maps::{Layer, MapReport, Report};
use crate::estimate::sky_fit::{FoundSource, JointFit};
use crate::formats::picture::{Axis, Plot, Series, SkyPicture, scientific};
use crate::output::{drawn, with_bands};
use crate::sky::{Direction, Frame, SkyMap};
use crate::{Result, parallel};

/// The regions of this many sources are drawn.
const MAX_REGIONS: usize = 6;

impl Report {
    /// The pictures that are not those of an ordinary map, as file names and PNGs.
    pub(crate) fn fit_pictures(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let (mut skies, mut plots) = (Vec::new(), Vec::new());
        for (map, fit) in self.maps_with_fits().filter_map(|(map, fit)| Some((map, fit?))) {
            let name = |kind: &str| format!("{}_{kind}.png", fit.name);
            skies.extend(self.source_picture(map, &fit.sources).map(|picture| (name("sources"), picture)));
            plots.push((name("regions"), self.region_plot(map, &fit.sources)));
            plots.push((name("templates"), self.template_plot(map, fit)));
        }
        if let Some((sky_fit, joint)) =
            self.sky_fit.as_ref().and_then(|sky_fit| Some((sky_fit, sky_fit.summary.joint.as_ref()?)))
        {
            let name = |layer: Layer| format!("joint_{}.png", layer.name().to_lowercase());
            skies.extend(
                sky_fit
                    .joint_layers
                    .iter()
                    .map(|(layer, sky)| (name(*layer), self.joint_picture(joint, *layer, sky))),
            );
            let bands: Vec<_> =
                joint.bands.iter().map(|band| ([band.f_min, band.f_mean, band.f_max], band.omega)).collect();
            let title = format!("Energy density in {} bands, fitted with one sky", bands.len());
            let plot = self.plot_of_truth(&title).map(|plot| with_bands(plot, &bands, "Ω", 0));
            plots.push(("joint_spectrum.png".into(), plot));
        }
        let mut pictures = parallel::try_map(skies, |(name, picture)| Ok((name, picture.to_png()?)))?;
        pictures.extend(drawn(plots)?);
        Ok(pictures)
    }

    /// The radiometer's SNR, with the sources ringed and numbered as in the table.
    fn source_picture<'a>(&self, map: &'a MapReport, sources: &[FoundSource]) -> Option<SkyPicture<'a>> {
        sources.first()?;
        let picture = self.titled_picture(map, Layer::RadiometerSnr, "Point sources on the radiometer")?;
        Some((1..).zip(sources).fold(picture, |picture, (number, source)| {
            let label = if source.is_significant() {
                format!("{number}")
            } else {
                format!("{number} (p = {:.2})", source.p_value)
            };
            picture.mark(Direction::from_degrees(Frame::Equatorial, source.ra, source.dec), label)
        }))
    }

    /// The regions are far smaller than a ring on the whole sky, so they are drawn about a common centre.
    fn region_plot(&self, map: &MapReport, sources: &[FoundSource]) -> Option<Plot> {
        let shown = || (1..).zip(sources).filter(|(_, source)| !source.ambiguous).take(MAX_REGIONS);
        let reach = 1.1 * shown().map(|(_, source)| source.region.semi_major).reduce(f64::max)?;
        let title = format!("90% regions about the best positions, {}", map.summary.label());
        // The plot is about twice as wide as it is high.
        let (x, y) = (
            Axis::linear("West (degrees)").range(-2.0 * reach, 2.0 * reach),
            Axis::linear("North (degrees)").range(-reach, reach),
        );
        Some(shown().fold(self.plot(&title, x, y), |plot, (number, source)| {
            let edge = (0..=120)
                .map(|step| source.region.edge(f64::from(step) / 120.0))
                .map(|[east, north]| [-east, north]);
            plot.with(Series::line(edge).label(format!("{number}: {:.2}°, {:+.2}°", source.ra, source.dec)))
        }))
    }

    fn template_plot(&self, map: &MapReport, fit: &MapFit) -> Option<Plot> {
        let amplitudes = &fit.templates.as_ref()?.amplitudes;
        let x = Axis::linear("Template").range(0.0, amplitudes.len() as f64 + 1.0);
        let title = format!("Templates fitted together, {}", map.summary.label());
        let plot = self
            .plot(&title, x, Axis::linear(format!("Ω at {} Hz", self.job.f_ref)))
            .with(Series::horizontal(0.0));
        Some((1..).zip(amplitudes).fold(plot, |plot, (number, template)| {
            let (estimate, sigma) = (template.omega.estimate, template.omega.sigma);
            let label = format!(
                "{number}: {}, {} ± {}",
                template.name,
                scientific(estimate, 3),
                scientific(sigma, 2)
            );
            plot.with(Series::error_bars([[f64::from(number), estimate, sigma]]).label(label))
        }))
    }

    fn joint_picture<'a>(&self, joint: &JointFit, layer: Layer, sky: &'a SkyMap) -> SkyPicture<'a> {
        let band = &joint.bands[joint.reference_band];
        let subtitle = format!(
            "{} · nside {} · {} of {} modes · power of {:.0}–{:.0} Hz, scaled to {} Hz",
            self.source_label(),
            joint.nside,
            joint.modes_kept,
            joint.nside.pixels(),
            band.f_min,
            band.f_max,
            self.job.f_ref
        );
        let title = format!(
            "{}, {} bands together",
            layer.title_given(joint.nonnegative.is_some()),
            joint.bands.len()
        );
        self.in_true_colours(SkyPicture::new(sky, title), layer, sky)
            .subtitle(subtitle)
            .unit(layer.unit())
            .simulated(self.simulated)
    }
}
