//! The tables and the maps that options name.

use std::path::{Path, PathBuf};

use skyhum::formats::fits::read_sky_map_in;
use skyhum::formats::inputs::{DataSet, Disk, FileColumn, FileTree, find_data_sets};
use skyhum::formats::table::TableReader;
use skyhum::formats::text;
use skyhum::sky::{Frame, SkyMap};
use skyhum::{Error, Result};

/// Reads a text file, however it was saved, and names it in any error.
pub fn read_text<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let read = || parse(&text::read(&*Disk.open(path)?)?);
    read().map_err(|error| error.in_file(path.display().to_string()))
}

#[derive(clap::Args)]
pub struct FrameOption {
    /// The frame of FITS maps that do not state their own: equatorial, galactic or ecliptic [default: equatorial]
    #[arg(long, value_name = "FRAME", help_heading = "Simulation")]
    sky_frame: Option<Frame>,
}

/// Reads each `FILE` or `FILE#COLUMN` of a command line, and keeps notes on what was assumed.
#[derive(Default)]
pub struct Files {
    pub notes: Vec<String>,
    frame: Option<Frame>,
    has_read_a_map: bool,
}

impl Files {
    pub fn new(option: &FrameOption) -> Self {
        Self { frame: option.sky_frame, ..Self::default() }
    }

    pub fn table<T>(&mut self, given: &Path, read: impl FnOnce(&mut TableReader) -> Result<T>) -> Result<T> {
        FileColumn::find(&Disk, given).read_table(&Disk, &mut self.notes, read)
    }

    pub fn sky_map(&mut self, given: &Path) -> Result<SkyMap> {
        let FileColumn { path, column, .. } = FileColumn::find(&Disk, given);
        let name = path.display().to_string();
        let read = || read_sky_map_in(&*Disk.open(&path)?, column.as_deref(), self.frame);
        let read = read().map_err(|error| error.in_file(&name))?;
        self.notes.extend(read.warnings().iter().map(|warning| format!("{name}: {warning}")));
        self.has_read_a_map = true;
        Ok(read.map)
    }

    /// The notes, each once, when all files have been read.
    pub fn finish(self) -> Result<Vec<String>> {
        if self.frame.is_some() && !self.has_read_a_map {
            return Err(Error::Setting(
                "--sky-frame is for a sky or a template in a FITS file, and none is given".into(),
            ));
        }
        let mut seen = std::collections::HashSet::new();
        Ok(self.notes.into_iter().filter(|note| seen.insert(note.clone())).collect())
    }
}

/// A path as a job file holds it; nothing if it is not text.
pub fn absolute(path: &Path) -> std::io::Result<Option<String>> {
    std::path::absolute(path).map(PathBuf::into_os_string).map(|path| path.into_string().ok())
}

/// The data sets that `paths` stand for; none if there are no paths.
pub fn data_sets(paths: &[PathBuf]) -> Result<Vec<DataSet>> {
    if paths.is_empty() { Ok(Vec::new()) } else { find_data_sets(&Disk, paths) }
}
