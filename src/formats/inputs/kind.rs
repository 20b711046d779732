//! Telling what a file is from its content.

use std::io::Read;
use std::sync::Arc;

use crate::Result;
use crate::formats::source::read_up_to;
use crate::formats::stream::GZIP_MAGIC;
use crate::formats::{ReadAt, digest, table, text};

const HEAD_BYTES: usize = 1 << 16;
const HDF5_MAGIC: &[u8] = b"\x89HDF\r\n\x1a\n";
const FITS_MAGIC: &[u8] = b"SIMPLE  =";
/// Keys that only a `framesets.ini` has.
const FRAMESET_KEYS: [&str; 6] = ["ifo1", "ifo2", "deltaf", "segduration", "winfactor", "total_frames"];
/// Keys that only a job has; PyStoch's `parameters.ini` shares several of the others.
const JOB_KEYS: [&str; 6] = ["alphas", "example", "l_max", "hubble", "radiometer_only", "blake3"];
/// What a job that is written by hand may have in place of those.
const JOB_SECTIONS: [&str; 8] =
    ["simulation", "bands", "sky_fit", "fit", "target", "forecast", "data", "spectra"];
/// The sections of PyStoch's and of pygwb's settings.
const PARAMETER_SECTIONS: [&str; 3] = ["parameters", "data_specs", "postprocessing"];
/// Where the name of a ZIP archive's first file has its length, and where it starts.
const ZIP_NAME: [usize; 2] = [26, 30];

/// What a file is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum FileKind {
    /// Folded data in HDF5.
    Folded,
    /// GWOSC's or GWpy's strain in HDF5, or GWOSC's as text.
    Strain,
    /// Any other HDF5 file. Without the feature `hdf5`, every HDF5 file.
    Hdf5,
    /// A `.skyhum` digest.
    Digest,
    /// A `framesets.ini`.
    Framesets,
    /// A job in TOML.
    Job,
    /// A FITS file, perhaps compressed with gzip.
    Fits,
    /// A frame file, which may hold strain.
    Gwf,
    /// Any other text, such as a table, perhaps compressed with gzip.
    Text,
    /// A file of no bytes.
    Empty,
    /// None of these.
    Other,
    /// One of pygwb's spectra, as `.npz` or HDF5.
    Pygwb,
    /// Any other `.npz` file. Without the feature `hdf5`, every one.
    Npz,
    /// The settings of PyStoch or of pygwb, in an INI file.
    Parameters,
}

impl std::fmt::Display for FileKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Folded => "folded data",
            Self::Strain => "detector strain",
            Self::Hdf5 => "an HDF5 file with neither folded data nor strain",
            Self::Digest => "a skyhum digest",
            Self::Framesets => "a framesets.ini",
            Self::Job => "a job file",
            Self::Fits => "a FITS file",
            Self::Gwf => "a frame file (GWF)",
            Self::Text => "text",
            Self::Pygwb => "an isotropic spectrum of pygwb's",
            Self::Npz => "a NumPy archive with no spectrum of pygwb's",
            Self::Parameters => "the parameters of PyStoch or pygwb",
            Self::Empty => "an empty file",
            Self::Other => "a file of a kind that skyhum does not know",
        })
    }
}

/// Tells a file's kind. Fails if it cannot be read, or if it is HDF5 and too damaged to look into.
pub(crate) fn file_kind(source: &Arc<dyn ReadAt>) -> Result<FileKind> {
    let head = read_up_to(&**source, 0, HEAD_BYTES)?;
    Ok(if head.is_empty() {
        FileKind::Empty
    } else if head.starts_with(digest::MAGIC) {
        FileKind::Digest
    } else if is_hdf5(&**source, &head)? {
        hdf5_kind(source)?
    } else if head.starts_with(b"IGWD\0") {
        FileKind::Gwf
    } else if is_npz(&head) {
        if holds_pygwb_spectrum(source) { FileKind::Pygwb } else { FileKind::Npz }
    } else {
        let head = if head.starts_with(GZIP_MAGIC) { inflated_head(&head) } else { head };
        match text::decode(&head) {
            _ if head.starts_with(FITS_MAGIC) => FileKind::Fits,
            Ok(text) if !head.is_empty() => text_kind(&text),
            _ => FileKind::Other,
        }
    })
}

