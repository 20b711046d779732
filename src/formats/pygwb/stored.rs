//! The arrays of a pygwb file, under their old and their new names.

use std::sync::Arc;

use super::npz::Npz;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::hdf5::Hdf5;
use crate::formats::source::read_up_to;
use crate::{Error, Result};

const MAX_BINS: usize = 2_000_000;
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const ESTIMATE: [&str; 2] = ["point_estimate_spectrum", "Y_spectrum"];
const SIGMA: [&str; 1] = ["sigma_spectrum"];
const FREQUENCIES: [&str; 2] = ["frequencies", "freqs"];
const MASK: [&str; 2] = ["frequency_mask", "freqs_mask"];
const TOTAL: [&str; 1] = ["point_estimate"];
const TOTAL_SIGMA: [&str; 2] = ["sigma", "sigma_estimate"];

/// What a file holds. `pygwb_combine` also writes the estimate and σ to an HDF5 file each.
#[derive(Default)]
pub(super) struct Stored {
    pub(super) estimate: Option<Vec<f64>>,
    pub(super) sigma: Option<Vec<f64>>,
    pub(super) frequencies: Option<Vec<f64>>,
    pub(super) mask: Option<Vec<f64>>,
    /// Ω and its error over all frequencies.
    pub(super) total: Option<[f64; 2]>,
    /// α, f_ref and h, which only those files of one array have.
    pub(super) weighting: [Option<f64>; 3],
}

enum Archive<'a> {
    Npz(Npz<'a>),
    Hdf5(Hdf5),
}

impl<'a> Archive<'a> {
    fn open(source: &'a Arc<dyn ReadAt>) -> Result<Self> {
        Ok(if is_zip(&**source)? {
            Self::Npz(Npz::open(&**source)?)
        } else {
            Self::Hdf5(Hdf5::open(Arc::clone(source))?)
        })
    }

    fn names(&self) -> Result<Vec<String>> {
        match self {
            Self::Npz(npz) => Ok(npz.names()),
            Self::Hdf5(file) => file.dataset_names("/"),
        }
    }

    /// The real part of the array with the first of these names that there is.
    fn real_part(&mut self, names: &[&str]) -> Result<Option<Vec<f64>>> {
        let present = self.names()?;
        let Some(name) = names.iter().find_map(|name| present.iter().find(|own| is_called(own, name))) else {
            return Ok(None);
        };
        match self {
            Self::Npz(npz) => npz.real_part(name, MAX_BINS),
            Self::Hdf5(file) => file.array(name)?.read_real_part(MAX_BINS).map(Some),
        }
    }
}

fn is_zip(source: &dyn ReadAt) -> Result<bool> {
    Ok(read_up_to(source, 0, ZIP_MAGIC.len())? == ZIP_MAGIC)
}

/// The names of the arrays in an `.npz` or HDF5 file.
pub(crate) fn array_names(source: &Arc<dyn ReadAt>) -> Result<Vec<String>> {
    Archive::open(source)?.names()
}

/// Whether a file with arrays of these names is one of pygwb's spectra, or half of one.
pub(crate) fn holds_spectrum(names: &[String]) -> bool {
    names.iter().any(|own| ESTIMATE.iter().chain(&SIGMA).any(|name| is_called(own, name)))
}

/// pygwb's `Baseline` puts its own name first, as in `H1L1 sigma spectrum`.
fn is_called(own: &str, name: &str) -> bool {
    own == name || own.split_once(' ').is_some_and(|(_, rest)| rest.replace(' ', "_") == name)
}

impl Stored {
    pub(super) fn read(source: &Arc<dyn ReadAt>) -> Result<Self> {
        let mut archive = Archive::open(source)?;
        let mut total =
            |names| Ok::<_, Error>(archive.real_part(names)?.filter(|one| one.len() == 1).map(|one| one[0]));
        let total = total(&TOTAL)?.zip(total(&TOTAL_SIGMA)?).map(<[f64; 2]>::from);
        let mut stored = Self {
            estimate: archive.real_part(&ESTIMATE)?,
            sigma: archive.real_part(&SIGMA)?,
            frequencies: archive.real_part(&FREQUENCIES)?,
            mask: archive.real_part(&MASK)?,
            total,
            weighting: [None; 3],
        };
        if let Archive::Hdf5(file) = &archive {
            stored.add_attributes(file)?;
        }
        Ok(stored)
    }

    /// GWpy saves a series with its first frequency and its step, and pygwb adds how it is weighted.
    fn add_attributes(&mut self, file: &Hdf5) -> Result<()> {
        let names = file.dataset_names("/")?;
        let Some(name) = names.iter().find(|name| holds_spectrum(std::slice::from_ref(name))) else {
            return Ok(());
        };
        let array = file.array(name)?;
        let (attributes, count) = (array.attributes()?, array.shape().iter().product::<usize>());
        self.weighting = [attributes.number("alpha")?, attributes.number("fref")?, attributes.number("h0")?];
        if let (Some(first_hz), Some(step_hz)) = (attributes.number("x0")?, attributes.number("dx")?) {
            self.frequencies.get_or_insert_with(|| even_frequencies([first_hz, step_hz], count));
        }
        Ok(())
    }

    /// Takes σ from the file that was written beside this one.
    pub(super) fn add_sigma(&mut self, other: Self) -> Result<()> {
        ensure_data!(
            (&self.frequencies, self.weighting) == (&other.frequencies, other.weighting),
            "the file of σ has other frequencies or another weighting than the estimate's"
        );
        self.sigma = other.sigma;
        Ok(())
    }
}

pub(super) fn even_frequencies([first_hz, step_hz]: [f64; 2], count: usize) -> Vec<f64> {
    (0..count).map(|bin| first_hz + step_hz * bin as f64).collect()
}
