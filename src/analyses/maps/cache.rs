//! The steps of one map after its eigenmodes, each keeping its result until its own settings change.

use super::layer::Layer;
use super::options::Options;
use super::results::{Injected, MapReport, MapSummary, Peaks};
use crate::Result;
use crate::estimate::map::{
    Dirty, Expected, Isotropy, MapEquations, MapRequest, MapScope, Projection, Scene, Signal, SimulatedMap,
};
use crate::estimate::{HarmonicFit, Monopoles, NoisePeaks, Peak};
use crate::mapping::{Amplitudes, Eigenmodes, KeptModes, Threshold};
use crate::sky::SkyMap;

pub(crate) struct MapCache {
    pub(crate) equations: MapEquations,
    /// One for each of a simulation's skies.
    signals: Vec<Signal>,
    isotropy: Option<Isotropy>,
    /// For this many kept modes, or for a threshold from the data.
    noise_peaks: Option<(Option<usize>, NoisePeaks)>,
    /// For this threshold and l_max.
    harmonics: Option<((f64, usize), HarmonicFit)>,
}

impl MapCache {
    pub(crate) fn new(equations: MapEquations) -> Self {
        Self { equations, signals: Vec::new(), isotropy: None, noise_peaks: None, harmonics: None }
    }

    /// Bands have independent noise, so each is given a `stream` of its own.
    pub(crate) fn report(
        &mut self,
        scene: &Scene,
        options: Options,
        name: String,
        stream: u64,
    ) -> Result<MapReport> {
        let (dirty, expected) = match &self.equations.projection {
            Projection::Measured { dirty, .. } => (dirty.clone(), None),
            Projection::Simulated { pairs, isotropic_row } => {
                let map = SimulatedMap { equations: &self.equations, pairs, isotropic_row };
                let expected = expected_in(map, scene, &mut self.signals)?;
                (expected.dirty(scene.noise(stream), map, scene.progress)?, Some(expected))
            }
        };
        self.report_of(scene, options, name, &dirty, expected)
    }

    /// The maps and numbers of a dirty map, which a simulation compares with what it `expected`.
    pub(crate) fn report_of(
        &mut self,
        scene: &Scene,
        options: Options,
        name: String,
        dirty: &Dirty,
        expected: Option<Expected>,
    ) -> Result<MapReport> {
        let Some(modes) = &self.equations.modes else {
            let mut report = radiometer_report(&self.equations, name, dirty, scene, None);
            report.layers.extend(expected.map(|expected| (Layer::True, expected.truth)));
            return Ok(report);
        };
        let (trials, amplitudes) = (scene.threshold.trials(modes), modes.amplitudes(&dirty.map));
        let threshold = scene
            .threshold
            .given(modes, &amplitudes)
            .share(self.equations.scope.request.spectrum.alpha, &trials);
        let kept = modes.above(threshold);
        let (clean, sigma, snr) = (kept.clean_map(&amplitudes), kept.sigma_map(), kept.snr_map(&amplitudes));
        let count = (scene.threshold != Threshold::Data).then_some(kept.count);
        let draw = || NoisePeaks::draw(modes, count, &self.equations.diagonal, scene.progress);
        let noise = options.statistics.then(|| remembered(&mut self.noise_peaks, count, draw)).transpose()?;

        let mut report = radiometer_report(&self.equations, name, dirty, scene, noise);
        report.trials = trials;
        report.eigenvalues = modes.values().iter().map(|value| value / modes.values()[0]).collect();
        let monopoles = Monopoles::new(kept, &amplitudes);

        let summary = &mut report.summary;
        (summary.threshold, summary.modes_kept) = (Some(threshold), Some(kept.count));
        (summary.map_monopole, summary.map_sum) =
            (Some(scene.omega(monopoles.weighted)), Some(scene.omega(monopoles.summed)));

        if let Some((anisotropy, power)) = Isotropy::test(&mut self.isotropy, &self.equations, dirty, scene)?
        {
            summary.omega_any_sky = Some(scene.omega([power.estimate, power.sigma]));
            (summary.anisotropy, report.power) = (Some(anisotropy), Some(power));
        }
        if options.statistics {
            let fit = || HarmonicFit::new(kept, threshold, scene.l_max);
            summary.multipoles = Some(
                remembered(&mut self.harmonics, (threshold, scene.l_max), fit)?
                    .multipoles(&amplitudes, scene.unit_power),
            );
        }
        let peak = Peak::of(&snr, noise.map(|noise| &noise.snr[..]));
        (summary.max_snr, summary.p_value) = (Some(peak.snr), peak.p_value);
        summary.peaks.snr = Some(peak);
        summary.peaks.clean = Some(Peak::of(&clean.over(&sigma), noise.map(|noise| &noise.clean[..])));
        if matches!(scene.threshold, Threshold::Auto(_) | Threshold::Paper) {
            report.buried_peak = summary.peaks.clean.and_then(|own| buried_peak(modes, &amplitudes, own));
        }
        if let Some(expected) = expected {
            add_truth(&mut report, expected, scene.unit_power, kept, [&clean, &sigma]);
        }
        report.layers.splice(0..0, [(Layer::Clean, clean), (Layer::Sigma, sigma), (Layer::Snr, snr)]);
        Ok(report)
    }

