//! The energy density Ω, and its upper limits.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::normal::{normal_above, upper_tail};

const KM_PER_MEGAPARSEC: f64 = 3.085_677_581_491_367e19;
pub(super) const CONFIDENCE: f64 = 0.95;
/// The point of the standard normal with `CONFIDENCE` below it.
const ONE_SIDED_SIGMAS: f64 = 1.644_853_626_951_472_6;
/// From so many σ an estimate is given with its error, and below that as an upper limit.
pub(crate) const DETECTION_SIGMAS: f64 = 3.0;
/// Where the log-uniform prior starts, as in the LVK's searches.
const LOG_UNIFORM_FLOOR: f64 = 1e-13;

/// The strain power ∫P dΘ that makes Ω = 1 at a frequency: 3H₀²/(2π²f³), with H₀ in km/s/Mpc
/// (eq. 38 of the paper).
pub(crate) fn power_per_omega(frequency_hz: f64, hubble: f64) -> f64 {
    3.0 * (hubble / KM_PER_MEGAPARSEC).powi(2) / (2.0 * PI * PI * frequency_hz.powi(3))
}

/// The energy flux, in erg cm⁻² s⁻¹ Hz⁻¹, of a point source with unit strain power at a frequency: πc³f²/(4G).
pub(crate) fn flux_per_power(frequency_hz: f64) -> f64 {
    const SPEED_OF_LIGHT_CM_PER_S: f64 = 2.997_924_58e10;
    const GRAVITATIONAL_CONSTANT_CGS: f64 = 6.674_30e-8;
    PI * SPEED_OF_LIGHT_CM_PER_S.powi(3) * frequency_hz * frequency_hz / (4.0 * GRAVITATIONAL_CONSTANT_CGS)
}

/// A Gaussian estimate of Ω.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OmegaEstimate {
    /// The best fit, which noise can make negative.
    pub estimate: f64,
    /// Its standard deviation.
    pub sigma: f64,
    /// Upper limits at 95%.
    pub limits: Limits,
}

/// Upper limits on Ω at 95%.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Limits {
    /// The estimate plus 1.645σ.
    pub frequentist: f64,
    /// With a prior that is flat for Ω ≥ 0.
    pub flat: f64,
    /// With a prior that is flat in log Ω from 1e-13.
    pub log_uniform: f64,
}

impl OmegaEstimate {
    /// Works out the limits.
    pub fn new(estimate: f64, sigma: f64) -> Self {
        let limits = Limits {
            frequentist: estimate + ONE_SIDED_SIGMAS * sigma,
            flat: flat_limit(estimate, sigma),
            log_uniform: log_uniform_limit(estimate, sigma),
        };
        Self { estimate, sigma, limits }
    }

    /// Whether it is at least 3σ above zero. If not, its upper limit says more than its value.
    pub fn is_detected(&self) -> bool {
        self.estimate >= DETECTION_SIGMAS * self.sigma
    }
}

/// The value with 95% of the posterior below it, for a Gaussian estimate and a prior that is flat from zero.
pub(super) fn flat_limit(estimate: f64, sigma: f64) -> f64 {
    let (below_zero, left) = (-estimate / sigma, 1.0 - CONFIDENCE);
    if below_zero < 35.0 {
        return estimate + sigma * normal_above(left * upper_tail(below_zero));
    }
    // Here the tail would underflow. At x σ above zero its logarithm has fallen by slope·x + x²/2, to a part in 1e6.
    let (slope, fall) = (below_zero + below_zero.recip(), -left.ln());
    sigma * 2.0 * fall / (slope + slope.hypot((2.0 * fall).sqrt()))
}

fn log_uniform_limit(estimate: f64, sigma: f64) -> f64 {
    const STEPS: usize = 4000;
    // Integrate only where the likelihood is within exp(−50) of its peak, however loud or negative the estimate.
    let peak = estimate.max(LOG_UNIFORM_FLOOR);
    let below = peak - estimate;
    let reach = 100.0 * sigma * sigma / (below + below.hypot(10.0 * sigma));
    let (low, high) = (LOG_UNIFORM_FLOOR.max(peak - reach).ln(), (peak + reach).ln());
    let omega_at = |step: f64| (low + (high - low) * step / STEPS as f64).exp();
    let likelihood = |step: usize| {
        let past_peak = (omega_at(step as f64 + 0.5) - peak) / sigma;
        (-0.5 * past_peak * (past_peak + 2.0 * below / sigma)).exp()
    };
    let masses: Vec<f64> = (0..STEPS).map(likelihood).collect();
    let mut wanted = CONFIDENCE * masses.iter().sum::<f64>();
    for (step, mass) in masses.into_iter().enumerate() {
        if mass > wanted {
            return omega_at(step as f64 + wanted / mass);
        }
        wanted -= mass;
    }
    // σ is below the precision of the estimate.
    peak
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flat_limit_leaves_five_percent_of_the_truncated_gaussian_above_it() {
        for (snr, tolerance) in
            [(-37.0, 1e-6), (-30.0, 1e-12), (-2.0, 1e-14), (0.0, 1e-14), (8.0, 1e-14), (1e7, 1e-9)]
        {
            let limit = OmegaEstimate::new(snr * 1e-9, 1e-9).limits.flat / 1e-9;
            assert!((upper_tail(limit - snr) / upper_tail(-snr) - 0.05).abs() < tolerance, "SNR {snr}");
        }
    }

    #[test]
    fn all_limits_agree_for_a_loud_signal() {
        let Limits { frequentist, flat, log_uniform } = OmegaEstimate::new(1e-4, 1e-9).limits;
        assert!((upper_tail((frequentist - 1e-4) / 1e-9) - 0.05).abs() < 1e-9);
        assert!((flat - frequentist).abs() < 1e-12 && (log_uniform - frequentist).abs() < 1e-12);
    }

    #[test]
    fn the_log_uniform_limit_of_a_null_result_solves_the_exponential_integral() {
        // The mass above Ω is E₁(Ω²/2σ²), and E₁(x) = −γ − ln x − Σ (−x)ᵏ/(k·k!).
        let e1 = |x: f64| {
            let series: f64 =
                (1..20).map(|k| (-x).powi(k) / (f64::from(k) * libm::tgamma(f64::from(k + 1)))).sum();
            -0.577_215_664_901_532_9 - x.ln() - series
        };
        let above = |omega: f64| e1(0.5 * (omega / 7e-9).powi(2));
        assert!((above(OmegaEstimate::new(0.0, 7e-9).limits.log_uniform) / above(1e-13) - 0.05).abs() < 1e-5);
    }

    #[test]
    fn limits_stay_finite_and_ordered_at_any_scale() {
        for (estimate, sigma) in [(0.0, 1e-20), (-1.0, 1e-30), (1e3, 1e-30), (-1e10, 1e12)] {
            let limits = OmegaEstimate::new(estimate, sigma).limits;
            assert!(limits.flat >= estimate.max(0.0) && limits.flat.is_finite());
            assert!(limits.log_uniform >= 0.999 * estimate.max(1e-13) && limits.log_uniform.is_finite());
        }
    }
}
