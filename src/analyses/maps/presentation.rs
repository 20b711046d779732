//! A report as a folder of files, and as a table.

use super::report::Report;
use super::results::MapSummary;
use crate::Result;
use crate::analyses::sky_fit::sky_fit_tables;
use crate::output::text::peak;
use crate::output::text::{aligned, omega_with_error, simulated_label};
use crate::output::{File, Files, Findings, pictures_and_tables};
use crate::spec::Job;

impl Findings for Report {
    fn job(&self) -> &Job {
        &self.job
    }

    fn notes(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn summary(&self) -> Result<String> {
        self.summary_json()
    }

    fn files(&self) -> Files<'_> {
        let matrices = self.maps_with_fits().filter_map(|(map, _)| {
            let (name, fisher) = (map.summary.fisher.clone()?, map.fisher.as_ref()?);
            Some(Ok(File { name, write: Box::new(|file| fisher.write_npy(file)) }))
        });
        let mut tables =
            vec![(if self.job.bands.is_some() { "spectrum.csv" } else { "omega.csv" }, self.omega_csv())];
        tables.extend(self.multipoles_csv().map(|csv| ("multipoles.csv", csv)));
        let rest = std::iter::once_with(|| pictures_and_tables(self.pictures(), tables)).flatten();
        Box::new(self.fits_files().map(|file| file.map(File::from)).chain(matrices).chain(rest))
    }

    fn table(&self) -> String {
        [vec![maps_table(self)], sky_fit_tables(self)].concat().join("\n")
    }
}

/// A heading and a row for each map.
fn maps_table(report: &Report) -> String {
    type Column = (&'static str, fn(&MapSummary) -> Option<String>);
    let columns: [Column; 9] = [
        ("map", |map| Some(map.label())),
        ("nside", |map| Some(map.nside.to_string())),
        ("threshold", |map| Some(format!("{:.1e}", map.threshold?))),
        ("modes", |map| Some(format!("{}/{}", map.modes_kept?, map.modes_total))),
        ("Ω", |map| Some(omega_with_error(&map.omega))),
        ("95% (flat prior)", |map| Some(format!("{:.2e}", map.omega.limits.flat))),
        ("max SNR (p)", |map| map.peaks.snr.as_ref().map(peak)),
        ("radiometer peak (p)", |map| Some(peak(&map.peaks.radiometer))),
        ("at RA, Dec", |map| {
            Some(format!("{:.1}°, {:+.1}°", map.peaks.radiometer.ra, map.peaks.radiometer.dec))
        }),
    ];
    let filled: Vec<_> = columns
        .iter()
        .filter(|(_, cell)| report.maps.iter().any(|map| cell(&map.summary).is_some()))
        .collect();
    let mut rows = vec![filled.iter().map(|(title, _)| title.to_string()).collect()];
    rows.extend(
        report
            .maps
            .iter()
            .map(|map| filled.iter().map(|(_, cell)| cell(&map.summary).unwrap_or_default()).collect()),
    );

    let job = &report.job;
    let label = simulated_label(report.simulated);
    let (low, high) = (report.maps[0].summary.f_min, report.maps[report.maps.len() - 1].summary.f_max);
    let at = if job.bands.is_some() { String::new() } else { format!("; Ω at {} Hz", job.f_ref) };
    format!("{label}{}, {low}–{high} Hz{at}; H0 = {}\n{}", report.source_label(), job.hubble, aligned(&rows))
}
