//! `quality.html`, and the files that go with it.

use std::collections::BTreeSet;

use super::pictures::{PICTURES, plots};
use super::tables::{gates_csv, segments_csv};
use super::{Omega, Quality};
use crate::Result;
use crate::analyses::fold::Folds;
use crate::data::CoherentLine;
use crate::data::fold::{Distribution, Fold};
use crate::detector::{Detector, Pair};
use crate::output::text::{duration, p_value, three_digits};
use crate::output::{Document, File, Image, data_kind, drawn};
use crate::wording::listed;

/// The report on a fold. It is not `report.html`, so that maps can go into the same folder.
pub const QUALITY_FILE: &str = "quality.html";
const SEGMENTS: &str = "segments.csv";
const LINES: &str = "lines.txt";

fn file_name(of: impl std::fmt::Display, ending: &str) -> String {
    format!("quality/{of}_{ending}")
}

fn gates_name(detector: Detector) -> String {
    file_name(detector, "gates.csv")
}

fn picture_names(pair: Pair) -> [String; PICTURES.len()] {
    PICTURES.map(|(name, _)| file_name(pair, &format!("{name}.png")))
}

/// The files that [`Folds::quality_files`] may give for a pair.
pub fn quality_file_names(pair: Pair) -> Vec<String> {
    let tables = [QUALITY_FILE.to_owned(), file_name(pair, SEGMENTS), file_name(pair, LINES)];
    [&tables[..], &pair.detectors().map(gates_name), &picture_names(pair)].concat()
}

impl Folds {
    /// The report on the fold's quality, with its tables and pictures.
    #[doc(hidden)]
    pub fn quality_files(&self) -> Result<Vec<File<'static>>> {
        let (mut document, mut files) = (self.introduction(), Vec::new());
        let kind = data_kind(self.simulated, self.is_null_run());
        for fold in &self.pairs {
            let (pair, grid) = (fold.settings().pair, fold.settings().grid);
            add_tables(&mut document, fold);
            let pictures = self.pictures(fold)?;
            document.gallery(
                pictures
                    .iter()
                    .zip(PICTURES)
                    .map(|((name, png), (_, caption))| (name.as_str(), caption, Image::new(caption, png))),
            );
            files.extend(pictures.into_iter().map(File::from));
            let lines = CoherentLine::notches(&fold.coherence.lines, &grid).to_list();
            files.push(File::from((
                file_name(pair, LINES),
                format!("# From a fold of {pair}: {kind}.\n{lines}"),
            )));
            files.push(File::from((file_name(pair, SEGMENTS), segments_csv(fold, kind))));
        }
        for detector in
            BTreeSet::from_iter(self.pairs.iter().flat_map(|fold| fold.settings().pair.detectors()))
        {
            files.push(File::from((gates_name(detector), gates_csv(&self.pairs, detector, kind))));
        }
        document.heading("The files beside this one");
        document.paragraph(
            "fold.json has these numbers in full. The folder quality has the pictures, each pair's segments as a table, \
             each pair's lines as a list for --notch, and each detector's gates as a list for --gate.",
        );
        let label = if kind == "measured" { String::new() } else { format!(" ({kind})") };
        files.push(File::from((QUALITY_FILE, document.to_html(&format!("The quality of a fold{label}")))));
        Ok(files)
    }

    /// Lines on each pair's gates and segments, for a terminal.
    #[doc(hidden)]
    pub fn quality_lines(&self) -> Vec<String> {
        let line = |fold: &Fold| {
            let (quality, pair) = (Quality::of(fold), fold.settings().pair);
            let spread = quality.distribution.map(|Distribution { spread, p_value: chance, .. }| {
                format!("; the segments' Ω/σ has a spread of {spread:.2} (p = {})", p_value(chance))
            });
            let lines = match quality.lines_hz.len() {
                0 => String::new(),
                count => {
                    format!("\n{pair}: coherent lines, for --notch: {count}, in {}", file_name(pair, LINES))
                }
            };
            format!("{pair} gates: {}{}{lines}", gate_counts(&quality), spread.unwrap_or_default())
        };
        self.pairs.iter().map(line).collect()
    }

    fn introduction(&self) -> Document {
        let mut document = Document::default();
        if self.simulated {
            document.warning("SIMULATED DATA. This strain is not what any detector saw.");
        }
        if self.is_null_run() {
            document
                .warning("NULL RUN. The detectors' strain was shifted in time, so this fold holds no wave.");
        }
        let share = |fold: &Fold| {
            let (usage, pair) = (fold.usage(), fold.settings().pair);
            format!("{} of {} for {pair}", duration(usage.used_s()), duration(usage.total_s()))
        };
        document.lead(&format!("The fold uses {}.", listed(self.pairs.iter().map(share))));
        self.warnings.iter().for_each(|warning| document.paragraph(&format!("Note: {warning}.")));
        document
    }

    /// None if no used segment has a record.
    fn pictures(&self, fold: &Fold) -> Result<Vec<(String, Vec<u8>)>> {
        if fold.history.used().next().is_none() {
            return Ok(Vec::new());
        }
        let (settings, label) = (fold.settings(), if self.is_null_run() { "NULL RUN of " } else { "" });
        let subtitle = format!("{label}{}, {} s segments", settings.pair, 2.0 * settings.stride_s);
        let labelled = plots(fold).map(|plot| Some(plot.subtitle(&subtitle).simulated(self.simulated)));
        drawn(picture_names(settings.pair).into_iter().zip(labelled))
    }
}

