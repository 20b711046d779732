//! The stages of one map after its eigenmodes, each keeping its result until its own settings change.

use super::injection::{Expected, Signal};
use super::observations::Observations;
use super::simulation::DrawnSky;
use super::solved::{Dirty, Solved};
use super::{Injected, Job, Layer, MapReport, MapSummary, Options, Peaks};
use crate::estimate::{HarmonicFit, Monopoles, NoisePeaks, OmegaEstimate, Peak, power_per_omega};
use crate::mapping::KeptModes;
use crate::sky::SkyMap;
use crate::{Progress, Result};

pub(super) struct Stages {
    pub(super) solved: Solved,
    /// One for each of a simulation's skies.
    signals: Vec<Signal>,
    /// For this many kept modes.
    noise_peaks: Option<(usize, NoisePeaks)>,
    /// For this threshold and l_max.
    harmonics: Option<((f64, usize), HarmonicFit)>,
}

/// What is the same for every map of a run.
pub(super) struct Run<'a> {
    pub(super) job: &'a Job,
    pub(super) observations: &'a Observations,
    /// A simulation's skies.
    pub(super) skies: Vec<DrawnSky>,
    pub(super) options: Options,
    pub(super) progress: Progress<'a>,
}

impl Run<'_> {
    /// The strain power ∫P dΘ that makes Ω = 1 at the reference frequency.
    pub(super) fn unit_power(&self) -> f64 {
        power_per_omega(self.job.f_ref, self.job.hubble)
    }

    /// The seed of a simulation's noise, if it has any.
    pub(super) fn noise_seed(&self) -> Option<u64> {
        self.job.simulation.as_ref().and_then(|simulation| simulation.noise.then_some(simulation.seed))
    }
}

impl Stages {
    pub(super) fn new(solved: Solved) -> Self {
        Self { solved, signals: Vec::new(), noise_peaks: None, harmonics: None }
    }

    /// Bands have independent noise, so each is given a `noise_stream` of its own.
    pub(super) fn report(&mut self, run: &Run, name: String, noise_stream: u64) -> Result<MapReport> {
        let expected = self.expected(run)?;
        let noise = run.noise_seed().map(|seed| (seed, noise_stream));
        let dirty = match (&expected, &self.solved.modes, run.observations) {
            (Some(expected), Some(modes), _) => expected.dirty(noise, &self.solved, modes),
            (Some(expected), None, Observations::Simulated(pairs)) => {
                expected.dirty_of_data(noise, &self.solved, pairs, run.progress)?
            }
            _ => self.solved.dirty.clone(),
        };
        self.report_of(run, name, &dirty, expected)
    }

    /// The maps and numbers of a dirty map, which a simulation compares with what it `expected`.
    pub(super) fn report_of(
        &mut self,
        run: &Run,
        name: String,
        dirty: &Dirty,
        expected: Option<Expected>,
    ) -> Result<MapReport> {
        let unit_power = run.unit_power();
        let Some(modes) = &self.solved.modes else {
            let mut report = radiometer_report(&self.solved, name, dirty, unit_power, None);
            report.layers.extend(expected.map(|expected| (Layer::True, expected.truth)));
            return Ok(report);
        };
        let trials = run.job.threshold.trials(modes);
        let threshold = run.job.threshold.share(self.solved.target.spectrum.alpha, &trials);
        let (kept, amplitudes) = (modes.above(threshold), modes.amplitudes(&dirty.map));
        let (clean, sigma, snr) = (kept.clean_map(&amplitudes), kept.sigma_map(), kept.snr_map(&amplitudes));
        let draw = || NoisePeaks::draw(kept, &sigma, &self.solved.diagonal, run.progress);
        let noise = run
            .options
            .statistics
            .then(|| remembered(&mut self.noise_peaks, kept.count, draw))
            .transpose()?;

        let mut report = radiometer_report(&self.solved, name, dirty, unit_power, noise);
        report.trials = trials;
        report.eigenvalues = modes.values().iter().map(|value| value / modes.values()[0]).collect();
        let monopoles = Monopoles::new(kept, &amplitudes);
        let as_omega =
            |[power, sigma]: [f64; 2]| Some(OmegaEstimate::new(power / unit_power, sigma / unit_power));
        let summary = &mut report.summary;
        (summary.threshold, summary.modes_kept) = (Some(threshold), Some(kept.count));
        (summary.map_monopole, summary.map_sum) = (as_omega(monopoles.weighted), as_omega(monopoles.summed));

        if run.options.statistics {
            let fit = || HarmonicFit::new(kept, threshold, run.job.l_max);
            summary.multipoles = Some(
                remembered(&mut self.harmonics, (threshold, run.job.l_max), fit)?.multipoles(&amplitudes),
            );
        }
        let peak = Peak::of(&snr, noise.map(|noise| &noise.snr[..]));
        (summary.max_snr, summary.p_value) = (Some(peak.snr), peak.p_value);
        summary.peaks.snr = Some(peak);
        summary.peaks.clean = Some(Peak::of(&clean.over(&sigma), noise.map(|noise| &noise.clean[..])));
        if let Some(expected) = expected {
            add_truth(&mut report, expected, unit_power, kept, [&clean, &sigma]);
        }
        report.layers.splice(0..0, [(Layer::Clean, clean), (Layer::Sigma, sigma), (Layer::Snr, snr)]);
        Ok(report)
    }

