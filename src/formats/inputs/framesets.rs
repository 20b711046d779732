//! From the sections of a `framesets.ini` to their files.

use std::path::{Path, PathBuf};

use super::data_set::{DataFile, in_file};
use super::release::release_name;
use super::{DataSet, FileTree};
use crate::error::ensure_data;
use crate::formats::text::{self, Frameset, folded_file_name, read_framesets};
use crate::{Error, Result};

/// A section, and where its file is.
pub(super) struct Section {
    pub(super) frameset: Frameset,
    ini: PathBuf,
    pub(super) file: Option<PathBuf>,
    /// Whether the file is somewhere else than the section says.
    moved: bool,
}

pub(super) fn read_sections(tree: &dyn FileTree, ini: &Path) -> Result<Vec<Section>> {
    let read = || read_framesets(&text::read(&*tree.open(ini)?)?);
    let sections = read().map_err(in_file(ini))?.into_iter().map(|frameset| {
        let places = places(ini.parent().unwrap_or(Path::new("")), &frameset);
        let found =
            places.into_iter().find(|(path, _)| tree.canonical(path).is_ok() && !tree.is_folder(path));
        let (file, moved) = found.unzip();
        Section { frameset, ini: ini.into(), file, moved: moved.unwrap_or(false) }
    });
    Ok(sections.collect())
}

/// Where a section's file may be, the likeliest first, and whether it would have moved to get there.
///
/// A path from another computer keeps its meaning from some folder on, so ever shorter ends of it are
/// tried beside the INI file.
fn places(ini_folder: &Path, frameset: &Frameset) -> Vec<(PathBuf, bool)> {
    let parts: Vec<_> =
        frameset.path.split(['/', '\\']).filter(|part| !part.is_empty() && !part.ends_with(':')).collect();
    let ends = (0..=parts.len()).map(|skipped| (parts[skipped..].iter().collect(), true));
    std::iter::once((PathBuf::from(&frameset.path), false))
        .chain(ends)
        .flat_map(|(path, moved): (PathBuf, bool)| {
            let path: PathBuf = ini_folder.join(path).components().collect();
            [(path.join(folded_file_name(frameset.pair)), moved), (path, moved)]
        })
        // A file that is named outright has no stand-in.
        .filter(|(path, _)| {
            let named =
                parts.last().filter(|name| [".hdf5", ".h5", ".skyhum"].iter().any(|end| name.ends_with(end)));
            named.is_none_or(|name| path.ends_with(name))
        })
        .collect()
}

impl Section {
    pub(super) fn open(&self, tree: &dyn FileTree) -> Result<DataSet> {
        let Frameset { name, path, pair, .. } = &self.frameset;
        let file = self.file.as_ref().ok_or_else(|| {
            Error::Data(format!(
                "section [{name}]: there is no file {path:?}, and no {} in such a folder or beside the INI file; \
                 correct the path, or set `process: False`",
                folded_file_name(*pair)
            ))
            .in_file(self.ini.display().to_string())
        })?;
        let opened = DataFile::open(tree, file).map_err(in_file(file))?;
        let in_section = |error| Error::Data(format!("section [{name}]: {error}"));
        let mut set = self.data_set(file, opened).map_err(in_section).map_err(in_file(&self.ini))?;
        if self.moved {
            set.notes.insert(
                0,
                format!("the path {path:?} in {} is stale; using {}", self.ini.display(), file.display()),
            );
        }
        Ok(set)
    }

    fn data_set(&self, file: &Path, opened: DataFile) -> Result<DataSet> {
        let frameset = &self.frameset;
        let check_pair = |own| {
            ensure_data!(
                own == frameset.pair,
                "the pair is {}, but {} holds {own}",
                frameset.pair,
                file.display()
            );
            Ok(())
        };
        let (source, facts) = match opened {
            DataFile::Folded(source, facts) => (source, facts),
            DataFile::Digest(digest) => {
                check_pair(digest.settings.pair)?;
                return Ok(DataSet::from_digest(file, digest));
            }
        };
        let stored = facts.stored_settings;
        stored
            .map(|stored| stored.pair)
            .or(release_name(file).map(|(_, pair)| pair))
            .map_or(Ok(()), check_pair)?;
        let (settings, corrected_step) = frameset.settings(facts.bins)?;
        let mut set = DataSet::from_folded(&frameset.name, file, source, facts, settings)?;
        set.simulated |= frameset.simulated;
        set.notes.extend(corrected_step);
        let ini = self.ini.display();
        if stored.is_some_and(|stored| stored != settings) {
            set.notes
                .push(format!("{ini} and the file's own attributes give different settings; using {ini}"));
        }
        let segments = set.gps_times.len();
        if let Some(stated) = frameset.segments.filter(|&stated| stated != segments) {
            set.notes.push(format!(
                "total_frames is {stated} in {ini}, but the file has {segments} segments; using them all"
            ));
        }
        Ok(set)
    }
}
