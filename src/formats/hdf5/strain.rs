//! Reading strain as GWOSC and GWpy write it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{Array, Attributes, Hdf5};
use crate::data::fold::{Dropped, StrainInfo, StrainReader, Veto};
use crate::detector::Detector;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::{Error, Result};

const GWOSC_STRAIN: &str = "strain/Strain";
const GWOSC_DETECTOR: &str = "meta/Detector";
const GWOSC_QUALITY: &str = "quality/simple/DQmask";
/// More than a year at one value a second.
const MAX_QUALITY_VALUES: usize = 1 << 25;
/// The mask's bit 0 says that there are data, and bit 1 that they pass the category 1 checks.
const QUALITY_BITS: [(u64, Dropped); 2] = [(0b01, Dropped::Gap), (0b10, Dropped::DataQuality)];

/// The strain in a file, without reading its samples.
///
/// Of a GWpy file's time series it takes those in `channels`; if none is given, those with "strain" in their
/// names, or else all. `path` tells the detector of a series that does not name one.
pub fn describe_strain(source: Arc<dyn ReadAt>, path: &Path, channels: &[String]) -> Result<Vec<StrainInfo>> {
    let file = Hdf5::open(source)?;
    if file.has(GWOSC_STRAIN)? {
        return Ok(vec![gwosc_strain(&file)?]);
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
    let names: Vec<String> = series.iter().map(|(name, _)| name.clone()).collect();
    let is_strain = |name: &String| name.to_lowercase().contains("strain");
    if !channels.is_empty() {
        series.retain(|(name, _)| channels.contains(name));
        ensure_data!(!series.is_empty(), "it has none of the channels {channels:?}, only {names:?}");
    } else if names.iter().any(is_strain) {
        series.retain(|(name, _)| is_strain(name));
    }
    series.iter().map(|(name, array)| gwpy_strain(name, array, path)).collect()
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
    if file.has(GWOSC_QUALITY)? {
        info.vetoes = vetoes(&file.array(GWOSC_QUALITY)?, &info)?;
    }
    Ok(info)
}

fn vetoes(mask: &Array, strain: &StrainInfo) -> Result<Vec<Veto>> {
    let attributes = mask.attributes()?;
    let start_gps = attributes.number("Xstart")?.unwrap_or(strain.start_gps);
    let step_s = attributes.number("Xspacing")?.unwrap_or(1.0);
    let values = mask.read_all(MAX_QUALITY_VALUES)?;
    let time = |index: usize| start_gps + index as f64 * step_s;
    ensure_data!(
        start_gps <= strain.start_gps && time(values.len()) >= strain.end_gps(),
        "{GWOSC_QUALITY} covers GPS {start_gps} to {}, but the strain runs from {} to {}; download the file again",
        time(values.len()),
        strain.start_gps,
        strain.end_gps()
    );
    let fault =
        |&value: &f64| QUALITY_BITS.iter().find(|(bit, _)| value as u64 & bit == 0).map(|&(_, why)| why);
    let (mut vetoes, mut first) = (Vec::new(), 0);
    for alike in values.chunk_by(|a, b| fault(a) == fault(b)) {
        let gps = time(first)..time(first + alike.len());
        vetoes.extend(fault(&alike[0]).map(|reason| Veto { gps, reason }));
        first += alike.len();
    }
    Ok(vetoes)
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