fn gate_counts(quality: &Quality) -> String {
    listed(quality.gates.iter().map(|(detector, gates)| match gates.count {
        0 => format!("none in {detector}"),
        count => format!("{count} in {detector} ({})", duration(gates.zeroed_s)),
    }))
}

fn add_tables(document: &mut Document, fold: &Fold) {
    let (usage, quality) = (fold.usage(), Quality::of(fold));
    document.heading(&fold.settings().pair.to_string());
    let dropped = usage.dropped_s().map(|(why, seconds)| (format!("Dropped: {why}"), seconds));
    let rows = std::iter::once(("Used".to_owned(), usage.used_s())).chain(dropped).map(|(what, seconds)| {
        vec![
            what,
            duration(seconds),
            format!("{:.1}%", 100.0 * seconds / usage.total_s().max(f64::MIN_POSITIVE)),
        ]
    });
    document.table(
        "The time",
        "All that the files of either detector cover.",
        &["What", "Time", "Share"],
        rows,
    );

    let mut rows = vec![("Gates", gate_counts(&quality))];
    rows.extend(quality.omega.map(|Omega { estimate, sigma, hubble }| {
        (
            "Ω, isotropic with α = 0",
            format!("{} ± {} (H0 = {hubble})", three_digits(estimate), three_digits(sigma)),
        )
    }));
    if let Some(Distribution { segments, spread, ks_distance, p_value: chance, loudest, loudest_gps }) =
        quality.distribution
    {
        let expected = (2.0 * (segments - 1) as f64).sqrt().recip();
        rows.extend([
            ("Spread of the segments' Ω/σ", format!("{spread:.3}; noise gives 1 ± {expected:.3}")),
            ("Kolmogorov–Smirnov test", format!("distance {ks_distance:.3}, p = {}", p_value(chance))),
            ("The segment furthest out", format!("{loudest:+.1}σ, around GPS {loudest_gps:.0}")),
        ]);
    }
    let lines =
        listed(quality.lines_hz.iter().map(|hertz| format!("{} Hz", crate::number::rounded(*hertz, 9))));
    rows.push(("Coherent lines", if lines.is_empty() { "none".into() } else { lines }));
    let caption = "A p-value below 0.001 says that the segments do not scatter as Gaussian noise would.";
    document.table(
        "The checks",
        caption,
        &["Check", "Result"],
        rows.into_iter().map(|(check, result)| vec![check.into(), result]),
    );
    let unrecorded = usage.segments().saturating_sub(fold.history.used().count() as u64);
    if unrecorded > 0 {
        document.paragraph(&format!(
            "{unrecorded} segments were folded by a version that kept no record of them. They count only in the time and \
             in the coherence."
        ));
    }
}
