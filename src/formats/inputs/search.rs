//! Which data sets a list of files and folders stands for.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::data_set::{DataFile, check_distinct, given_twice, in_file};
use super::framesets::{Section, read_sections};
use super::release::release_name;
use super::tree::is_hidden;
use super::{DataSet, FileKind, FileTree, file_kind};
use crate::data::FoldedSettings;
use crate::error::{ensure_data, ensure_setting};
use crate::formats::text::FRAMESETS_FILE;
use crate::{Error, Result};

/// Endings of files that were meant to be data. In a folder, a broken one is an error and not a bystander.
const DATA_ENDINGS: [&str; 3] = ["hdf5", "h5", "skyhum"];

/// Finds the data sets in `inputs`: folded files, digests, `framesets.ini` files, and folders of those.
///
/// An INI file among the inputs decides about each file that it describes, even if that file is an input
/// too. Copies of one folded file show only when they are hashed: see [`check_distinct`].
pub fn find_data_sets(tree: &dyn FileTree, inputs: &[impl AsRef<Path>]) -> Result<Vec<DataSet>> {
    ensure_setting!(!inputs.is_empty(), "no input was given");
    let mut items = Vec::new();
    for input in inputs.iter().map(AsRef::as_ref) {
        items.extend(expand(tree, input).map_err(in_file(input))?);
    }
    let described: HashSet<_> = items
        .iter()
        .filter_map(|item| match item {
            Item::Section(section) => tree.canonical(section.file.as_ref()?).ok(),
            Item::File(_) => None,
        })
        .collect();
    let mut sets = Vec::new();
    for item in &items {
        match item {
            Item::Section(section) if section.frameset.process => sets.push(section.open(tree)?),
            Item::File(path) if !described.contains(&tree.canonical(path)?) => {
                sets.push(open_lone_file(tree, path).map_err(in_file(path))?);
            }
            _ => {}
        }
    }
    check_files_differ(tree, &sets)?;
    make_names_unique(&mut sets);
    Ok(sets)
}

enum Item {
    Section(Box<Section>),
    File(PathBuf),
}

fn expand(tree: &dyn FileTree, input: &Path) -> Result<Vec<Item>> {
    if tree.is_folder(input) {
        return expand_folder(tree, input);
    }
    let kind = file_kind(&tree.open(input)?)?;
    // The INI reader can say best what is wrong with a file that was meant for it.
    if kind == FileKind::Framesets || (kind == FileKind::Text && is_named_framesets(input)) {
        return expand_ini(tree, input);
    }
    Ok(vec![Item::File(input.into())])
}

fn expand_ini(tree: &dyn FileTree, ini: &Path) -> Result<Vec<Item>> {
    let sections = read_sections(tree, ini)?;
    if !sections.iter().any(|section| section.frameset.process) {
        return Err(in_file(ini)(Error::Data("every section has `process: False`; set one to True".into())));
    }
    Ok(sections.into_iter().map(|section| Item::Section(Box::new(section))).collect())
}

fn expand_folder(tree: &dyn FileTree, folder: &Path) -> Result<Vec<Item>> {
    let mut paths = tree.list(folder)?;
    paths.retain(|path| !is_hidden(path) && !tree.is_folder(path));
    paths.sort();
    if let Some(ini) = paths.iter().find(|path| is_named_framesets(path)) {
        return expand_ini(tree, ini);
    }
    let mut items = Vec::new();
    for path in paths {
        let named_as_data =
            path.extension().is_some_and(|ending| DATA_ENDINGS.iter().any(|data| ending == *data));
        let wanted = match tree.open(&path).map_err(Error::from).and_then(|source| file_kind(&source)) {
            Ok(FileKind::Folded | FileKind::Digest) | Err(Error::Data(_)) => true,
            Ok(FileKind::Hdf5) => !cfg!(feature = "hdf5"),
            Ok(FileKind::Strain | FileKind::Pygwb) => false,
            _ => named_as_data,
        };
        items.extend(wanted.then_some(Item::File(path)));
    }
    ensure_data!(
        !items.is_empty(),
        "this folder has no {FRAMESETS_FILE}, no folded file and no digest directly in it"
    );
    Ok(items)
}

