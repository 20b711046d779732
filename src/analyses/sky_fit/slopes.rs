//! Maps whose bands may have slopes of their own.

use super::run::with_fits;
use crate::analyses::maps::{MapMemory, MapReport, Options, Report};
use crate::data::ALPHA_RANGE;
use crate::error::Result;
use crate::estimate::sky_fit::{BandLevel, JointFit, band_slopes};
use crate::progress::Progress;
use crate::source::{BandedData, Resolved};
use crate::spec::{BandAlpha, SkyFit};

/// A band's Ω depends a little on the slope that it was given, so the slopes are fitted up to this many times.
const ROUNDS: usize = 5;
/// A steep spectrum spoils the Ω of loud bands that are taken as flat, so then these slopes are tried first.
const STEEP_GUESSES: [f64; 2] = [3.0, -3.0];
/// They are settled once no slope moves by more than this.
const SETTLED: f64 = 0.1;
/// A joint fit gives the slopes if it has the ratio of two bands to this share. Where it does not, the loudest band sets
/// its sky, and the others' Ω follow the slope that this band was given.
const PRECISE: f64 = 0.01;

/// The job's maps, with whatever its `sky_fit` asks for.
pub(crate) fn run(
    mut resolved: Resolved<BandedData>,
    options: Options,
    memory: &mut MapMemory,
    progress: Progress,
) -> Result<Report> {
    let alpha = resolved.job.bands.as_ref().map(|bands| bands.alpha);
    if alpha == Some(Some(BandAlpha::Fitted)) {
        fit_slopes(&mut resolved, memory, progress)?;
    }
    let mut report = with_fits(&resolved, options, memory, progress)?;
    if alpha == Some(None)
        && !resolved.job.radiometer_only
        && let Some(slopes) = slopes_of(&report)
    {
        report.notes.push(format!(
            "Ω is taken as flat inside each band, but the bands show a slope (α = {:.1} in the lowest), which distorts \
             the maps of wide, loud bands; allow for it with --band-alpha fit",
            slopes[0]
        ));
    }
    Ok(report)
}

/// Of the job's fits only a joint one is made meanwhile, since it may measure the bands better.
fn fit_slopes(resolved: &mut Resolved<BandedData>, memory: &mut MapMemory, progress: Progress) -> Result<()> {
    let (own_fit, options) = (resolved.job.sky_fit.take(), Options { statistics: false, keep_fisher: false });
    resolved.job.sky_fit = own_fit.as_ref().map(|fit| SkyFit { joint: fit.joint, ..SkyFit::default() });
    let (mut guesses, mut fitted) = (STEEP_GUESSES.into_iter(), Vec::new());
    for _ in 0..ROUNDS {
        let report = with_fits(resolved, options, memory, progress)?;
        let Some(slopes) = slopes_of(&report) else {
            let is_spoilt =
                fitted.is_empty() && report.maps.len() > 1 && report.maps.iter().any(MapReport::has_misfit);
            let Some(guess) = guesses.next().filter(|_| is_spoilt) else { break };
            resolved.data.slopes = vec![guess; report.maps.len()];
            continue;
        };
        // Two decimals, so that rounding does not change the maps.
        let rounded = |slope: f64| {
            (100.0 * slope.clamp(*ALPHA_RANGE.start(), *ALPHA_RANGE.end())).round() / 100.0 + 0.0
        };
        let earlier = std::mem::replace(&mut fitted, slopes.into_iter().map(rounded).collect());
        resolved.data.slopes.clone_from(&fitted);
        if !earlier.is_empty() && earlier.iter().zip(&fitted).all(|(old, new)| (new - old).abs() <= SETTLED) {
            break;
        }
    }
    if fitted.is_empty() {
        resolved.notes.push("the bands cannot tell their slope from zero, so Ω is taken as flat inside each; a known spectral index can be given instead".into());
    }
    (resolved.job.sky_fit, resolved.data.slopes) = (own_fit, fitted);
    Ok(())
}

fn slopes_of(report: &Report) -> Option<Vec<f64>> {
    let own = |map @ MapReport { summary, power, .. }: &MapReport| {
        let omega = summary.quoted_omega();
        // A band with misfit may be off by all of its error.
        let uneven = power.filter(|_| summary.is_anisotropic() && !map.has_misfit());
        let own_share = uneven.map_or(1.0, |power| power.own_sigma / power.sigma);
        BandLevel { mean_hz: summary.f_mean, omega: omega.estimate, sigma: own_share * omega.sigma }
    };

    let is_precise =
        |bands: &Vec<BandLevel>| bands.iter().filter(|band| band.sigma < PRECISE * band.omega).count() >= 2;
    band_slopes(
        &joint_levels(report).filter(is_precise).unwrap_or_else(|| report.maps.iter().map(own).collect()),
    )
}

/// Each band of the joint fit, with the error of its ratio to the reference band.
fn joint_levels(report: &Report) -> Option<Vec<BandLevel>> {
    let JointFit { bands, covariance, reference_band: reference, .. } =
        report.sky_fit.as_ref()?.summary.joint.as_ref()?;
    let level = |band: usize| {
        let (omega, own, shared) = (bands[band].omega.estimate, &covariance[band], &covariance[*reference]);
        let ratio = omega / bands[*reference].omega.estimate;
        let variance = own[band] - 2.0 * ratio * own[*reference] + ratio * ratio * shared[*reference];
        BandLevel { mean_hz: bands[band].f_mean, omega, sigma: variance.max(0.0).sqrt() }
    };
    Some((0..bands.len()).map(level).collect())
}
