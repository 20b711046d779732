//! What a network will see.
//!
//! ```
//! use skyhum::estimate::forecast::Feature;
//! use skyhum::job::{Job, Simulation, forecast::Forecast};
//!
//! let mut simulation = Simulation::new("O5");
//! simulation.sky = skyhum::simulate::Sky::Dipole { ra: 168.0, dec: -7.0 };
//! let mut job = Job::default();
//! (job.simulation, job.forecast) = (Some(simulation), Some(Forecast::default()));
//! job.nside = skyhum::sky::Nside::new(4)?;
//!
//! assert_eq!(job.run_forecast(skyhum::Progress::NONE)?.results.first, Some(Feature::Monopole));
//! # Ok::<(), skyhum::Error>(())
//! ```

#[cfg(feature = "pictures")]
mod pictures;
mod settings;
mod signal;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

pub use settings::Forecast;
use signal::SplitSky;

use super::{Job, JobKind, Outcome, Simulation};
use crate::data::Moments;
use crate::data::published::SpectrumBin;
use crate::error::{ensure_data, ensure_setting};
use crate::estimate::forecast::{
    Detection, Feature, MultipoleNoise, PowerLawReach, Prospects, integrated_curve, power_law_sigma,
};
use crate::estimate::isotropic::omega_errors;
use crate::estimate::{HarmonicFit, log_steps, power_per_omega};
use crate::formats::table::{Cell, Csv};
use crate::mapping::{Eigenmodes, FisherMatrix};
use crate::simulate::{SimulatedPair, Sky, Spectrum};
use crate::sky::{SkyMap, harmonics_of_degree, real_harmonics};
use crate::{Error, Progress, Result, parallel};

const CURVE_STEPS: usize = 200;

impl Job {
    /// Forecasts what the network of the job's simulation sees of its sky. No noise is drawn. A sky with no spectrum
    /// of its own gets α = 0.
    pub fn run_forecast(&self, progress: Progress) -> Result<Outcome<Prospects>> {
        self.check_as(JobKind::Forecast)?;
        let no_network =
            || Error::Setting("a forecast needs a simulation, for its network and its sky".into());
        let simulation = self.simulation.as_ref().ok_or_else(no_network)?;
        let (spectrum, f_ref) = (simulation.spectrum(0.0), self.f_ref);
        let (pairs, mut skies) = (simulation.pairs(self)?, simulation.skies(self, &[])?);
        skies.retain(|sky| sky.omega > 0.0);
        ensure_setting!(
            skies.iter().all(|sky| sky.spectrum(0.0) == spectrum),
            "the skies of a forecast must all have the spectrum of the first"
        );
        let (snr, days) = (self.forecast.unwrap_or_default().snr, simulation.network()?.days());
        let omega = skies.iter().fold(0.0, |sum, sky| sum + sky.omega);
        let sky = SplitSky::new(skies.iter().map(|sky| (sky.omega / omega, &sky.pattern)));
        let power = omega * power_per_omega(f_ref, self.hubble);

        let errors = self.omega_errors(&pairs);
        ensure_data!(!errors.is_empty(), "the network sees nothing: every bin has zero weight or is notched");
        let grid = pairs[0].settings.grid;
        let frequencies = log_steps([grid.first_hz, grid.last_hz()], CURVE_STEPS);
        let reach = |&alpha: &f64| PowerLawReach { alpha, sigma: power_law_sigma(&errors, alpha, f_ref) };

        let squared_shape = |f: f64| spectrum.strain_shape(f, f_ref).powi(2);
        let weights = parallel::map(&pairs, |pair| pair.weights(0..grid.bins, squared_shape));
        let [monopole, anisotropy] = sky
            .unit_snrs(&pairs, &weights, &squared_shape, progress)?
            .map(|unit_snr| Detection::new(power * unit_snr, days, snr));
        let prospects = Prospects {
            days,
            snr,
            omega,
            monopole,
            anisotropy,
            first: match (monopole.days.or(anisotropy.days), monopole.snr >= anisotropy.snr) {
                (None, _) => None,
                (_, true) => Some(Feature::Monopole),
                (_, false) => Some(Feature::Anisotropy),
            },
            power_laws: self.alphas.iter().map(reach).collect(),
            integrated_curve: integrated_curve(&errors, snr, frequencies.clone()),
            sky_curve: frequencies.map(|f| [f, omega * spectrum.relative(f, f_ref)]).collect(),
            multipoles: self.multipole_noise(
                &weights,
                &spectrum,
                &sky.map(self.nside).scaled(power),
                progress,
            )?,
        };
        let mut notes = self.frequency_notes([&grid]);
        notes.extend(self.grain_warning(simulation, &weights));
        let simulation = Simulation { spectrum: Some(spectrum), ..simulation.settled(f_ref)? };
        let mut job = Job { simulation: Some(simulation), ..self.clone() };
        job.set_edges(&[grid.first_hz, grid.last_hz()]);
        Outcome::new(job, notes, prospects)
    }

