//! The fits to the sky, for a terminal.

use super::results::Component;
use crate::analyses::maps::Report;
use crate::estimate::sky_fit::{FoundSource, JointBand, NonnegativeFit, TemplateAmplitude};
use crate::output::text::{Column, omega_with_error, p_value, peak, position, snr, table};

const COMPONENTS: &[Column<Component>] = &[
    ("map", |Component { map, .. }| Some(map.label())),
    ("modes", |Component { map, .. }| Some(format!("{}/{}", map.modes_kept?, map.modes_total))),
    ("Ω, sum of the map", |Component { map, .. }| map.map_sum.as_ref().map(omega_with_error)),
    ("Ω if isotropic", |Component { map, .. }| Some(omega_with_error(&map.omega))),
    ("radiometer peak (p)", |Component { map, .. }| Some(peak(&map.peaks.radiometer))),
    ("at RA, Dec", |each| Some(position(each.map.peaks.radiometer.ra, each.map.peaks.radiometer.dec, 1))),
    ("its Ω", |component| Some(omega_with_error(&component.peak_omega))),
];
const JOINT_BANDS: &[Column<JointBand>] = &[
    ("band", |band| Some(format!("{:.1}–{:.1} Hz", band.f_min, band.f_max))),
    ("Ω", |band| Some(omega_with_error(&band.omega))),
    ("injected", |band| Some(format!("{:.2e}", band.injected?))),
];
const NONNEGATIVE: &[Column<(String, NonnegativeFit)>] = &[
    ("map", |(map, _)| Some(map.clone())),
    ("pixels above zero", |(_, fit)| Some(fit.pixels_lit.to_string())),
    ("Ω", |(_, fit)| Some(format!("{:.2e}", fit.omega))),
    ("squared error over the eigenmode map's", |(_, fit)| Some(format!("{:.2e}", fit.error_ratio?))),
];
const SOURCES: &[Column<(String, usize, FoundSource)>] = &[
    ("map", |(map, ..)| Some(map.clone())),
    ("#", |(_, number, _)| Some(number.to_string())),
    ("RA, Dec", |(.., source)| Some(position(source.ra, source.dec, decimals(source)))),
    ("Ω", |(.., source)| Some(omega_with_error(&source.omega))),
    ("SNR", |(.., source)| Some(snr(source.snr))),
    ("p, whole sky", |(.., source)| Some(p_value(source.p_value))),
    ("90% region (half axes)", |(.., source)| Some(region(source))),
];
const TEMPLATES: &[Column<(String, TemplateAmplitude)>] = &[
    ("map", |(map, _)| Some(map.clone())),
    ("template", |(_, template)| Some(template.name.clone())),
    ("α", |(_, template)| Some(((template.alpha * 1e3).round() / 1e3).to_string())),
    ("Ω", |(_, template)| Some(omega_with_error(&template.omega))),
    ("95% (flat prior)", |(_, template)| Some(format!("{:.2e}", template.omega.limits.flat))),
];

/// A table for each kind of fit that was made.
pub(crate) fn sky_fit_tables(report: &Report) -> String {
    let summary = report.sky_fit.as_ref().map(|fit| fit.summary.clone()).unwrap_or_default();
    let (mut nonnegative, mut sources, mut templates) = (Vec::new(), Vec::new(), Vec::new());
    for (map, fit) in report.maps_with_fits().filter_map(|(map, fit)| Some((&map.summary, fit?.clone()))) {
        nonnegative.extend(fit.nonnegative.map(|fit| (map.label(), fit)));
        sources.extend((1..).zip(fit.sources).map(|(number, source)| (map.label(), number, source)));
        templates
            .extend(fit.templates.into_iter().flat_map(|fit| fit.amplitudes).map(|fit| (map.label(), fit)));
    }
    let mut text = titled("Components, each with the others fitted too", summary.components, COMPONENTS);
    if let Some(joint) = summary.joint {
        let title = format!("One sky for all bands: {} of {} modes", joint.modes_kept, joint.nside.pixels());
        text += &titled(&title, joint.bands, JOINT_BANDS);
        nonnegative.extend(joint.nonnegative.map(|fit| ("joint".into(), fit)));
    }
    text += &titled("Non-negative maps", nonnegative, NONNEGATIVE);
    text += &titled("Point sources", sources, SOURCES);
    text + &titled("Templates, fitted together", templates, TEMPLATES)
}

/// Nothing if there are no items.
fn titled<T>(title: &str, items: Vec<T>, columns: &[Column<T>]) -> String {
    if items.is_empty() { String::new() } else { format!("\n\n{title}\n{}", table(items, columns)) }
}

/// Enough for two digits of the region's short axis.
fn decimals(source: &FoundSource) -> usize {
    (1.0 - source.region.semi_minor.log10().floor()).clamp(1.0, 8.0) as usize
}

fn region(source: &FoundSource) -> String {
    let [long, short] = [source.region.semi_major, source.region.semi_minor]
        .map(|axis| if axis < 1e-4 { format!("{axis:.1e}") } else { format!("{axis:.*}", decimals(source)) });
    format!("{long}° × {short}°{}", if source.ambiguous { ", or elsewhere" } else { "" })
}
