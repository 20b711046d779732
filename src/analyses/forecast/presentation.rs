//! The results in words, as tables and in pictures.

use crate::error::Result;
use crate::estimate::forecast::{Detection, Feature, Prospects};
use crate::output::quoting::limit;
use crate::output::text::{Table, three_digits};
use crate::output::{Outcome, Picture, Presentation};
use crate::spec::Job;
use crate::wording::{alpha_label, listed};

const DAYS_PER_YEAR: f64 = 365.25;

const CAPTIONS: &[(&str, &str)] = &[
    (
        "sensitivity.png",
        "Any power law that touches the curve is just detected, once all frequencies are added up.",
    ),
    ("multipoles.png", "The noise on each angular scale, about 180°/l, beside the sky's own power there."),
    ("detection.png", "The expected SNR grows as the square root of the observing time."),
];

impl Outcome<Prospects> {
    pub(crate) fn presentation(&self) -> Result<Presentation<'_>> {
        let Prospects { days, snr, omega, monopole, anisotropy, first, ref power_laws, .. } = self.results;
        let (heading, Job { f_ref, hubble, .. }) = (self.heading(), &self.job);
        let mut rows = vec![vec!["spectrum".to_owned(), "σ of Ω".to_owned(), format!("Ω with SNR {snr}")]];
        rows.extend(power_laws.iter().map(|law| {
            vec![alpha_label(law.alpha), format!("{:.2e}", law.sigma), format!("{:.2e}", snr * law.sigma)]
        }));
        let caption = "How well the network measures an isotropic background with Ω ∝ f^α.".into();
        let mut tables = vec![Table { title: "Power laws".into(), caption, rows }];
        let reach = listed(
            power_laws.iter().map(|law| format!("{} for {}", limit(snr * law.sigma), alpha_label(law.alpha))),
        );
        let mut sentence =
            format!("In {} the network is expected to detect an Ω of {reach}.", duration(days));
        if let Some(first) = first {
            let row = |name: &str, Detection { snr, days, .. }| {
                vec![name.to_owned(), three_digits(snr), days.map_or("never".to_owned(), duration)]
            };
            let header = vec!["its".to_owned(), "SNR".to_owned(), format!("time to SNR {snr}")];
            let rows = vec![header, row("monopole", monopole), row("anisotropy", anisotropy)];
            let title = format!("The sky: {}, Ω = {omega:.2e}", self.sky_label());
            tables.push(Table {
                title,
                caption: "The SNR is the one expected, with no noise drawn.".into(),
                rows,
            });
            sentence += &format!(
                " Of this sky, the {} comes first.",
                if first == Feature::Monopole { "monopole" } else { "anisotropy" }
            );
        }
        Ok(Presentation {
            title: "A forecast for the gravitational-wave background",
            heading: format!("FORECAST: {heading}, {}; Ω at {f_ref} Hz; H0 = {hubble}", duration(days)),
            sentence,
            tables,
            pictures: Picture::captioned(self.pictures()?, CAPTIONS),
            csv: self.tables(),
            ..Presentation::default()
        })
    }
}

fn duration(days: f64) -> String {
    if days < 1000.0 {
        format!("{} days", three_digits(days))
    } else {
        format!("{} years", three_digits(days / DAYS_PER_YEAR))
    }
}
