//! A report's maps as FITS files.

use super::layer::Layer;
use super::report::Report;
use super::results::MapSummary;
use crate::Result;
use crate::formats::fits::MapTable;
use crate::sky::SkyMap;
use crate::spec::Job;

impl Report {
    /// Every FITS file, as its name and its bytes, made one at a time. Sources and templates are in the headers.
    pub fn fits_files(&self) -> impl Iterator<Item = Result<(String, Vec<u8>)>> {
        let maps = self.maps_with_fits().map(|(map, fit)| {
            let table = map.summary.fits_table(&map.layers, &self.job, self.simulated)?;
            Ok((
                map.summary.fits.clone(),
                fit.into_iter().fold(table, |table, fit| fit.add_cards(table)).to_bytes()?,
            ))
        });
        maps.chain(self.sky_fit.iter().filter_map(|sky_fit| self.joint_file(sky_fit).transpose()))
    }
}

impl MapSummary {
    /// The FITS file of this map's `layers`, with the job that made it in the header.
    pub fn to_fits(&self, layers: &[(Layer, SkyMap)], job: &Job, simulated: bool) -> Result<Vec<u8>> {
        self.fits_table(layers, job, simulated)?.to_bytes()
    }

    fn fits_table<'a>(
        &self,
        layers: &'a [(Layer, SkyMap)],
        job: &Job,
        simulated: bool,
    ) -> Result<MapTable<'a>> {
        let mut table = layer_table(layers, job, simulated)
            .card("ALPHA", self.alpha, "spectral index of Omega")
            .card("FMIN", self.f_min, "[Hz] lowest frequency")
            .card("FMAX", self.f_max, "[Hz] highest frequency");
        if self.band_slope().is_some() {
            table = table.card("FPIVOT", self.f_mean, "[Hz] power at FREF has the Omega of FPIVOT");
        }
        if let (Some(threshold), Some(kept)) = (self.threshold, self.modes_kept) {
            table = table.card("THRESH", threshold, "eigenvalue threshold").card(
                "NMODES",
                kept,
                "eigenmodes kept",
            );
        }
        Ok(table.job(&job.to_toml()?))
    }
}

/// A column for each layer, and the cards that say what they are.
pub(crate) fn layer_table<'a>(layers: &'a [(Layer, SkyMap)], job: &Job, simulated: bool) -> MapTable<'a> {
    let mut table = MapTable::new().simulated(simulated).card("FREF", job.f_ref, "[Hz] reference frequency");
    if job.has_null_run() {
        table = table.card("NULLRUN", true, "time-shifted strain: noise, not the sky");
    }
    if layers.iter().any(|(layer, _)| *layer == Layer::Eigenmode) {
        table = table.card("SOLVER", "nonnegative", "made CLEAN; SIGMA is of EIGENMODE");
    }
    layers.iter().fold(table, |table, (layer, map)| table.column(layer.name(), layer.fits_unit(), map))
}
