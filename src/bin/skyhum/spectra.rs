//! The measured spectra that `isotropic` and `fit` take.

use std::path::PathBuf;

use skyhum::data::published::PublishedSpectrum;
use skyhum::formats::inputs::{Disk, FileColumn};
use skyhum::job::isotropic::{PygwbSettings, SpectrumInput, SpectrumSource};
use skyhum::job::{Job, parse_alpha};
use skyhum::{Error, Result};

use crate::files::absolute;

#[derive(clap::Args)]
#[command(next_help_heading = "pygwb's files")]
pub struct PygwbOptions {
    /// The alpha with which pygwb weighted them [default: from the file, its name or its run's parameters]
    #[arg(long, value_name = "A", value_parser = parse_alpha, allow_hyphen_values = true)]
    pygwb_alpha: Option<f64>,
    /// The fref of that weighting [default: likewise]
    #[arg(long, value_name = "HZ")]
    pygwb_f_ref: Option<f64>,
    /// The H0 at which they give Ω [default: the file's, or else pygwb's own]
    #[arg(long, value_name = "KM/S/MPC")]
    pygwb_hubble: Option<f64>,
    /// The frequencies of a file that has none [default: 20,0.03125 for 54,593 values]
    #[arg(long, value_name = "FIRST,STEP", value_parser = parse_frequencies)]
    pygwb_frequencies: Option<[f64; 2]>,
}

fn parse_frequencies(text: &str) -> Result<[f64; 2]> {
    match text.split_once(',').map(|(first, step)| [first, step].map(|part| part.trim().parse())) {
        Some([Ok(first_hz), Ok(step_hz)]) => Ok([first_hz, step_hz]),
        _ => Err(Error::Setting("give the first frequency and the step in hertz, as in 20,0.03125".into())),
    }
}

impl PygwbOptions {
    fn settings(&self) -> Option<PygwbSettings> {
        let mut settings = PygwbSettings::default();
        (settings.alpha, settings.f_ref) = (self.pygwb_alpha, self.pygwb_f_ref);
        (settings.hubble, settings.frequencies) = (self.pygwb_hubble, self.pygwb_frequencies);
        Some(settings).filter(|settings| *settings != PygwbSettings::default())
    }

    /// Refuses options that none of the job's spectra has a use for.
    pub fn check_used(&self, job: &Job) -> Result<()> {
        if self.settings().is_some() && job.spectra.iter().all(|source| source.pygwb.is_none()) {
            return Err(Error::Setting(
                "the --pygwb options are for pygwb's .npz and HDF5 files, and none is given".into(),
            ));
        }
        Ok(())
    }
}

/// Reads spectra, by default the built-in one of O1–O3, and makes them the job's.
pub fn read_spectra(
    job: &mut Job,
    built_in: &[PublishedSpectrum],
    files: &[PathBuf],
    pygwb: &PygwbOptions,
) -> Result<Vec<SpectrumInput>> {
    let built_in =
        if files.is_empty() && built_in.is_empty() { &[PublishedSpectrum::O1ToO3] } else { built_in };
    let mut inputs: Vec<_> = built_in.iter().copied().map(SpectrumInput::built_in).collect();
    job.spectra = inputs.iter().map(|input| input.source().clone()).collect();
    let files: Vec<FileColumn> = files.iter().map(|given| FileColumn::find(&Disk, given)).collect();
    for FileColumn { path: given, column, .. } in &files {
        // pygwb's file of σ comes with that of the estimate, which `*.hdf5` names too.
        let path = SpectrumInput::main_file(&Disk, given);
        if path != *given && files.iter().any(|other| other.path == path) {
            continue;
        }
        let is_namesake =
            |other: &FileColumn| other.path != path && other.path.file_name() == path.file_name();
        let name = path.file_name().filter(|_| !files.iter().any(is_namesake)).unwrap_or(path.as_os_str());
        let mut how = SpectrumSource::default();
        how.name = name.to_string_lossy().into_owned();
        (how.column, how.pygwb) = (column.clone(), pygwb.settings());
        let input = SpectrumInput::open(&Disk, &path, &how)?;
        let mut source = input.source().clone();
        source.path = absolute(&path)?;
        job.spectra.push(source);
        inputs.push(input);
    }
    Ok(inputs)
}