fn is_named_framesets(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(FRAMESETS_FILE))
}

/// A file that no named INI file describes.
pub(super) fn open_lone_file(tree: &dyn FileTree, path: &Path) -> Result<DataSet> {
    let (source, facts) = match DataFile::open(tree, path)? {
        DataFile::Digest(digest) => return Ok(DataSet::from_digest(path, digest)),
        DataFile::Folded(source, facts) => (source, facts),
    };
    let release = release_name(path);
    let mut notes = Vec::new();
    match nearby_section(tree, path) {
        Ok(Some(section)) => return section.open(tree),
        Ok(None) => {}
        Err(error) if facts.stored_settings.is_none() && release.is_none() => return Err(error),
        Err(error) => notes.push(format!("not using {error}")),
    }
    let settings = match (facts.stored_settings, release) {
        (Some(stored), _) => stored,
        (None, Some((_, pair))) => {
            let assumed = FoldedSettings::release(pair);
            ensure_data!(
                facts.bins == assumed.grid.bins,
                "it is named like a file of the release, but has {} frequencies and not {}; \
                 describe it in a {FRAMESETS_FILE}",
                facts.bins,
                assumed.grid.bins
            );
            notes.push(format!(
                "no {FRAMESETS_FILE} describes it, so the release's settings are assumed: {}–{} Hz at 1/{} Hz, \
                 segDuration {}, winFactor {:.6}, bias {:.6}",
                assumed.grid.first_hz,
                assumed.grid.last_hz(),
                assumed.grid.step_hz.recip(),
                assumed.stride_s,
                assumed.window_factor,
                assumed.bias
            ));
            assumed
        }
        (None, None) => {
            return Err(Error::Data(format!(
                "it does not say which detectors and frequencies it holds; give the {FRAMESETS_FILE} that describes it"
            )));
        }
    };
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = release
        .map_or_else(|| stem.trim_end_matches("_compressed").into(), |(run, pair)| format!("{run}_{pair}"));
    let mut set = DataSet::from_folded(&name, path, source, facts, settings)?;
    set.notes = notes;
    Ok(set)
}

/// The section for `file` in a `framesets.ini` beside it or one folder up, where PyStoch keeps it.
fn nearby_section(tree: &dyn FileTree, file: &Path) -> Result<Option<Section>> {
    let wanted = tree.canonical(file)?;
    let folder = file.parent().unwrap_or(Path::new(""));
    let above = folder.file_name().and(folder.parent()).map_or_else(|| folder.join(".."), Path::to_path_buf);
    for ini in [folder, &above].map(|folder| folder.join(FRAMESETS_FILE)) {
        if tree.canonical(&ini).is_err() {
            continue;
        }
        let mut sections = read_sections(tree, &ini)?;
        sections.retain(|section| {
            section.file.as_ref().is_some_and(|file| tree.canonical(file).is_ok_and(|file| file == wanted))
        });
        if sections.iter().any(|section| section.frameset.process) {
            sections.retain(|section| section.frameset.process);
        }
        if let [first, second, ..] = &sections[..] {
            let (first, second) = (&first.frameset.name, &second.frameset.name);
            let cause = format!("[{first}] and [{second}] both lead to {}; correct a path", file.display());
            return Err(in_file(&ini)(Error::Data(cause)));
        }
        if let Some(section) = sections.pop() {
            return Ok(Some(section));
        }
    }
    Ok(None)
}

fn check_files_differ(tree: &dyn FileTree, sets: &[DataSet]) -> Result<()> {
    let mut seen = HashMap::new();
    for set in sets {
        if let Some(earlier) = seen.insert(tree.canonical(&set.path)?, set) {
            return Err(given_twice(earlier, set));
        }
    }
    check_distinct(sets.iter().filter_map(|set| Some((set, set.stored_digest()?.origin.blake3))))
}

/// Names become file names, so they must differ in more than case.
fn make_names_unique(sets: &mut [DataSet]) {
    let mut taken = HashSet::new();
    for set in sets {
        let wanted = set.name.clone();
        for number in 2.. {
            if taken.insert(set.name.to_lowercase()) {
                break;
            }
            set.name = format!("{wanted}_{number}");
        }
    }
}
