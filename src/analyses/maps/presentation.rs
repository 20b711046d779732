//! A report as a folder of files, and as a table.

use super::report::Report;
use super::results::MapSummary;
use crate::analyses::sky_fit::sky_fit_tables;
use crate::error::Result;
use crate::output::text::{Column, omega_with_error, peak, position, simulated_label, table};
use crate::output::{File, Files, Presentation, pictures_and_tables};

impl Presentation for Report {
    fn files(&self) -> Result<Files<'_>> {
        let matrices = self.maps_with_fits().filter_map(|(map, _)| {
            let (name, fisher) = (map.summary.fisher.clone()?, map.fisher.as_ref()?);
            Some(Ok(File { name, write: Box::new(|file| fisher.write_npy(file)) }))
        });
        let name = if self.job.bands.is_some() { "spectrum.csv" } else { "omega.csv" };
        let mut tables = vec![(name, self.omega_csv())];
        tables.extend(self.multipoles_csv().map(|csv| ("multipoles.csv", csv)));
        let rest = pictures_and_tables(self.pictures()?, tables);
        Ok(Box::new(self.fits_files().map(|file| file.map(File::from)).chain(matrices).chain(rest)))
    }

    fn table(&self) -> String {
        let columns: [Column<&MapSummary>; _] = [
            ("map", |map| Some(map.label())),
            ("nside", |map| Some(map.nside.to_string())),
            ("threshold", |map| Some(format!("{:.1e}", map.threshold?))),
            ("modes", |map| Some(format!("{}/{}", map.modes_kept?, map.modes_total))),
            ("Ω", |map| Some(omega_with_error(&map.omega))),
            ("95% (flat prior)", |map| Some(format!("{:.2e}", map.omega.limits.flat))),
            ("max SNR (p)", |map| map.peaks.snr.as_ref().map(peak)),
            ("radiometer peak (p)", |map| Some(peak(&map.peaks.radiometer))),
            ("at RA, Dec", |map| Some(position(map.peaks.radiometer.ra, map.peaks.radiometer.dec, 1))),
        ];
        let (job, rows) = (&self.job, table(self.maps.iter().map(|map| &map.summary), &columns));
        let source = simulated_label(self.simulated).to_owned() + &self.source_label();
        let (low, high) = (self.maps[0].summary.f_min, self.maps[self.maps.len() - 1].summary.f_max);
        let at = if job.bands.is_some() { String::new() } else { format!("; Ω at {} Hz", job.f_ref) };
        format!("{source}, {low}–{high} Hz{at}; H0 = {}\n{rows}{}", job.hubble, sky_fit_tables(self))
    }
}
