//! The notches, the condensed isotropic spectra, and each pair's average over the day.

use skyhum::data::published::{GRID, IsotropicSpectrum, SpectrumBin, sample_bytes};
use skyhum::formats::table::read_isotropic;
use skyhum::{Error, Result};

use crate::{Derived, Sources};

const FOLDER: &str = "src/data/published/files";

/// Where O1 and O2 have less than this share of the weight, both runs notched the bin.
const NOTCHED_SHARE: f64 = 1e-9;

pub fn files(sources: &Sources) -> Result<Vec<Derived>> {
    let all = spectrum(sources, "O1_O2_O3")?;
    let o3 = [spectrum(sources, "O3_HL")?, spectrum(sources, "O3_HV")?, spectrum(sources, "O3_LV")?];
    let earlier = less(&all, &o3)?;
    let mut files = vec![(format!("{FOLDER}/O1_O2_O3.spectrum"), condensed(&all))];
    for (name, spectrum) in
        ["O3_HL", "O3_HV", "O3_LV", "O1_O2_HL"].into_iter().zip(o3.iter().chain([&earlier]))
    {
        let mut add = |ending: &str, bytes| files.push((format!("{FOLDER}/{name}.{ending}"), bytes));
        let average = spectrum.times_overlap(name[name.len() - 2..].parse()?)?;
        add("notches", notches(spectrum));
        add("average", condensed(&average));
        add("sample", sample_bytes(&average));
        if name.starts_with("O3") {
            add("spectrum", condensed(spectrum));
        }
    }
    Ok(files)
}

fn condensed(spectrum: &IsotropicSpectrum) -> Vec<u8> {
    let condensed = spectrum.condensed();
    let values = condensed.bins().iter().flat_map(|bin| [bin.frequency_hz, bin.omega, bin.sigma]);
    values.flat_map(|value| (value as f32).to_le_bytes()).collect()
}

/// What else went into `whole`, an inverse-variance mean, besides `parts`.
fn less(whole: &IsotropicSpectrum, parts: &[IsotropicSpectrum]) -> Result<IsotropicSpectrum> {
    let rest = |(index, bin): (usize, &SpectrumBin)| {
        let left = |value: fn(&SpectrumBin) -> f64| {
            value(bin) - parts.iter().map(|part| value(&part.bins()[index])).sum::<f64>()
        };
        let (weight, weighted) = (left(|bin| bin.sigma.powi(-2)), left(|bin| bin.omega * bin.sigma.powi(-2)));
        let is_measured = weight > NOTCHED_SHARE * bin.sigma.powi(-2);
        SpectrumBin::new(
            bin.frequency_hz,
            weighted / weight,
            if is_measured { weight.sqrt().recip() } else { f64::INFINITY },
        )
    };
    IsotropicSpectrum::new(whole.bins().iter().enumerate().map(rest).collect::<Result<_>>()?)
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
