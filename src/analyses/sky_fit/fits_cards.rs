//! The fits to the sky in FITS files.

use super::results::{MapFit, SkyFitReport};
use crate::Result;
use crate::analyses::maps::Report;
use crate::analyses::maps::fits_files::layer_table;
use crate::formats::fits::MapTable;

impl Report {
    /// The joint fit's sky, with its spectrum in the header.
    pub(crate) fn joint_file(&self, sky_fit: &SkyFitReport) -> Result<Option<(String, Vec<u8>)>> {
        let Some(joint) = &sky_fit.summary.joint else { return Ok(None) };
        let mut table = layer_table(&sky_fit.joint_layers, &self.job, self.simulated)
            .card("NMODES", joint.modes_kept, "eigenmodes kept")
            .card("NBANDS", joint.bands.len(), "bands fitted together")
            .card("REFBAND", joint.reference_band + 1, "the band whose power the maps show");
        for (number, band) in (1..).zip(&joint.bands) {
            table = table
                .card(&format!("BFMIN{number}"), band.f_min, "[Hz] lowest frequency")
                .card(&format!("BFMAX{number}"), band.f_max, "[Hz] highest frequency")
                .card(&format!("BOMEG{number}"), band.omega.estimate, "Omega")
                .card(&format!("BSIG{number}"), band.omega.sigma, "its standard deviation");
        }
        Ok(Some((joint.fits.clone(), table.job(&self.job.to_toml()?).to_bytes()?)))
    }
}

impl MapFit {
    /// A map's table, with the sources and the templates in its header.
    pub(crate) fn add_cards<'a>(&self, mut table: MapTable<'a>) -> MapTable<'a> {
        for (number, source) in (1..).zip(&self.sources) {
            let cards = [
                ("SRA", source.ra, "[deg] a point source's right ascension"),
                ("SDEC", source.dec, "[deg] its declination"),
                ("SPOWER", source.power, "[Hz-1] its power"),
                ("SSIGMA", source.power_sigma, "[Hz-1] standard deviation"),
                ("SPVAL", source.p_value, "whole-sky p-value"),
                ("SMAJOR", source.region.semi_major, "[deg] half axes of its 90% region"),
                ("SMINOR", source.region.semi_minor, "[deg]"),
                ("SANGLE", source.region.position_angle, "[deg] from north through east"),
            ];
            for (keyword, value, comment) in cards {
                table = table.card(&format!("{keyword}{number}"), value, comment);
            }
        }
        for (number, template) in (1..).zip(self.templates.iter().flat_map(|fit| &fit.amplitudes)) {
            table = table
                .card(&format!("MNAME{number}"), template.name.as_str(), "a template")
                .card(&format!("MALPHA{number}"), template.alpha, "its spectral index")
                .card(&format!("MOMEGA{number}"), template.omega.estimate, "its Omega")
                .card(&format!("MSIGMA{number}"), template.omega.sigma, "standard deviation");
        }
        table
    }
}
