//! Reading strain as GWOSC and GWpy write it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::quality::vetoes;
use super::{Array, Attributes, Hdf5};
use crate::data::fold::{StrainInfo, StrainReader};
use crate::detector::Detector;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::wording::listed;
use crate::{Error, Result};

pub(crate) const GWOSC_STRAIN: &str = "strain/Strain";
const GWOSC_DETECTOR: &str = "meta/Detector";

/// Virgo's strain has no "strain" in its name, but is called like `Hrec_hoft_16384Hz` or `h_16384Hz`.
const OTHER_STRAIN_WORDS: [&str; 4] = ["hrec", "hoft", ":h_16384", ":h_4096"];

/// The time series in a file.
pub(crate) struct Series {
    pub(crate) taken: Vec<StrainInfo>,
    /// The names of the others.
    pub(crate) left_out: Vec<String>,
}

/// The strain in a file, without reading its samples.
///
/// Of a GWpy file's time series it takes those in `channels`; if none is given, those of each detector that are
/// named like strain, or else all. `path` tells the detector of a series that does not name one.
pub(crate) fn describe_strain(source: Arc<dyn ReadAt>, path: &Path, channels: &[String]) -> Result<Series> {
    let file = Hdf5::open(source)?;
    if file.has(GWOSC_STRAIN)? {
        return Ok(Series { taken: vec![gwosc_strain(&file)?], left_out: Vec::new() });
    }
    let mut series = Vec::new();
    for name in file.dataset_names("/")? {
        // A dataset of text, say, is no series and no fault.
        let Ok(array) = file.array(&name) else { continue };
        let attributes = array.attributes()?;
        let is_spectrum = attributes.text("xunit")?.is_some_and(|unit| unit.ends_with("Hz"));
        if attributes.number("dx")?.is_some() && !is_spectrum && array.shape().len() == 1 {
            series.push((name, array));
        }
    }
    ensure_data!(!series.is_empty(), "it has neither GWOSC's {GWOSC_STRAIN} nor a time series of GWpy's");
    let read = |(name, array): &(String, Array)| gwpy_strain(name, array, path);
    let is_named = |name: &str, words: &[&str]| words.iter().any(|word| name.to_lowercase().contains(word));
    let is_wanted = |name: &String| {
        if channels.is_empty() { is_named(name, &["strain"]) } else { channels.contains(name) }
    };
    let mut taken: Vec<StrainInfo> =
        series.iter().filter(|(name, _)| is_wanted(name)).map(read).collect::<Result<_>>()?;
    if taken.is_empty() && channels.is_empty() {
        taken = series.iter().map(read).collect::<Result<_>>()?;
    } else if channels.is_empty() {
        let served: Vec<Detector> = taken.iter().map(|info| info.detector).collect();
        let likely = series
            .iter()
            .filter(|(name, _)| is_named(name, &OTHER_STRAIN_WORDS))
            .filter_map(|each| read(each).ok());
        taken.extend(likely.filter(|info| !served.contains(&info.detector)));
    }
    let mut left_out: Vec<String> = series.into_iter().map(|(name, _)| name).collect();
    ensure_data!(!taken.is_empty(), "it has none of the channels {channels:?}, only {left_out:?}");
    left_out.retain(|name| taken.iter().all(|info| info.channel != *name));
    Ok(Series { taken, left_out })
}

/// Names the series that were not taken for strain.
pub(crate) fn left_out_note<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    format!(
        "not taken for a detector's strain, and left out: {}; --channel chooses the series",
        listed(names)
    )
}

/// Opens the dataset `channel` for reading.
pub(crate) fn open_strain(source: Arc<dyn ReadAt>, channel: &str) -> Result<Box<StrainReader<'static>>> {
    let array = Hdf5::open(source)?.array(channel)?;
    // Every index fits: the array's shape is made of `usize`.
    let read = move |samples: Range<u64>, values: &mut Vec<f64>| {
        array.read_real(0..1, samples.start as usize..samples.end as usize, values)
    };
    Ok(Box::new(read))
}

fn gwosc_strain(file: &Hdf5) -> Result<StrainInfo> {
    let detector = file.text(GWOSC_DETECTOR)?.parse()?;
    let mut info = sampling(GWOSC_STRAIN, &file.array(GWOSC_STRAIN)?, detector, ["Xstart", "Xspacing"])?;
    info.vetoes = vetoes(file, &info)?;
    Ok(info)
}

fn gwpy_strain(name: &str, array: &Array, path: &Path) -> Result<StrainInfo> {
    let attributes = array.attributes()?;
    if let Some(unit) = attributes.text("xunit")? {
        ensure_data!(unit == "s" || unit.is_empty(), "the times of {name:?} are in {unit:?}, not in seconds");
    }
    sampling(name, array, gwpy_detector(name, &attributes, path)?, ["x0", "dx"])
}

/// From a channel's prefix, as in `H1:GDS-CALIB_STRAIN`, or else from the file's name.
fn gwpy_detector(name: &str, attributes: &Attributes, path: &Path) -> Result<Detector> {
    let labels = [attributes.text("channel")?, attributes.text("name")?, Some(name.to_owned())];
    if let Some((prefix, _)) = labels.iter().flatten().find_map(|label| label.split_once(':')) {
        return prefix.parse();
    }
    let named_in = |text: &str| {
        let words: Vec<String> = text.split(|c: char| !c.is_alphanumeric()).map(str::to_uppercase).collect();
        let mut named = Detector::ALL.iter().filter(|detector| words.contains(&detector.to_string()));
        named.next().copied().filter(|_| named.next().is_none())
    };
    named_in(name).or_else(|| named_in(&path.file_name()?.to_string_lossy())).ok_or_else(|| {
        Error::Data(format!(
            "{name:?} does not say which detector it is from; name the series like H1:STRAIN, or the file like H1.hdf5"
        ))
    })
}

fn sampling(name: &str, array: &Array, detector: Detector, keys: [&str; 2]) -> Result<StrainInfo> {
    let attributes = array.attributes()?;
    let [start_gps, spacing_s] = keys.map(|key| {
        attributes.number(key)?.ok_or_else(|| Error::Data(format!("{name:?} lacks the attribute {key}")))
    });
    ensure_data!(
        array.shape().len() == 1 && !array.is_complex(),
        "{name:?} is not strain, which is one row of real numbers"
    );
    StrainInfo::new(name, detector, start_gps?, spacing_s?, array.shape()[0] as u64)
}