    /// A sky on pixels is a point source in each, which fringes as fine as the pixels tell apart.
    fn grain_warning(&self, simulation: &Simulation, weights: &[Moments]) -> Option<String> {
        let nside = simulation.sky_nside.unwrap_or(self.nside);
        let weight = |from_fringes_per_pixel: f64| -> f64 {
            let of_pair = |set: &Moments| {
                let from_hz = from_fringes_per_pixel / (set.pair.max_delay_s() * nside.pixel_area().sqrt());
                set.sum_against(|f| f64::from(f >= from_hz))
            };
            weights.iter().map(of_pair).sum()
        };
        let is_extended = |sky: &Sky| {
            matches!(sky, Sky::Field { .. } | Sky::Plane | Sky::Dipole { .. } | Sky::Pixels { .. })
        };
        (each_sky(simulation).any(is_extended) && weight(0.7) > 0.05 * weight(0.0)).then(|| {
            format!("the network resolves pixels of nside {nside}, whose grain counts as anisotropy; use a finer sky")
        })
    }

    /// The error of an isotropic Ω(f), at a few frequencies that stand for all bins.
    fn omega_errors(&self, pairs: &[SimulatedPair]) -> Vec<SpectrumBin> {
        let of_pair = |pair: &SimulatedPair| {
            let weights = &pair.weight_spectrum;
            let errors = omega_errors(&pair.settings, 0..weights.len(), |bin| weights[bin], self.hubble);
            SpectrumBin::quadrature(&Vec::from_iter(errors))
        };
        pairs.iter().flat_map(of_pair).collect()
    }

    fn multipole_noise(
        &self,
        weights: &[Moments],
        spectrum: &Spectrum,
        sky: &SkyMap,
        progress: Progress,
    ) -> Result<Vec<MultipoleNoise>> {
        let modes = Eigenmodes::new(FisherMatrix::new(weights, self.nside, progress)?, progress)?;
        // The paper's thresholds go by α, for which any spectrum has its slope at the reference frequency.
        let alpha = spectrum.relative(1.01 * self.f_ref, self.f_ref).ln() / 1.01_f64.ln();
        let threshold = self.threshold.share(alpha, &self.threshold.trials(&modes));
        let fit = HarmonicFit::new(modes.above(threshold), threshold, self.l_max)?;
        let together = fit.multipoles(&vec![0.0; modes.values().len()]).spectrum;

        let l_max = together.len() - 1;
        let harmonics: Vec<Vec<f64>> =
            self.nside.centres().map(|centre| real_harmonics(centre, l_max)).collect();
        let all = modes.all();
        let overlaps = all.amplitudes_of_all((l_max + 1).pow(2), |pixel, index| harmonics[pixel][index]);
        let fisher = |index: usize| -> f64 {
            overlaps
                .col(index)
                .iter()
                .zip(all.values())
                .map(|(overlap, value)| value * overlap * overlap)
                .sum()
        };
        // Pixels would leak a little of the sky's mean into higher multipoles.
        let level = sky.integral() / (4.0 * PI);
        let p_lm = |index: usize| -> f64 {
            let offset = if index == 0 { 0.0 } else { level };
            let sum: f64 = harmonics.iter().zip(sky.values()).map(|(y, p)| y[index] * (p - offset)).sum();
            self.nside.pixel_area() * sum
        };
        let mean = |l: usize, term: &dyn Fn(usize) -> f64| {
            harmonics_of_degree(l).map(term).sum::<f64>() / (2 * l + 1) as f64
        };
        let noise = together.iter().map(|each| MultipoleNoise {
            l: each.l,
            n_l: each.n_l,
            n_l_alone: mean(each.l, &fisher).recip(),
            c_l: mean(each.l, &|index| p_lm(index).powi(2)),
        });
        Ok(noise.collect())
    }
}

fn each_sky(simulation: &Simulation) -> impl Iterator<Item = &Sky> {
    std::iter::once(&simulation.sky).chain(simulation.extra_skies.iter().map(|extra| &extra.sky))
}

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
        Vec::from_iter(self.job.simulation.iter().flat_map(each_sky).filter_map(name)).join(" + ")
    }

    /// CSV files, with their names: the times to detection, the errors of Ω, the curves, and N_l.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let (results, data) = (&self.results, || Cell::from(self.kind_of_data()));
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
