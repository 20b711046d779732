//! Making a forecast.

use crate::data::NodeValues;
use crate::error::{ensure_data, ensure_setting};
use crate::estimate::forecast::{
    Detection, Feature, PowerLawReach, Prospects, SplitSky, integrated_curve, multipole_noise,
    network_errors, power_law_sigma, resolves_pixels,
};
use crate::estimate::{log_steps, power_per_omega};
use crate::output::Outcome;
use crate::simulate::Sky;
use crate::sky::Nside;
use crate::source::{Resolved, SimulatedNetwork};
use crate::spec::Simulation;
use crate::{Progress, Result, parallel};

const CURVE_STEPS: usize = 200;

pub(crate) fn run(resolved: Resolved<SimulatedNetwork>, progress: Progress) -> Result<Outcome<Prospects>> {
    let Resolved { job, data: SimulatedNetwork { pairs, skies }, .. } = &resolved;
    let simulation = &job.simulation.clone().unwrap_or_default();
    let (spectrum, f_ref) = (simulation.spectrum(0.0), job.f_ref);
    let skies: Vec<_> = skies.iter().filter(|sky| sky.omega > 0.0).collect();
    ensure_setting!(
        skies.iter().all(|sky| sky.spectrum(0.0) == spectrum),
        "the skies of a forecast must all have the spectrum of the first"
    );
    let (snr, days) = (job.forecast.unwrap_or_default().snr, simulation.network()?.days());
    let omega = skies.iter().fold(0.0, |sum, sky| sum + sky.omega);
    let sky = SplitSky::new(skies.iter().map(|sky| (sky.omega / omega, &sky.pattern)));
    let power = omega * power_per_omega(f_ref, job.hubble);

    let errors = network_errors(pairs, job.hubble);
    ensure_data!(!errors.is_empty(), "the network sees nothing: every bin has zero weight or is notched");
    let grid = pairs[0].settings.grid;
    let frequencies = log_steps([grid.first_hz, grid.last_hz()], CURVE_STEPS);
    let reach = |&alpha: &f64| PowerLawReach { alpha, sigma: power_law_sigma(&errors, alpha, f_ref) };

    let squared_shape = |f: f64| spectrum.strain_shape(f, f_ref).powi(2);
    let weights = parallel::map(pairs, |pair| pair.weights(0..grid.bins, squared_shape));
    let [monopole, anisotropy] = sky
        .unit_snrs(pairs, &weights, &squared_shape, progress)?
        .map(|unit_snr| Detection::new(power * unit_snr, days, snr));
    // The paper's thresholds go by α, for which any spectrum has its slope at the reference frequency.
    let slope = spectrum.relative(1.01 * f_ref, f_ref).ln() / 1.01_f64.ln();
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
        power_laws: job.alphas.iter().map(reach).collect(),
        integrated_curve: integrated_curve(&errors, snr, frequencies.clone()),
        sky_curve: frequencies.map(|f| [f, omega * spectrum.relative(f, f_ref)]).collect(),
        multipoles: multipole_noise(
            &weights,
            (job.threshold, slope),
            job.l_max,
            &sky.map(job.nside).scaled(power),
            progress,
        )?,
    };
    let warning = grain_warning(simulation, job.nside, &weights);
    let Resolved { job, mut notes, .. } = resolved.covering([grid.first_hz, grid.last_hz()]);
    notes.extend(warning);
    Ok(Outcome::new(job, notes, prospects))
}

/// A sky on pixels is a point source in each, which fringes as fine as the pixels tell apart.
fn grain_warning(simulation: &Simulation, nside: Nside, weights: &[NodeValues]) -> Option<String> {
    let nside = simulation.sky_nside.unwrap_or(nside);
    let is_extended =
        |sky: &Sky| matches!(sky, Sky::Field { .. } | Sky::Plane | Sky::Dipole { .. } | Sky::Pixels { .. });
    (simulation.all_skies().any(is_extended) && resolves_pixels(weights, nside)).then(|| {
        format!(
            "the network resolves pixels of nside {nside}, whose grain counts as anisotropy; use a finer sky"
        )
    })
}
