//! The fits in words, as a table and in pictures.

use super::report::{IsotropicFit, IsotropicReport};
use crate::data::published::PublishedLimit;
use crate::error::Result;
use crate::estimate::SkyByDeclination;
use crate::output::quoting::{in_words, limit, with_error};
use crate::output::text::{Column, Table, p_value, snr};
use crate::output::{Picture, Presentation};
use crate::wording::{alpha_label, listed};

const CAPTIONS: &[(&str, &str)] = &[
    (
        "limits.png",
        "The loudest power law of each index that the data allow, and the limit in each band alone.",
    ),
    (
        "spectrum.png",
        "The measured Ω in each band over its error. Noise alone stays in the shaded band 19 times in 20.",
    ),
    (
        "declination.png",
        "How well a lone source at each declination explains the day's average. Noise alone is outside the shaded band at about a twentieth of them, so go by the table's p-value.",
    ),
    (
        "declination_limits.png",
        "The brightest lone source that the data allow at each declination, at the reference frequency. Near the poles a source's delay hardly changes, so the day's average keeps more of its signal.",
    ),
];
const COLUMNS: &[Column<IsotropicFit>] = &[
    ("spectrum", |fit| Some(fit.label())),
    ("best fit", |fit| Some(with_error(&fit.omega))),
    ("95% limits: frequentist", |fit| Some(limit(fit.omega.limits.frequentist))),
    ("flat prior", |fit| Some(limit(fit.omega.limits.flat))),
    ("log-uniform prior", |fit| Some(limit(fit.omega.limits.log_uniform))),
];

const PUBLISHED_COLUMNS: &[Column<PublishedLimit>] = &[
    ("runs", |published| Some(published.runs.into())),
    ("spectrum", |published| Some(alpha_label(published.alpha))),
    ("95% limit, log-uniform prior", |published| Some(limit(published.limit))),
    ("source", |published| Some(published.source.into())),
];
const DECLINATION_COLUMNS: &[Column<SkyByDeclination>] = &[
    ("spectrum", |sky| Some(alpha_label(sky.alpha))),
    ("largest SNR (p-value)", |SkyByDeclination { peak, .. }| {
        Some(format!(
            "{} ({}{})",
            snr(peak.snr),
            if peak.p_value_is_upper_limit { "<" } else { "" },
            p_value(peak.p_value)
        ))
    }),
    ("at", |sky| Some(format!("±{}°", sky.peak.dec))),
    ("95% limits on the flux (erg cm⁻² s⁻¹ Hz⁻¹)", |sky| {
        let [low, high] =
            [f64::min, f64::max].map(|pick| limit(sky.flux_limit.iter().copied().fold(f64::NAN, pick)));
        Some(format!("{low} to {high}"))
    }),
];
/// The highest p-value of a peak that is named, with all the spectral indices allowed for.
const CLEAR_P_VALUE: f64 = 0.005;

impl IsotropicReport {
    fn tables(&self) -> Vec<Table> {
        let caption = "The fit of Ω ∝ f^α, and its upper limit in three conventions. None allows for the error of calibration.";
        let mut tables = vec![Table::new("Ω if isotropic", caption, self.isotropic.clone(), COLUMNS)];
        if !self.published_limits.is_empty() {
            let caption = "The collaborations' own figures, which skyhum has not computed. They are for all frequencies and H0 = 67.9, and allow for the error of calibration.";
            tables.push(Table::new(
                "Published limits on Ω at 25 Hz",
                caption,
                self.published_limits.clone(),
                PUBLISHED_COLUMNS,
            ));
        }
        if !self.declination.is_empty() {
            let caption = "A lone point source at each declination. The p-value is the chance that noise gives a larger SNR at any of them, and the limits have a flat prior.";
            tables.push(Table::new(
                "The sky by declination",
                caption,
                self.declination.clone(),
                DECLINATION_COLUMNS,
            ));
        }
        tables
    }

    /// An isotropic background raises every declination, so then a peak is no sign of a source.
    fn sentence_on_declination(&self, is_isotropic_seen: bool) -> String {
        let Some(best) = self.declination.iter().max_by(|a, b| a.peak.snr.total_cmp(&b.peak.snr)) else {
            return String::new();
        };
        if best.peak.p_value * self.declination.len() as f64 > CLEAR_P_VALUE {
            return " No declination stands out from the noise.".into();
        }
        let caution =
            if is_isotropic_seen { ", though an isotropic background would raise that too" } else { "" };
        format!(
            " A lone source fits best at declination ±{}°, with SNR {} for {}{caution}.",
            best.peak.dec,
            snr(best.peak.snr),
            alpha_label(best.alpha)
        )
    }

    pub(crate) fn presentation(&self) -> Result<Presentation<'_>> {
        let each =
            listed(self.isotropic.iter().map(|fit| format!("{} for {}", in_words(&fit.omega), fit.label())));
        let is_seen = self.isotropic.iter().any(|fit| fit.omega.is_detected());
        let start = if is_seen { "" } else { "No background is detected: with 95% confidence, " };
        Ok(Presentation {
            title: "The isotropic gravitational-wave background",
            heading: self.heading(),
            sentence: format!(
                "{start}Ω at {} Hz is {each}.{}",
                self.f_ref,
                self.sentence_on_declination(is_seen)
            ),
            tables: self.tables(),
            pictures: Picture::captioned(self.pictures()?, CAPTIONS),
            csv: [("omega.csv", self.omega_csv())]
                .into_iter()
                .chain(self.declination_csv().map(|csv| ("declination.csv", csv)))
                .collect(),
            ..Presentation::default()
        })
    }
}