    /// A warning, if the threshold of one of its reports keeps modes that are numerical error.
    pub(crate) fn precision_warning(&self, map: &MapReport) -> Option<String> {
        let (floor, name) = (self.equations.modes.as_ref()?.error_floor(), &map.summary.name);
        (map.summary.threshold? < floor).then(|| {
            format!("{name}: eigenvalues below {floor:.0e} of the largest are numerical error; raise the threshold")
        })
    }
}

/// What a simulation's skies give on average. `signals` are those of the last skies, and become those of these.
fn expected_in(map: SimulatedMap, scene: &Scene, signals: &mut Vec<Signal>) -> Result<Expected> {
    let MapRequest { nside, spectrum: assumed, .. } = map.equations.scope.request;
    let (mut expected, mut earlier) = (Expected::new(nside), std::mem::take(signals).into_iter());
    for sky in scene.skies {
        let spectrum = sky.spectrum(assumed.alpha);
        let signal = match earlier.next() {
            Some(signal) if signal.pattern == sky.pattern && signal.spectrum == spectrum => signal,
            _ => Signal::new(sky.pattern.clone(), spectrum, map, scene.progress)?,
        };
        expected.add(&signal, scene.unit_power * sky.omega);
        signals.push(signal);
    }
    Ok(expected)
}

/// All that needs no inverse of the Fisher matrix.
fn radiometer_report(
    equations: &MapEquations,
    name: String,
    dirty: &Dirty,
    scene: &Scene,
    noise: Option<&NoisePeaks>,
) -> MapReport {
    let MapScope { request, range_hz: [f_min, f_max], mean_hz, isotropic_weight } = equations.scope;
    let snr = equations.radiometer_snr(dirty);
    let (radiometer, radiometer_sigma) = equations.radiometer(dirty);
    let summary = MapSummary {
        alpha: request.spectrum.alpha,
        f_min,
        f_max,
        f_mean: mean_hz,
        nside: request.nside,
        threshold: None,
        modes_kept: None,
        modes_total: request.nside.pixels(),
        fits: format!("{name}.fits"),
        fisher: equations.fisher.as_ref().map(|_| format!("{name}_fisher.npy")),
        max_snr: None,
        p_value: None,
        peaks: Peaks {
            snr: None,
            clean: None,
            radiometer: Peak::of(&snr, noise.map(|noise| &noise.radiometer[..])),
        },
        omega: scene.omega([dirty.isotropic / isotropic_weight, isotropic_weight.sqrt().recip()]),
        omega_any_sky: None,
        anisotropy: None,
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
        fisher: equations.fisher.clone(),
        buried_peak: None,
        power: None,
    }
}

/// The peak of clean/σ at the threshold `data`, if it is clear of the noise and far above the map's `own`.
fn buried_peak(modes: &Eigenmodes, dirty: &Amplitudes, own: Peak) -> Option<Peak> {
    const CLEAR_SNR: f64 = 4.5;
    // A peak that is beyond doubt already must gain more to be worth a note.
    let wanted = own.snr * if own.snr < 2.0 * CLEAR_SNR { 1.5 } else { 3.0 };
    let kept = modes.above(modes.threshold_from(dirty));
    Some(Peak::of(&kept.clean_map(dirty).over(&kept.sigma_map()), None))
        .filter(|peak| peak.snr > CLEAR_SNR.max(wanted))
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
