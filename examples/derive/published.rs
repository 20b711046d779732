//! The O3 notches and the condensed isotropic spectra.

use skyhum::data::published::{GRID, IsotropicSpectrum};
use skyhum::formats::table::read_isotropic;
use skyhum::{Error, Result};

use crate::{Derived, Sources};

const FOLDER: &str = "src/data/published/files";

pub fn files(sources: &Sources) -> Result<Vec<Derived>> {
    let mut files = Vec::new();
    for name in ["O3_HL", "O3_HV", "O3_LV", "O1_O2_O3"] {
        let spectrum = spectrum(sources, name)?;
        let condensed = spectrum.condensed();
        let values = condensed.bins().iter().flat_map(|bin| [bin.frequency_hz, bin.omega, bin.sigma]);
        files.push((
            format!("{FOLDER}/{name}.spectrum"),
            values.flat_map(|value| (value as f32).to_le_bytes()).collect(),
        ));
        if name.starts_with("O3") {
            files.push((format!("{FOLDER}/{name}.notches"), notches(&spectrum)));
        }
    }
    Ok(files)
}

/// A published spectrum, checked to be on the grid by which the notches are numbered.
pub fn spectrum(sources: &Sources, name: &str) -> Result<IsotropicSpectrum> {
    let file = format!("isotropic/C_{name}.dat");
    let spectrum = sources.read(&file, read_isotropic)?;
    let mut bins = spectrum.bins().iter().enumerate();
    // The files round their frequencies to seven digits.
    if bins.len() == GRID.bins
        && bins.all(|(index, bin)| (bin.frequency_hz - GRID.frequency_hz(index)).abs() < 1e-3)
    {
        Ok(spectrum)
    } else {
        Err(Error::Data("the frequencies are not 20–1726 Hz in steps of 1/32 Hz".to_owned()).in_file(file))
    }
}

/// The first and the last bin of each run of notched bins.
fn notches(spectrum: &IsotropicSpectrum) -> Vec<u8> {
    let notched: Vec<u16> =
        (0..).zip(spectrum.bins()).filter(|(_, bin)| bin.is_notched()).map(|(index, _)| index).collect();
    let runs = notched.chunk_by(|a, b| a + 1 == *b);
    runs.flat_map(|run| [run[0], run[run.len() - 1]]).flat_map(u16::to_le_bytes).collect()
}
