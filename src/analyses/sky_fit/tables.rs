//! The fits to the sky, for a terminal.

use super::results::{Component, MapFit, SkyFitSummary};
use crate::analyses::maps::{MapSummary, Report};
use crate::estimate::sky_fit::{JointFit, NonnegativeFit};
use crate::output::text::peak;
use crate::output::text::{aligned, omega_with_error, p_value, snr};

/// A table for each kind of fit that was made.
pub(crate) fn sky_fit_tables(report: &Report) -> Vec<String> {
    let Some(SkyFitSummary { joint, components, .. }) = report.sky_fit.as_ref().map(|fit| &fit.summary)
    else {
        return Vec::new();
    };
    let fitted: Vec<_> =
        report.maps_with_fits().filter_map(|(map, fit)| Some((&map.summary, fit?))).collect();
    let nonnegative = fitted.iter().map(|(map, fit)| (map.label(), fit.nonnegative));
    let nonnegative = nonnegative.chain(joint.iter().map(|joint| ("joint".into(), joint.nonnegative)));
    let tables = [
        table(
            "Components, each with the others fitted too",
            &[
                "map",
                "modes",
                "Ω, sum of the map",
                "Ω if isotropic",
                "radiometer peak (p)",
                "at RA, Dec",
                "its Ω",
            ],
            components.iter().map(component_row),
        ),
        joint.as_ref().and_then(joint_table),
        table(
            "Non-negative maps",
            &["map", "pixels above zero", "Ω", "squared error over the eigenmode map's"],
            nonnegative.filter_map(|(label, fit)| Some(nonnegative_row(label, fit?))),
        ),
        table(
            "Point sources",
            &["map", "#", "RA, Dec", "Ω", "SNR", "p, whole sky", "90% region (half axes)"],
            fitted.iter().flat_map(|(map, fit)| source_rows(map, fit)),
        ),
        table(
            "Templates, fitted together",
            &["map", "template", "α", "Ω", "95% (flat prior)"],
            fitted.iter().flat_map(|(map, fit)| template_rows(map, fit)),
        ),
    ];
    tables.into_iter().flatten().collect()
}

/// Nothing if there are no rows. Columns past the longest row are left out.
fn table(title: &str, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Option<String> {
    let mut rows: Vec<_> = rows.collect();
    let columns = rows.iter().map(Vec::len).max()?;
    rows.insert(0, headings.iter().take(columns).map(ToString::to_string).collect());
    Some(format!("\n{title}\n{}", aligned(&rows)))
}

fn component_row(Component { map, peak_omega, .. }: &Component) -> Vec<String> {
    let highest = &map.peaks.radiometer;
    vec![
        map.label(),
        format!("{}/{}", map.modes_kept.unwrap_or(0), map.modes_total),
        map.map_sum.as_ref().map(omega_with_error).unwrap_or_default(),
        omega_with_error(&map.omega),
        peak(highest),
        format!("{:.1}°, {:+.1}°", highest.ra, highest.dec),
        omega_with_error(peak_omega),
    ]
}

fn joint_table(joint: &JointFit) -> Option<String> {
    let title = format!("One sky for all bands: {} of {} modes", joint.modes_kept, joint.nside.pixels());
    let rows = joint.bands.iter().map(|band| {
        let mut row = vec![format!("{:.1}–{:.1} Hz", band.f_min, band.f_max), omega_with_error(&band.omega)];
        row.extend(band.injected.map(|omega| format!("{omega:.2e}")));
        row
    });
    table(&title, &["band", "Ω", "injected"], rows)
}

fn nonnegative_row(label: String, fit: NonnegativeFit) -> Vec<String> {
    let mut row = vec![label, fit.pixels_lit.to_string(), format!("{:.2e}", fit.omega)];
    row.extend(fit.error_ratio.map(|ratio| format!("{ratio:.2e}")));
    row
}

fn source_rows(map: &MapSummary, fit: &MapFit) -> Vec<Vec<String>> {
    let rows = fit.sources.iter().enumerate().map(|(index, source)| {
        let region = source.region;
        // Two digits of the short axis, and the position to match.
        let decimals = (1.0 - region.semi_minor.log10().floor()).clamp(1.0, 8.0) as usize;
        let doubt = if source.ambiguous { ", or elsewhere" } else { "" };
        let [long, short] = [region.semi_major, region.semi_minor]
            .map(|axis| if axis < 1e-4 { format!("{axis:.1e}") } else { format!("{axis:.decimals$}") });
        vec![
            map.label(),
            (index + 1).to_string(),
            format!("{:.decimals$}°, {:+.decimals$}°", source.ra, source.dec),
            omega_with_error(&source.omega),
            snr(source.snr),
            p_value(source.p_value),
            format!("{long}° × {short}°{doubt}"),
        ]
    });
    rows.collect()
}

fn template_rows(map: &MapSummary, fit: &MapFit) -> Vec<Vec<String>> {
    let rows = fit.templates.iter().flat_map(|fit| &fit.amplitudes).map(|template| {
        let (alpha, limit) = ((template.alpha * 1e3).round() / 1e3, template.omega.limits.flat);
        vec![
            map.label(),
            template.name.clone(),
            alpha.to_string(),
            omega_with_error(&template.omega),
            format!("{limit:.2e}"),
        ]
    });
    rows.collect()
}
