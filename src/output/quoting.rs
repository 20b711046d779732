//! One rule for every Ω that is shown: a value with its error from 3σ, an upper limit below that, and no digit past the
//! error's second. The page's `ui/numbers.ts` has the same.

use crate::estimate::{DETECTION_SIGMAS, OmegaEstimate};

/// What the captions of tables say of it.
pub(crate) const RULE: &str =
    "An Ω is given with its error from 3σ, and below that as its 95% upper limit with a flat prior.";
/// A double has no more.
const MOST_DECIMALS: i32 = 15;

/// Such as `(5.03 ± 0.42)e-6` or `< 1.4e-8`. A limit would hide an estimate that is far below zero, which is a bad fit.
pub(crate) fn quoted(omega: &OmegaEstimate) -> String {
    if omega.estimate.abs() >= DETECTION_SIGMAS * omega.sigma {
        with_error(omega)
    } else {
        format!("< {}", limit(omega.limits.flat))
    }
}

/// The same inside a sentence.
pub(crate) fn in_words(omega: &OmegaEstimate) -> String {
    quoted(omega).replace("<", "below")
}

pub(crate) fn with_error(&OmegaEstimate { estimate, sigma, .. }: &OmegaEstimate) -> String {
    let exponent = exponent_of(estimate.abs().max(sigma));
    let decimals = (exponent - exponent_of(sigma) + 1).clamp(0, MOST_DECIMALS) as usize;
    let [value, error] = [estimate, sigma].map(|number| number / 10_f64.powi(exponent));
    format!("({value:.decimals$} ± {error:.decimals$})e{exponent}")
}

pub(crate) fn limit(limit: f64) -> String {
    format!("{limit:.1e}")
}

/// A simulation's truth.
pub(crate) fn put_in(omega: f64) -> String {
    if omega == 0.0 { "0".into() } else { format!("{omega:.2e}") }
}

/// The power of ten of a value's first digit, once it is rounded to two.
fn exponent_of(value: f64) -> i32 {
    limit(value).split_once('e').and_then(|(_, exponent)| exponent.parse().ok()).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The page's tests read the same cases.
    #[test]
    fn a_value_from_three_sigma_a_limit_below_and_two_digits_of_the_error() {
        let text = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/quoted.json"))
            .unwrap();
        let cases: Vec<(f64, f64, f64, String)> = serde_json::from_str(&text).unwrap();
        for (estimate, sigma, limit, expected) in cases {
            let omega = OmegaEstimate::new(estimate, sigma);
            assert!((omega.limits.flat / limit - 1.0).abs() < 1e-3, "{omega:?}");
            assert_eq!(quoted(&omega), expected);
        }
    }
}
