//! The stages of one map after its eigenmodes, each keeping its result until its own settings change.

use super::injection::Signal;
use super::observations::Observations;
use super::solved::{Dirty, Solved};
use super::{Injected, Job, Layer, MapReport, MapSummary, Options, Peaks};
use crate::estimate::{HarmonicFit, Monopoles, NoisePeaks, OmegaEstimate, Peak, power_per_omega};
use crate::mapping::KeptModes;
use crate::simulate::Pattern;
use crate::sky::SkyMap;
use crate::{Progress, Result};

pub(super) struct Stages {
    pub(super) solved: Solved,
    signal: Option<Signal>,
    /// For this many kept modes.
    noise_peaks: Option<(usize, NoisePeaks)>,
    /// For this threshold and l_max.
    harmonics: Option<((f64, usize), HarmonicFit)>,
}

/// What is the same for every map of a run.
pub(super) struct Run<'a> {
    pub(super) job: &'a Job,
    pub(super) observations: &'a Observations,
    /// A simulation's sky.
    pub(super) pattern: Option<Pattern>,
    pub(super) options: Options,
    pub(super) progress: Progress<'a>,
}

impl Stages {
    pub(super) fn new(solved: Solved) -> Self {
        Self { solved, signal: None, noise_peaks: None, harmonics: None }
    }

    /// Bands have independent noise, so each is given a `noise_stream` of its own.
    pub(super) fn report(&mut self, run: &Run, name: String, noise_stream: u64) -> Result<MapReport> {
        let unit_power = power_per_omega(run.job.f_ref, run.job.hubble);
        let dirty = self.dirty(run, unit_power, noise_stream)?;
        let mut report = self.radiometer_report(name, &dirty, unit_power);
        let Some(modes) = &self.solved.modes else { return Ok(report) };

        report.trials = run.job.threshold.trials(modes);
        report.eigenvalues = modes.values().iter().map(|value| value / modes.values()[0]).collect();
        let threshold = run.job.threshold.share(self.solved.target.spectrum.alpha, &report.trials);
        let (kept, amplitudes) = (modes.above(threshold), modes.amplitudes(&dirty.map));
        let (clean, sigma, snr) = (kept.clean_map(&amplitudes), kept.sigma_map(), kept.snr_map(&amplitudes));
        let monopoles = Monopoles::new(kept, &amplitudes);
        let as_omega =
            |[power, sigma]: [f64; 2]| Some(OmegaEstimate::new(power / unit_power, sigma / unit_power));
        let summary = &mut report.summary;
        (summary.threshold, summary.modes_kept) = (Some(threshold), Some(kept.count));
        (summary.map_monopole, summary.map_sum) = (as_omega(monopoles.weighted), as_omega(monopoles.summed));

        let mut noise = None;
        if run.options.statistics {
            let draw = || NoisePeaks::draw(kept, &sigma, &self.solved.diagonal, run.progress);
            noise = Some(remembered(&mut self.noise_peaks, kept.count, draw)?);
            let fit = || HarmonicFit::new(kept, threshold, run.job.l_max);
            summary.multipoles = Some(
                remembered(&mut self.harmonics, (threshold, run.job.l_max), fit)?.multipoles(&amplitudes),
            );
        }
        let peak = Peak::of(&snr, noise.map(|noise| &noise.snr[..]));
        (summary.max_snr, summary.p_value) = (Some(peak.snr), peak.p_value);
        summary.peaks = Peaks {
            snr: Some(peak),
            clean: Some(Peak::of(&clean.over(&sigma), noise.map(|noise| &noise.clean[..]))),
            radiometer: Peak::of(
                &self.solved.radiometer_snr(&dirty),
                noise.map(|noise| &noise.radiometer[..]),
            ),
        };
        if let (Some(signal), Some(simulation)) = (&self.signal, &run.job.simulation) {
            add_truth(
                &mut report,
                signal,
                [simulation.omega(run.job.f_ref), unit_power],
                kept,
                [&clean, &sigma],
            );
        }
        report.layers.splice(0..0, [(Layer::Clean, clean), (Layer::Sigma, sigma), (Layer::Snr, snr)]);
        Ok(report)
    }

