//! Maps whose bands may have slopes of their own.

use super::run::with_fits;
use crate::analyses::maps::{MapMemory, MapReport, Options, Report};
use crate::data::ALPHA_RANGE;
use crate::error::Result;
use crate::estimate::sky_fit::{BandLevel, JointFit, band_slopes};
use crate::progress::Progress;
use crate::source::{BandedData, Resolved};
use crate::spec::{BandAlpha, SkyFit};

/// A band's Ω depends a little on the slope that it was given, so the slopes are fitted this many times.
const ROUNDS: usize = 2;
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
    for _ in 0..ROUNDS {
        let Some(slopes) = slopes_of(&with_fits(resolved, options, memory, progress)?) else { break };
        // Two decimals, so that rounding does not change the maps.
        let rounded = |slope: f64| {
            (100.0 * slope.clamp(*ALPHA_RANGE.start(), *ALPHA_RANGE.end())).round() / 100.0 + 0.0
        };
        resolved.data.slopes = slopes.into_iter().map(rounded).collect();
    }
    if resolved.data.slopes.is_empty() {
        resolved.notes.push("the bands show no slope, so Ω is taken as flat inside each".into());
    }
    resolved.job.sky_fit = own_fit;
    Ok(())
}

fn slopes_of(report: &Report) -> Option<Vec<f64>> {
    let own = |MapReport { summary, power, .. }: &MapReport| {
        let omega = summary.quoted_omega();
        let own_share =
            power.filter(|_| summary.is_anisotropic()).map_or(1.0, |power| power.own_sigma / power.sigma);
        BandLevel { mean_hz: summary.f_mean, omega: omega.estimate, sigma: own_share * omega.sigma }
    };
    let joint = report.sky_fit.as_ref().and_then(|fit| fit.summary.joint.as_ref()).map(relative_levels);
    let is_precise =
        |bands: &Vec<BandLevel>| bands.iter().filter(|band| band.sigma < PRECISE * band.omega).count() >= 2;
    band_slopes(&joint.filter(is_precise).unwrap_or_else(|| report.maps.iter().map(own).collect()))
}

/// Each band with the error of its ratio to the reference band.
fn relative_levels(
    JointFit { bands, covariance, reference_band: reference, .. }: &JointFit,
) -> Vec<BandLevel> {
    let level = |band: usize| {
        let (omega, own, shared) = (bands[band].omega.estimate, &covariance[band], &covariance[*reference]);
        let ratio = omega / bands[*reference].omega.estimate;
        let variance = own[band] - 2.0 * ratio * own[*reference] + ratio * ratio * shared[*reference];
        BandLevel { mean_hz: bands[band].f_mean, omega, sigma: variance.max(0.0).sqrt() }
    };
    (0..bands.len()).map(level).collect()
}
