//! The fits to the sky, as tables.

use super::results::Component;
use crate::analyses::maps::Report;
use crate::estimate::OmegaEstimate;
use crate::estimate::sky_fit::{FoundSource, JointBand, NonnegativeFit, TemplateAmplitude};
use crate::output::quoting::{RULE, limit, put_in, quoted, with_error};
use crate::output::text::{Column, Table, p_value, peak, position, snr};
use crate::simulate::Sky;

const COMPONENTS: &[Column<Component>] = &[
    ("map", |Component { map, .. }| Some(map.label())),
    ("modes", |Component { map, .. }| Some(format!("{}/{}", map.modes_kept?, map.modes_total))),
    ("Ω if isotropic", |Component { map, .. }| Some(map.if_isotropic())),
    ("Ω for any sky", |Component { map, .. }| map.omega_any_sky.as_ref().map(quoted)),
    ("put in", |Component { map, .. }| Some(put_in(map.injected?.omega))),
    ("radiometer peak (p)", |Component { map, .. }| Some(peak(&map.peaks.radiometer))),
    ("at RA, Dec", |each| Some(position(each.map.peaks.radiometer.ra, each.map.peaks.radiometer.dec, 1))),
    ("its Ω", |component| Some(quoted(&component.peak_omega))),
];
const JOINT_BANDS: &[Column<JointBand>] = &[
    ("band", |band| Some(format!("{:.1}–{:.1} Hz", band.f_min, band.f_max))),
    ("Ω", |band| Some(quoted(&band.omega))),
    ("put in", |band| band.injected.map(put_in)),
];
const NONNEGATIVE: &[Column<(String, NonnegativeFit)>] = &[
    ("map", |(map, _)| Some(map.clone())),
    ("pixels above zero", |(_, fit)| Some(fit.pixels_lit.to_string())),
    ("squared error over the eigenmode map's", |(_, fit)| Some(format!("{:.2e}", fit.error_ratio?))),
];
const SOURCES: &[Column<(String, usize, FoundSource)>] = &[
    ("map", |(map, ..)| Some(map.clone())),
    ("#", |(_, number, _)| Some(number.to_string())),
    ("RA, Dec", |(.., source)| Some(position(source.ra, source.dec, decimals(source)))),
    ("Ω", |(.., source)| Some(source_omega(source))),
    ("SNR", |(.., source)| Some(snr(source.snr))),
    ("p, whole sky", |(.., source)| Some(p_value(source.p_value))),
    ("90% region (half axes)", |(.., source)| Some(region(source))),
];
const BESIDE_SOURCES: &[Column<(String, OmegaEstimate)>] =
    &[("map", |(map, _)| Some(map.clone())), ("Ω", |(_, omega)| Some(quoted(omega)))];
/// Each has whether it is a dipole, whose amplitude may have either sign and so has no upper limit.
const TEMPLATES: &[Column<(String, TemplateAmplitude, bool)>] = &[
    ("map", |(map, ..)| Some(map.clone())),
    ("template", |(_, template, _)| Some(template.name.clone())),
    ("α", |(_, template, _)| Some(((template.alpha * 1e3).round() / 1e3).to_string())),
    ("Ω", |(_, template, is_dipole)| {
        Some(if *is_dipole { with_error(&template.omega) } else { quoted(&template.omega) })
    }),
];

/// A table for each kind of fit that was made.
pub(crate) fn sky_fit_tables(report: &Report) -> Vec<Table> {
    let summary = report.sky_fit.as_ref().map(|fit| fit.summary.clone()).unwrap_or_default();
    let shapes = report.job.sky_fit.iter().flat_map(|fit| &fit.templates);
    let dipoles = shapes.map(|template| matches!(template.sky, Sky::Dipole { .. }));
    let (mut nonnegative, mut sources, mut beside, mut templates) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (map, fit) in report.maps_with_fits().filter_map(|(map, fit)| Some((&map.summary, fit?.clone()))) {
        nonnegative.extend(fit.nonnegative.map(|fit| (map.label(), fit)));
        sources.extend((1..).zip(fit.sources).map(|(number, source)| (map.label(), number, source)));
        beside.extend(fit.isotropic.map(|omega| (map.label(), omega)));
        let amplitudes = fit.templates.into_iter().flat_map(|fit| fit.amplitudes).zip(dipoles.clone());
        templates.extend(amplitudes.map(|(fit, is_dipole)| (map.label(), fit, is_dipole)));
    }
    let joint = summary.joint.and_then(|joint| {
        nonnegative.extend(joint.nonnegative.map(|fit| ("joint".into(), fit)));
        let title = format!("One sky for all bands: {} of {} modes", joint.modes_kept, joint.nside.pixels());
        table(&title, RULE, joint.bands, JOINT_BANDS)
    });
    let tables = [
        table("Components, each with the others fitted too", RULE, summary.components, COMPONENTS),
        joint,
        table(
            "Non-negative maps",
            "Noise can only add to such a map, so its sum is no measure of Ω.",
            nonnegative,
            NONNEGATIVE,
        ),
        table(
            "Point sources",
            "A source whose p-value is above 0.01 could be noise, and has only an upper limit.",
            sources,
            SOURCES,
        ),
        table("The isotropic sky, fitted with the sources", RULE, beside, BESIDE_SOURCES),
        table("Templates, fitted together", RULE, templates, TEMPLATES),
    ];
    tables.into_iter().flatten().collect()
}

/// Nothing if there are no items.
fn table<T>(title: &str, caption: &str, items: Vec<T>, columns: &[Column<T>]) -> Option<Table> {
    (!items.is_empty()).then(|| Table::new(title, caption, items, columns))
}

/// The highest peak of noise is over 3σ more often than not, so here the whole sky's p-value decides.
fn source_omega(source: &FoundSource) -> String {
    if source.is_significant() {
        with_error(&source.omega)
    } else {
        format!("< {}", limit(source.omega.limits.flat))
    }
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
