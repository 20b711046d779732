//! The results in words, as tables and in pictures.

use crate::error::Result;
use crate::estimate::narrowband::{Narrowband, Outlier, TargetSpectrum};
use crate::output::quoting::{limit, put_in};
use crate::output::text::{Column, Table, position, three_digits};
use crate::output::{Outcome, Picture, Presentation};
use crate::spec::Line;
use crate::wording::listed;

/// More outliers than this for one target are left to the files.
const MAX_PRINTED: usize = 5;

const CAPTIONS: &[(&str, &str)] = &[
    (
        "limits.png",
        "The strain amplitude h₀ that a line from each direction could have, and still have been missed.",
    ),
    ("snr.png", "The highest SNR at each frequency. Anything above the dashed line is an outlier."),
];
const LINES: &[Column<Line>] = &[
    ("RA, Dec", |line| Some(position(line.ra, line.dec, 2))),
    ("frequency", |line| Some(format!("{} Hz", line.frequency_hz))),
    ("h0", |line| Some(put_in(line.strain))),
];
const OUTLIERS: &[Column<(String, Outlier)>] = &[
    ("toward", |(name, _)| Some(name.clone())),
    ("SNR (p)", |(_, outlier)| Some(peak(outlier))),
    ("h0", |(_, outlier)| Some(limit(outlier.bin.power.abs().sqrt()))),
];

impl Outcome<Narrowband> {
    pub(crate) fn presentation(&self) -> Result<Presentation<'_>> {
        let Narrowband { trials, snr_threshold, targets, .. } = &self.results;
        let columns: [Column<&TargetSpectrum>; _] = [
            ("target", |target| Some(target.name.clone())),
            ("RA, Dec", |target| Some(position(target.ra, target.dec, 2))),
            ("lowest 95% limit on h0", |TargetSpectrum { best_limit: best, .. }| {
                Some(format!("{} at {} Hz", limit(best.strain_limit), best.frequency_hz))
            }),
            ("highest SNR (p)", |target| Some(peak(&target.loudest))),
            ("outliers", |target| Some(target.outlier_count.to_string())),
        ];
        let caption = "Each p-value allows for all the frequencies and targets that were tried.";
        let mut tables = vec![Table::new("Targets", caption, targets, &columns)];
        let with_lines = Vec::from_iter(targets.iter().filter(|target| target.outlier_count > 0));
        let outliers = with_lines.iter().flat_map(|target| {
            target.outliers.iter().take(MAX_PRINTED).map(|&outlier| (target.name.clone(), outlier))
        });
        tables.extend(
            (!with_lines.is_empty())
                .then(|| Table::new("Outliers", "The loudest toward each target.", outliers, OUTLIERS)),
        );
        let lines = self.job.lines();
        tables.extend(
            (!lines.is_empty()).then(|| Table::new("Lines that were put in", "", lines.to_vec(), LINES)),
        );
        let sentence = match &with_lines[..] {
            [] => format!(
                "No line stands above the noise toward {}.",
                listed(targets.iter().map(|target| &target.name))
            ),
            some => format!(
                "A line stands above the noise toward {}; an instrument's own line would too.",
                listed(
                    some.iter()
                        .map(|target| format!("{} at {} Hz", target.name, target.loudest.bin.frequency_hz))
                )
            ),
        };
        Ok(Presentation {
            title: "A search for narrow lines",
            heading: format!(
                "{}; {trials} trials, in which an outlier needs SNR {snr_threshold:.2}",
                self.heading()
            ),
            simulated: self.simulated,
            sentence,
            tables,
            pictures: Picture::captioned(self.pictures()?, CAPTIONS),
            csv: self.tables(),
            maps: None,
        })
    }
}

/// Such as `4.12 (0.57) at 36.0625 Hz`.
fn peak(&Outlier { bin, snr, p_value, .. }: &Outlier) -> String {
    format!("{} ({}) at {} Hz", three_digits(snr), crate::output::text::p_value(p_value), bin.frequency_hz)
}
