//! Finding a job's data again, perhaps on another computer and under other names.

use std::path::{Path, PathBuf};

use super::{Input, Job};
use crate::data::ContentHash;
use crate::error::ensure_setting;
use crate::formats::digest::read_digest;
use crate::formats::inputs::{DataSet, FileKind, FileTree, file_kind, find_data_sets, hash_file};
use crate::{Error, Progress, Result};

/// PyStoch's layout has a folder for each run and in it one for each pair.
const FOLDER_DEPTH: usize = 3;

/// A file that may hold an input.
struct Candidate {
    path: PathBuf,
    is_digest: bool,
    hash: Option<ContentHash>,
}

impl Job {
    /// Opens the job's inputs: each by its hash among the files and folders of `places`, or else at its own path,
    /// taken from `base`.
    pub fn locate(
        &self,
        tree: &dyn FileTree,
        base: &Path,
        places: &[PathBuf],
        progress: Progress,
    ) -> Result<Vec<DataSet>> {
        let mut candidates = Vec::new();
        for place in places {
            tree.canonical(place).map_err(|error| Error::from(error).in_file(place.display().to_string()))?;
            gather(tree, place, FOLDER_DEPTH, &mut candidates);
        }
        let mut found = Vec::new();
        for input in &self.data {
            let own = || {
                input.path.as_ref().map(|path| base.join(path)).filter(|path| tree.canonical(path).is_ok())
            };
            let path = search(tree, input, &mut candidates, progress)?
                .or_else(own)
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
}

/// What cannot be read is passed over, since a folder of data holds other things too.
fn gather(tree: &dyn FileTree, path: &Path, depth: usize, candidates: &mut Vec<Candidate>) {
    if let Ok(mut entries) = tree.list(path) {
        entries.sort();
        if let Some(deeper) = depth.checked_sub(1) {
            entries.iter().for_each(|entry| gather(tree, entry, deeper, candidates));
        }
    } else if let Some(kind @ (FileKind::Folded | FileKind::Digest)) =
        tree.open(path).ok().and_then(|source| file_kind(&source).ok())
    {
        candidates.push(Candidate { path: path.into(), is_digest: kind == FileKind::Digest, hash: None });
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
            candidate.is_digest,
        )
    });
    for candidate in candidates {
        if candidate.hash.is_none() {
            let source = tree.open(&candidate.path)?;
            candidate.hash = if candidate.is_digest {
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