    /// A warning, if the threshold of one of its reports keeps modes that are numerical error.
    pub(super) fn precision_warning(&self, map: &MapReport) -> Option<String> {
        let (floor, name) = (self.solved.modes.as_ref()?.error_floor(), &map.summary.name);
        (map.summary.threshold? < floor).then(|| {
            format!("{name}: eigenvalues below {floor:.0e} of the largest are numerical error; raise the threshold")
        })
    }

    /// What a simulation's skies give on average; nothing for real data.
    fn expected(&mut self, run: &Run) -> Result<Option<Expected>> {
        let Observations::Simulated(pairs) = run.observations else {
            return Ok(None);
        };
        let (mut expected, mut earlier) =
            (Expected::new(self.solved.target.nside), std::mem::take(&mut self.signals).into_iter());
        for sky in &run.skies {
            let spectrum = sky.spectrum(self.solved.target.spectrum.alpha);
            let signal = match earlier.next() {
                Some(signal) if signal.pattern == sky.pattern && signal.spectrum == spectrum => signal,
                _ => Signal::new(sky.pattern.clone(), spectrum, &self.solved, pairs, run.progress)?,
            };
            expected.add(&signal, run.unit_power() * sky.omega);
            self.signals.push(signal);
        }
        Ok(Some(expected))
    }
}

/// All that needs no inverse of the Fisher matrix.
fn radiometer_report(
    solved: &Solved,
    name: String,
    dirty: &Dirty,
    unit_power: f64,
    noise: Option<&NoisePeaks>,
) -> MapReport {
    let Solved { target, range_hz: [f_min, f_max], mean_hz, isotropic_weight, .. } = *solved;
    let snr = solved.radiometer_snr(dirty);
    let (radiometer, radiometer_sigma) = solved.radiometer(dirty);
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
        fisher: solved.fisher.as_ref().map(|_| format!("{name}_fisher.npy")),
        max_snr: None,
        p_value: None,
        peaks: Peaks {
            snr: None,
            clean: None,
            radiometer: Peak::of(&snr, noise.map(|noise| &noise.radiometer[..])),
        },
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
    MapReport { summary, layers, eigenvalues: Vec::new(), trials: Vec::new(), fisher: solved.fisher.clone() }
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
    Expected { amplitudes, truth, .. }: Expected,
    unit_power: f64,
    kept: KeptModes,
    [clean, sigma]: [&SkyMap; 2],
) {
    let nside = clean.nside();
    let recoverable = kept.filter(&kept.modes.amplitudes(&truth), |_| 1.0);
    let residual = SkyMap::from_fn(nside, |pixel| clean[pixel] - recoverable[pixel]).over(sigma);
    let whitened = amplitudes.iter().zip(kept.values()).map(|(amplitude, value)| amplitude / value.sqrt());
    report.summary.injected = Some(Injected {
        omega: truth.integral() / unit_power,
        snr: whitened.map(|part| part * part).sum::<f64>().sqrt(),
        residual_spread: (residual.values().iter().map(|value| value * value).sum::<f64>()
            / nside.pixels() as f64)
            .sqrt(),
    });
    report.layers.extend([(Layer::True, truth), (Layer::Residual, residual)]);
}
