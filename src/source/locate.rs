//! Finding a job's data again, perhaps on another computer and under other names.

use std::path::{Path, PathBuf};

use super::spectrum_input::SpectrumInput;
use crate::data::ContentHash;
use crate::error::ensure_setting;
use crate::formats::digest::read_digest;
use crate::formats::inputs::{DataSet, FileKind, FileTree, file_kind, find_data_sets, hash_file};
use crate::spec::{Input, Job, JobKind, SpectrumSource};
use crate::{Error, Progress, Result};

/// PyStoch's layout has a folder for each run and in it one for each pair.
const FOLDER_DEPTH: usize = 3;

/// A file that may hold an input.
struct Candidate {
    path: PathBuf,
    kind: FileKind,
    hash: Option<ContentHash>,
}

/// See [`Job::locate`].
pub(crate) fn locate(
    job: &Job,
    tree: &dyn FileTree,
    base: &Path,
    places: &[PathBuf],
    progress: Progress,
) -> Result<Vec<DataSet>> {
    let places = if job.data.is_empty() { &[] } else { places };
    let mut candidates = candidates(tree, places, &[FileKind::Folded, FileKind::Digest])?;
    // A digest has its folded file's hash, but cannot stand in for it here.
    if job.kind() == JobKind::Target && candidates.iter().any(|each| each.kind == FileKind::Folded) {
        candidates.retain(|each| each.kind == FileKind::Folded);
    }
    let mut found = Vec::new();
    for input in &job.data {
        let path = search(tree, input, &mut candidates, progress)?
            .or_else(|| own_path(tree, base, input.path.as_deref()))
            .ok_or_else(|| not_found(input))?;
        let sets = match input.settings {
            Some(settings) => vec![DataSet::open(tree, &path, &input.name, settings)?],
            None => find_data_sets(tree, &[&path])?,
        };
        ensure_setting!(
            sets.len() == 1,
            "each input of a job is one data set, but {} holds {}",
            path.display(),
            sets.len()
        );
        found.extend(sets);
    }
    Ok(found)
}

/// See [`Job::locate_spectra`].
pub(crate) fn locate_spectra(
    job: &Job,
    tree: &dyn FileTree,
    base: &Path,
    places: &[PathBuf],
) -> Result<Vec<SpectrumInput>> {
    let has_files = job.spectra.iter().any(|source| source.built_in.is_none());
    let mut candidates =
        candidates(tree, if has_files { places } else { &[] }, &[FileKind::Text, FileKind::Pygwb])?;
    let read = |source @ SpectrumSource { name, blake3, built_in, path, .. }: &SpectrumSource| {
        if let Some(published) = built_in {
            return Ok(SpectrumInput::built_in(*published));
        }
        let input = Input { name: name.clone(), blake3: *blake3, path: path.clone(), ..Input::default() };
        let found = search(tree, &input, &mut candidates, Progress::NONE)?
            .or_else(|| own_path(tree, base, path.as_deref()))
            .ok_or_else(|| not_found(&input))?;
        let name = path.as_ref().filter(|_| name.is_empty()).unwrap_or(name).clone();
        SpectrumInput::open(tree, &found, &SpectrumSource { name, ..source.clone() })
    };
    job.spectra.iter().map(read).collect()
}

fn own_path(tree: &dyn FileTree, base: &Path, path: Option<&str>) -> Option<PathBuf> {
    path.map(|path| base.join(path)).filter(|path| tree.canonical(path).is_ok())
}

/// The files of these `kinds` in and under `places`.
fn candidates(tree: &dyn FileTree, places: &[PathBuf], kinds: &[FileKind]) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for place in places {
        tree.canonical(place).map_err(|error| Error::from(error).in_file(place.display().to_string()))?;
        gather(tree, place, FOLDER_DEPTH, &mut candidates);
    }
    candidates.retain(|candidate| kinds.contains(&candidate.kind));
    Ok(candidates)
}

/// What cannot be read is passed over, since a folder of data holds other things too.
fn gather(tree: &dyn FileTree, path: &Path, depth: usize, candidates: &mut Vec<Candidate>) {
    if let Ok(mut entries) = tree.list(path) {
        entries.sort();
        if let Some(deeper) = depth.checked_sub(1) {
            entries.iter().for_each(|entry| gather(tree, entry, deeper, candidates));
        }
    } else if let Some(kind) = tree.open(path).ok().and_then(|source| file_kind(&source).ok()) {
        candidates.push(Candidate { path: path.into(), kind, hash: None });
    }
}

fn search(
    tree: &dyn FileTree,
    input: &Input,
    candidates: &mut [Candidate],
    progress: Progress,
) -> Result<Option<PathBuf>> {
    let Some(wanted) = input.blake3 else { return Ok(None) };
    // Hashing reads a whole file, so the likeliest names go first; then folded files, whose edges are all exact.
    let own_name = input.path.as_deref().and_then(|path| Path::new(path).file_name());
    let pair = input.settings.map(|settings| settings.pair.to_string()).unwrap_or_default();
    candidates.sort_by_key(|candidate| {
        let path = candidate.path.to_string_lossy();
        (
            candidate.path.file_name() != own_name,
            !path.contains(&input.name),
            !path.contains(&pair),
            candidate.kind == FileKind::Digest,
        )
    });
    for candidate in candidates {
        if candidate.hash.is_none() {
            let source = tree.open(&candidate.path)?;
            candidate.hash = if candidate.kind == FileKind::Digest {
                read_digest(&*source).ok().map(|digest| digest.origin.blake3)
            } else {
                Some(hash_file(source, progress)?)
            };
        }
        if candidate.hash == Some(wanted) {
            return Ok(Some(candidate.path.clone()));
        }
    }
    Ok(None)
}

fn not_found(input: &Input) -> Error {
    let hash = input.blake3.map(|hash| format!(" with hash {hash}")).unwrap_or_default();
    let path = input.path.as_ref().map(|path| format!(" at {path:?}")).unwrap_or_default();
    let url = input.url.as_ref().map(|url| format!("; it is published at {url:?}")).unwrap_or_default();
    Error::Data(format!(
        "the data set {:?}{hash} was not found{path}; say with --data which folder holds it{url}",
        input.name
    ))
}
