//! Reading strain as GWOSC and GWpy write it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{Array, Attributes, Hdf5};
use crate::data::fold::{StrainInfo, StrainReader};
use crate::detector::Detector;
use crate::error::ensure_data;
use crate::formats::ReadAt;
use crate::formats::strain::{
    FileStrain, MAX_MASK_VALUES, Mask, RecentFiles, Samples, Series, choose, detector_named, vetoes,
};
use crate::{Error, Result};

pub(crate) const GWOSC_STRAIN: &str = "strain/Strain";
const GWOSC_DETECTOR: &str = "meta/Detector";
/// The dataset of each mask, and the one that names its bits.
const QUALITY: [&str; 2] = ["quality/simple/DQmask", "quality/simple/DQShortnames"];
const INJECTIONS: [&str; 2] = ["quality/injections/Injmask", "quality/injections/InjShortnames"];

/// The strain in a file, without reading its samples.
///
/// `channels` chooses among GWpy's series. `path` tells the detector of a series that does not name one.
pub(crate) fn describe_strain(
    source: Arc<dyn ReadAt>,
    path: &Path,
    channels: &[String],
) -> Result<FileStrain> {
    let file = Hdf5::open(source)?;
    if file.has(GWOSC_STRAIN)? {
        return Ok(FileStrain { taken: vec![series(gwosc_strain(&file)?)], ..FileStrain::default() });
    }
    let (mut names, mut arrays) = (Vec::new(), BTreeMap::new());
    for name in file.dataset_names("/")? {
        // A dataset of text, say, is no series and no fault.
        let Ok(array) = file.array(&name) else { continue };
        let attributes = array.attributes()?;
        let is_spectrum = attributes.text("xunit")?.is_some_and(|unit| unit.ends_with("Hz"));
        if attributes.number("dx")?.is_some() && !is_spectrum && array.shape().len() == 1 {
            names.push(name.clone());
            arrays.insert(name, array);
        }
    }
    ensure_data!(!names.is_empty(), "it has neither GWOSC's {GWOSC_STRAIN} nor a time series of GWpy's");
    let read = |name: &str| Ok(vec![series(gwpy_strain(name, &arrays[name], path)?)]);
    Ok(choose(&names, channels, read)?.among(names))
}

/// The path of a dataset.
struct Dataset(String);

impl Samples for Dataset {
    fn open<'a>(&'a self, source: Arc<dyn ReadAt>, _: &'a RecentFiles) -> Result<Box<StrainReader<'a>>> {
        let array = Hdf5::open(source)?.array(&self.0)?;
        // Every index fits: the array's shape is made of `usize`.
        let read = move |samples: Range<u64>, values: &mut Vec<f64>| {
            array.read_real(0..1, samples.start as usize..samples.end as usize, values)
        };
        Ok(Box::new(read))
    }
}

fn series(info: StrainInfo) -> Series {
    Series { samples: Box::new(Dataset(info.channel.clone())), info }
}

fn gwosc_strain(file: &Hdf5) -> Result<StrainInfo> {
    let detector = file.text(GWOSC_DETECTOR)?.parse()?;
    let mut info = sampling(GWOSC_STRAIN, &file.array(GWOSC_STRAIN)?, detector, ["Xstart", "Xspacing"])?;
    let (quality, injections) = (mask(file, QUALITY, &info)?, mask(file, INJECTIONS, &info)?);
    info.vetoes = vetoes(quality.as_ref(), injections.as_ref(), &(info.start_gps..info.end_gps()))?;
    Ok(info)
}

fn mask(file: &Hdf5, [path, names]: [&str; 2], strain: &StrainInfo) -> Result<Option<Mask>> {
    if !file.has(path)? {
        return Ok(None);
    }
    let array = file.array(path)?;
    let attributes = array.attributes()?;
    Ok(Some(Mask {
        name: path.into(),
        start_gps: attributes.number("Xstart")?.unwrap_or(strain.start_gps),
        step_s: attributes.number("Xspacing")?.unwrap_or(1.0),
        values: array.read_all(MAX_MASK_VALUES)?,
        bit_names: if file.has(names)? { (0..).zip(file.texts(names)?).collect() } else { Vec::new() },
    }))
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
    detector_named(name, path).ok_or_else(|| {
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
