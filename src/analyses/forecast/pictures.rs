//! The plots of a forecast.

use crate::Result;
use crate::estimate::forecast::{MultipoleNoise, Prospects};
use crate::estimate::power_per_omega;
use crate::formats::picture::{Axis, Plot, Series, scientific};
use crate::output::{Outcome, drawn};

impl Outcome<Prospects> {
    /// Plots, with their file names: the power-law integrated curve, N_l, and the SNR against time.
    pub fn pictures(&self) -> Result<Vec<(&'static str, Vec<u8>)>> {
        drawn([
            ("sensitivity.png", Some(self.sensitivity_plot())),
            ("multipoles.png", Some(self.multipole_plot())),
            ("detection.png", self.detection_plot()),
        ])
    }

    fn after(&self, title: &str) -> String {
        format!("{title} after {} days", scientific(self.results.days, 3))
    }

    fn sky_legend(&self) -> String {
        format!("Sky: {}, Ω = {}", self.sky_label(), scientific(self.results.omega, 2))
    }

    fn sensitivity_plot(&self) -> Plot {
        let Prospects { integrated_curve, sky_curve, snr, omega, .. } = &self.results;
        let curve = Series::line(integrated_curve.iter().copied());
        let plot = self
            .plot(&self.after("Forecast sensitivity"), Axis::log("Frequency (Hz)"), Axis::log("Ω(f)"))
            .with(curve.label(format!("Power-law integrated curve, SNR {snr}")));
        if *omega > 0.0 {
            plot.with(Series::line(sky_curve.iter().copied()).label(self.sky_legend()))
        } else {
            plot
        }
    }

    fn multipole_plot(&self) -> Plot {
        let (multipoles, unit) = (&self.results.multipoles, power_per_omega(self.job.f_ref, self.job.hubble));
        let roots = |power: fn(&MultipoleNoise) -> f64| {
            multipoles.iter().map(move |each| [each.l as f64, power(each).sqrt() / unit])
        };
        let y = Axis::log(format!("√Nₗ and √Cₗ (Ω sr⁻¹ at {} Hz)", self.job.f_ref));
        let plot = self
            .plot(&self.after("Forecast angular noise"), Axis::linear("Multipole l"), y)
            .with(Series::line(roots(|each| each.n_l_alone)).label("Noise, each harmonic alone"))
            .with(
                Series::line(roots(|each| each.n_l)).label("Noise of a map's kept modes").dashed().colour(2),
            );
        // Summing over pixels leaves about this much in multipoles that the sky lacks.
        let strongest =
            multipoles.iter().skip(1).map(|each| each.c_l).fold(1e-16 * multipoles[0].c_l, f64::max);
        let floor = 1e-2 * strongest.sqrt() / unit;
        let sky = Series::points(roots(|each| each.c_l).filter(|&[_, root]| root > floor));
        if floor > 0.0 { plot.with(sky.label(self.sky_legend()).colour(1)) } else { plot }
    }

    /// Nothing for an empty sky.
    fn detection_plot(&self) -> Option<Plot> {
        let Prospects { days, snr, monopole, anisotropy, first, .. } = self.results;
        first?;
        let times = || [Some(days), monopole.days, anisotropy.days].into_iter().flatten();
        let ends = [0.3 * times().fold(f64::INFINITY, f64::min), 3.0 * times().fold(0.0, f64::max)];
        let mut plot = self.plot(
            &format!("Forecast time to detection. {}", self.sky_legend()),
            Axis::log("Observing time (days)"),
            Axis::log("Expected SNR"),
        );
        for (name, detection) in [("Monopole", monopole), ("Anisotropy", anisotropy)] {
            if let Some(needed) = detection.days {
                let line = Series::line(ends.map(|time| [time, snr * (time / needed).sqrt()]));
                plot = plot.with(line.label(format!("{name}: {} days", scientific(needed, 3))));
            }
        }
        let observed = Series::vertical(days).label(format!("Observed: {} days", scientific(days, 3)));
        Some(
            plot.with(Series::horizontal(snr).dashed().label(format!("Detection: SNR {snr}"))).with(observed),
        )
    }
}