fn text_kind(text: &str) -> FileKind {
    #[cfg(feature = "hdf5")]
    if crate::formats::text_strain::has_header(text) {
        return FileKind::Strain;
    }
    if has_key(text, &JOB_KEYS) {
        FileKind::Job
    } else if has_section(text, &PARAMETER_SECTIONS) && !has_key(text, &["winfactor"]) {
        FileKind::Parameters
    } else if has_key(text, &FRAMESET_KEYS) && !table::has_notch_parameters(text) {
        FileKind::Framesets
    } else if has_section(text, &JOB_SECTIONS) {
        FileKind::Job
    } else {
        FileKind::Text
    }
}

/// A user block moves HDF5's signature to 512 bytes, or to twice that, and so on without limit.
/// `head` is as much of the file's start as has been read.
pub(super) fn is_hdf5(source: &dyn ReadAt, head: &[u8]) -> Result<bool> {
    let size = source.size()?;
    for place in
        std::iter::once(0).chain((9..64).map(|power| 1_u64 << power)).take_while(|&place| place < size)
    {
        let found = if place < head.len() as u64 {
            head[place as usize..].starts_with(HDF5_MAGIC)
        } else {
            read_up_to(source, place, HDF5_MAGIC.len())? == HDF5_MAGIC
        };
        if found {
            return Ok(true);
        }
    }
    Ok(false)
}

fn inflated_head(head: &[u8]) -> Vec<u8> {
    let mut start = Vec::new();
    // The head may end anywhere in the stream. What came before that is kept.
    let _ = flate2::bufread::GzDecoder::new(head).take(HEAD_BYTES as u64).read_to_end(&mut start);
    start
}

fn is_npz(head: &[u8]) -> bool {
    let length =
        head.get(ZIP_NAME[0]..).and_then(<[u8]>::first_chunk).map(|&bytes| u16::from_le_bytes(bytes));
    let name = length.and_then(|length| head.get(ZIP_NAME[1]..ZIP_NAME[1] + usize::from(length)));
    head.starts_with(b"PK\x03\x04") && name.is_some_and(|name| name.ends_with(b".npy"))
}

/// An archive that is too damaged to list is left to pygwb's reader, which says what is wrong.
#[cfg(feature = "hdf5")]
fn holds_pygwb_spectrum(source: &Arc<dyn ReadAt>) -> bool {
    use crate::formats::pygwb::{array_names, holds_spectrum};
    array_names(source).map_or(true, |names| holds_spectrum(&names))
}

#[cfg(not(feature = "hdf5"))]
fn holds_pygwb_spectrum(_: &Arc<dyn ReadAt>) -> bool {
    false
}

/// Whether a line is `[NAME]`, `[[NAME]]` or `[NAME.more]`.
fn has_section(text: &str, names: &[&str]) -> bool {
    let mut found = text.lines().filter_map(|line| line.trim().strip_prefix('[')?.split([']', '.']).next());
    found.any(|name| names.contains(&name.trim_start_matches('[').trim()))
}

fn has_key(text: &str, keys: &[&str]) -> bool {
    let mut found = text.lines().filter_map(|line| line.split_once([':', '=']));
    found.any(|(key, _)| keys.contains(&key.trim().to_lowercase().as_str()))
}

#[cfg(feature = "hdf5")]
fn hdf5_kind(source: &Arc<dyn ReadAt>) -> Result<FileKind> {
    use crate::formats::hdf5::{FoldedFile, GWOSC_STRAIN, Hdf5};

    let file = Hdf5::open(Arc::clone(source))?;
    if FoldedFile::recognises(&file)? {
        return Ok(FileKind::Folded);
    }
    if crate::formats::pygwb::holds_spectrum(&file.dataset_names("/")?) {
        return Ok(FileKind::Pygwb);
    }
    let is_gwpy_series = |name: &String| {
        let spacing = file.array(name).and_then(|array| array.attributes()?.number("dx"));
        spacing.is_ok_and(|spacing| spacing.is_some())
    };
    let is_strain = file.has(GWOSC_STRAIN)? || file.dataset_names("/")?.iter().any(is_gwpy_series);
    Ok(if is_strain { FileKind::Strain } else { FileKind::Hdf5 })
}

#[cfg(not(feature = "hdf5"))]
fn hdf5_kind(_: &Arc<dyn ReadAt>) -> Result<FileKind> {
    Ok(FileKind::Hdf5)
}