    /// The data's dirty map, or a simulated one.
    fn dirty(&mut self, run: &Run, unit_power: f64, noise_stream: u64) -> Result<Dirty> {
        let (Some(simulation), Some(pattern), Observations::Simulated(pairs), Some(modes)) =
            (&run.job.simulation, &run.pattern, run.observations, &self.solved.modes)
        else {
            return Ok(self.solved.dirty.clone());
        };
        let spectrum = simulation.spectrum(self.solved.target.spectrum.alpha);
        let signal = match self.signal.take() {
            Some(signal) if signal.pattern == *pattern && signal.spectrum == spectrum => signal,
            _ => Signal::new(pattern.clone(), spectrum, (&self.solved, modes), pairs, run.progress)?,
        };
        let noise = simulation.noise.then_some((simulation.seed, noise_stream));
        Ok(self.signal.insert(signal).dirty(
            unit_power * simulation.omega(run.job.f_ref),
            noise,
            &self.solved,
            modes,
        ))
    }

    /// All that needs no inverse of the Fisher matrix.
    fn radiometer_report(&self, name: String, dirty: &Dirty, unit_power: f64) -> MapReport {
        let Solved { target, range_hz: [f_min, f_max], mean_hz, isotropic_weight, .. } = self.solved;
        let snr = self.solved.radiometer_snr(dirty);
        let (radiometer, radiometer_sigma) = self.solved.radiometer(dirty);
        let summary = MapSummary {
            alpha: target.spectrum.alpha,
            f_min,
            f_max,
            f_mean: mean_hz,
            nside: target.nside,
            threshold: None,
            modes_kept: None,
            modes_total: target.nside.pixels(),
            fits: format!("{name}.fits"),
            fisher: self.solved.fisher.as_ref().map(|_| format!("{name}_fisher.npy")),
            max_snr: None,
            p_value: None,
            peaks: Peaks { snr: None, clean: None, radiometer: Peak::of(&snr, None) },
            omega: OmegaEstimate::new(
                dirty.isotropic / isotropic_weight / unit_power,
                isotropic_weight.sqrt().recip() / unit_power,
            ),
            map_monopole: None,
            map_sum: None,
            injected: None,
            multipoles: None,
            name,
        };
        let layers = vec![
            (Layer::Dirty, dirty.map.clone()),
            (Layer::Radiometer, radiometer),
            (Layer::RadiometerSigma, radiometer_sigma),
            (Layer::RadiometerSnr, snr),
        ];
        MapReport {
            summary,
            layers,
            eigenvalues: Vec::new(),
            trials: Vec::new(),
            fisher: self.solved.fisher.clone(),
        }
    }
}

/// The value in `slot` if it was made for `key`, and otherwise a new one.
fn remembered<K: PartialEq, V>(
    slot: &mut Option<(K, V)>,
    key: K,
    make: impl FnOnce() -> Result<V>,
) -> Result<&V> {
    let value = match slot.take() {
        Some((made_for, value)) if made_for == key => value,
        _ => make()?,
    };
    Ok(&slot.insert((key, value)).1)
}

fn add_truth(
    report: &mut MapReport,
    signal: &Signal,
    [omega, unit_power]: [f64; 2],
    kept: KeptModes,
    [clean, sigma]: [&SkyMap; 2],
) {
    let nside = clean.nside();
    let truth = signal.pattern.map(nside).scaled(omega * unit_power * signal.spectral_mean);
    let recoverable = kept.filter(&kept.modes.amplitudes(&truth), |_| 1.0);
    let residual = SkyMap::from_fn(nside, |pixel| clean[pixel] - recoverable[pixel]).over(sigma);
    let whitened =
        signal.amplitudes.iter().zip(kept.values()).map(|(amplitude, value)| amplitude / value.sqrt());
    report.summary.injected = Some(Injected {
        omega: truth.integral() / unit_power,
        snr: omega * unit_power * whitened.map(|part| part * part).sum::<f64>().sqrt(),
        residual_spread: (residual.values().iter().map(|value| value * value).sum::<f64>()
            / nside.pixels() as f64)
            .sqrt(),
    });
    report.layers.extend([(Layer::True, truth), (Layer::Residual, residual)]);
}
