//! A report in words, as tables and as a folder of files.

use super::layer::Layer;
use super::notes::CLEAR_SNR;
use super::report::Report;
use super::results::MapSummary;
use crate::analyses::sky_fit::sky_fit_tables;
use crate::error::Result;
use crate::estimate::{Anisotropy, Peak, power_per_omega};
use crate::output::quoting::{RULE, in_words, put_in, quoted};
use crate::output::text::{Column, Table, p_value, peak, position, snr};
use crate::output::{File, Presentation};
use crate::spec::{Job, NotchChoice};
use crate::wording::listed;

/// The highest p-value of a peak that is named, with all the maps allowed for.
const CLEAR_P_VALUE: f64 = 0.005;

const LINES_FILE: &str = "lines.txt";

/// How to use a list of lines without losing the notches that `job` has.
pub fn note_on_lines_file(file: &str, job: &Job) -> String {
    let flags = if job.notch == NotchChoice::Auto { "--notch auto " } else { "" };
    format!(
        "{file} is a notch list of these lines; to leave them out, run again on the folded data and add {flags}--notch {file}"
    )
}

impl Report {
    pub(crate) fn presentation(&self) -> Result<Presentation<'_>> {
        let matrices = self.maps_with_fits().filter_map(|(map, _)| {
            let (name, fisher) = (map.summary.fisher.clone()?, map.fisher.as_ref()?);
            Some(Ok(File { name, write: Box::new(|file| fisher.write_npy(file)) }))
        });
        let lines = self.has_lines().then(|| Ok(File::from((LINES_FILE, self.lines.to_list()))));
        let (job, is_banded) = (&self.job, self.job.bands.is_some());
        let mut csv = vec![(if is_banded { "spectrum.csv" } else { "omega.csv" }, self.omega_csv())];
        csv.extend(self.multipoles_csv().map(|csv| ("multipoles.csv", csv)));
        let (low, high) = (self.maps[0].summary.f_min, self.maps[self.maps.len() - 1].summary.f_max);
        let at = if is_banded { String::new() } else { format!("; Ω at {} Hz", job.f_ref) };
        Ok(Presentation {
            title: "Maps of the gravitational-wave background",
            heading: format!("{}, {low}–{high} Hz{at}; H0 = {}", self.source_label(), job.hubble),
            simulated: self.simulated,
            sentence: self.sentence(),
            tables: [vec![self.omega_table(), self.peak_table()], sky_fit_tables(self)].concat(),
            pictures: self.captioned_pictures()?,
            csv,
            maps: Some(Box::new(
                self.fits_files().map(|file| file.map(File::from)).chain(matrices).chain(lines),
            )),
        })
    }

    fn has_lines(&self) -> bool {
        !self.lines.intervals().is_empty()
    }

    /// What the program says of the file that it writes.
    pub(crate) fn note_on_lines_file(&self) -> Option<String> {
        self.has_lines().then(|| note_on_lines_file(LINES_FILE, &self.job))
    }

    fn summaries(&self) -> impl Iterator<Item = &MapSummary> + Clone {
        self.maps.iter().map(|map| &map.summary)
    }

    fn sentence(&self) -> String {
        let (maps, count) = (self.summaries(), self.maps.len());
        let seen = maps.clone().filter(|map| map.quoted_omega().is_detected()).count();
        // An isotropic background raises the radiometer too, so its peak counts only where there is none, or the sky is uneven.
        let has_peak = |map: &&MapSummary| {
            let Peak { snr, p_value, .. } = map.peaks.radiometer;
            let is_clear =
                snr >= CLEAR_SNR || p_value.is_some_and(|p_value| p_value * count as f64 <= CLEAR_P_VALUE);
            map.is_anisotropic() || (is_clear && (seen == 0 || self.job.radiometer_only))
        };
        let highest = maps
            .clone()
            .filter(has_peak)
            .max_by(|a, b| a.peaks.radiometer.snr.total_cmp(&b.peaks.radiometer.snr));
        let omega = if self.job.bands.is_some() {
            // The best measured band of those that are seen, or else of them all.
            let shown = maps.filter(|band| seen == 0 || band.quoted_omega().is_detected());
            let best = shown
                .min_by(|a, b| a.quoted_omega().sigma.total_cmp(&b.quoted_omega().sigma))
                .map(|band| format!("{} at {}", in_words(&band.quoted_omega()), band.label()));
            format!("Ω stands 3σ above zero in {seen} of {count} bands, and is {}", best.unwrap_or_default())
        } else {
            format!(
                "Ω at {} Hz is {}",
                self.job.f_ref,
                listed(maps.map(|map| format!("{} for {}", in_words(&map.quoted_omega()), map.label())))
            )
        };
        let sentence = match highest {
            Some(map) => {
                let Peak { ra, dec, snr: height, .. } = map.peaks.radiometer;
                let peak =
                    format!("radiometer peaks at RA {ra:.1}°, Dec {dec:+.1}° with SNR {}", snr(height));
                if map.is_anisotropic() {
                    format!("The sky is anisotropic, and the {peak}; {omega}.")
                } else {
                    format!("The {peak}, clear of the noise; if the sky is isotropic, {omega}.")
                }
            }
            None if seen == 0 => format!("No background is detected: {omega}."),
            None if self.job.radiometer_only => format!("If the sky is isotropic, {omega}."),
            None => format!("The sky shows no anisotropy, and {omega}."),
        };
        let sources = self.maps_with_fits().filter_map(|(_, fit)| {
            Some(fit?.sources.iter().filter(|source| source.is_significant()).count())
        });
        match sources.max() {
            None | Some(0) => sentence,
            Some(1) => sentence + " The search finds a point source.",
            Some(count) => format!("{sentence} The search finds {count} point sources."),
        }
    }

    fn omega_table(&self) -> Table {
        let columns: [Column<(&MapSummary, Option<f64>)>; _] = [
            ("map", |(map, _)| Some(map.label())),
            ("slope α", |(map, _)| Some(format!("{:.2}", map.band_slope()?))),
            ("Ω if isotropic", |(map, _)| Some(map.if_isotropic())),
            ("Ω for any sky", |(map, _)| map.omega_any_sky.as_ref().map(quoted)),
            ("put in", |(_, truth)| truth.map(put_in)),
            ("anisotropy (p)", |(map, _)| map.anisotropy.map(anisotropy)),
        ];
        let unit_power = power_per_omega(self.job.f_ref, self.job.hubble);
        let rows = self
            .maps
            .iter()
            .map(|map| (&map.summary, map.layer(Layer::True).map(|sky| sky.integral() / unit_power)));
        let caption = format!(
            "{RULE} The p-value is the chance that an isotropic sky, with noise, looks so uneven.{}",
            if self.job.simulation.is_some() {
                " What was put in is averaged over frequency as each fit averages it."
            } else {
                ""
            }
        );
        Table::new("Energy density", &caption, rows, &columns)
    }

    fn peak_table(&self) -> Table {
        let columns: [Column<&MapSummary>; _] = [
            ("map", |map| Some(map.label())),
            ("nside", |map| Some(map.nside.to_string())),
            ("threshold", |map| Some(format!("{:.1e}", map.threshold?))),
            ("modes", |map| Some(format!("{}/{}", map.modes_kept?, map.modes_total))),
            ("clean/σ peak (p)", |map| map.peaks.clean.as_ref().map(peak)),
            ("at RA, Dec", |map| map.peaks.clean.map(|peak| position(peak.ra, peak.dec, 1))),
            ("radiometer peak (p)", |map| Some(peak(&map.peaks.radiometer))),
            ("at RA, Dec", |map| Some(position(map.peaks.radiometer.ra, map.peaks.radiometer.dec, 1))),
        ];
        let caption = "The highest pixel of each map in units of its noise. Its p-value is the chance of one so high anywhere in noise alone, so an isotropic background lowers it too.";
        Table::new("Peaks", caption, self.summaries(), &columns)
    }
}

impl MapSummary {
    pub(crate) fn if_isotropic(&self) -> String {
        if self.is_anisotropic() { "does not apply".into() } else { quoted(&self.omega) }
    }
}

fn anisotropy(test: Anisotropy) -> String {
    let (verdict, bound) = (
        if test.is_significant { "found" } else { "not found" },
        if test.p_value_is_upper_limit { "<" } else { "" },
    );
    format!("{verdict} ({bound}{})", p_value(test.p_value))
}
