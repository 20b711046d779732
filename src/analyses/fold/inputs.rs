//! Finding the strain, and the folds made earlier, among a person's files.

#[cfg(feature = "cli")]
pub(super) mod stretch;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::FoldPlan;
use super::record::earlier_fold;
use crate::data::fold::{EarlierFold, FoldOptions, Folding, Strain, StrainInfo, StrainReader};
use crate::error::ensure_data;
use crate::formats::hdf5::FoldedFile;
use crate::formats::inputs::{FileKind, FileTree, describe_strain, file_kind, is_hidden};
use crate::formats::strain::{RecentFiles, Series, left_out_note};
use crate::wording::listed;
use crate::{Error, Result, parallel};

/// In a folder, a file with one of these endings is never passed over as a bystander.
const DATA_ENDINGS: [&str; 4] = ["hdf5", "hdf", "h5", "gwf"];
/// Nor is compressed text with one of these in its name.
const GWOSC_NAMES: [&str; 2] = ["_GWOSC_", "_LOSC_"];
/// A frame file can name 100,000 channels, so the names of only so many files are held at once.
const FILES_AT_ONCE: usize = 64;

/// Files that any thread can open.
pub type SharedTree = Arc<dyn FileTree + Send + Sync>;

/// One stretch of one channel of one file.
struct StrainFile {
    tree: SharedTree,
    path: PathBuf,
    name: String,
    series: Series,
    recent: Arc<RecentFiles>,
}

impl Strain for StrainFile {
    fn file(&self) -> &str {
        &self.name
    }

    fn info(&self) -> &StrainInfo {
        &self.series.info
    }

    fn open(&self) -> Result<Box<StrainReader<'_>>> {
        let open = || self.series.samples.open(self.tree.open(&self.path)?, &self.recent);
        let read = open().map_err(|error| error.in_file(&self.name))?;
        Ok(Box::new(move |samples, values| read(samples, values).map_err(|error| error.in_file(&self.name))))
    }
}

/// What is to be folded: strain, folds made earlier, or both.
#[derive(Default)]
pub struct FoldInputs {
    strain: Vec<StrainFile>,
    earlier: Vec<EarlierFold>,
    /// The time series that were neither asked for nor taken for strain.
    left_out: BTreeSet<String>,
    /// What the readers assumed.
    notes: BTreeSet<String>,
    /// Whether the result is to be labelled as simulated. It is if an earlier fold is, or a frame's channel.
    pub simulated: bool,
}

impl FoldInputs {
    /// Looks into files, and into the files directly in folders. `channels` chooses among a file's series.
    pub fn find(tree: &SharedTree, paths: &[impl AsRef<Path>], channels: &[String]) -> Result<Self> {
        let in_file = |path: &Path, error: Error| error.in_file(path.display().to_string());
        let mut files = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            files.extend(expand(&**tree, path).map_err(|error| in_file(path, error))?);
        }
        let (mut inputs, recent) = (Self::default(), Arc::default());
        let look = |path: &PathBuf| {
            Self::of_file(tree, path, channels, &recent).map_err(|error| in_file(path, error))
        };
        for some in files.chunks(FILES_AT_ONCE) {
            for found in parallel::try_map(some, look)? {
                inputs.strain.extend(found.strain);
                inputs.earlier.extend(found.earlier);
                inputs.left_out.extend(found.left_out);
                inputs.notes.extend(found.notes);
                inputs.simulated |= found.simulated;
            }
        }
        if !channels.is_empty() {
            let taken: BTreeSet<&String> = inputs.strain.iter().map(|file| &file.info().channel).collect();
            let left_out = std::mem::take(&mut inputs.left_out);
            if let Some(missing) = channels.iter().find(|channel| !taken.contains(channel)) {
                let known: BTreeSet<&String> = taken.into_iter().chain(&left_out).collect();
                return Err(Error::Data(format!(
                    "no file has the channel {missing:?}; they have {}",
                    listed(known)
                )));
            }
        }
        Ok(inputs)
    }

    fn of_file(
        tree: &SharedTree,
        path: &Path,
        channels: &[String],
        recent: &Arc<RecentFiles>,
    ) -> Result<Self> {
        let source = tree.open(path)?;
        let kind = file_kind(&source)?;
        let remedy = match kind {
            FileKind::Strain | FileKind::Hdf5 | FileKind::Gwf => {
                let found = describe_strain(source, kind, path, channels)?;
                found.check_choice(channels)?;
                let file = |series| StrainFile {
                    tree: Arc::clone(tree),
                    path: path.into(),
                    name: path.display().to_string(),
                    series,
                    recent: Arc::clone(recent),
                };
                return Ok(Self {
                    strain: found.taken.into_iter().map(file).collect(),
                    earlier: Vec::new(),
                    left_out: found.left_out.into_iter().collect(),
                    notes: found.notes,
                    simulated: found.simulated,
                });
            }
            FileKind::Folded => {
                let folded = FoldedFile::open(source)?;
                let fold = earlier_fold(Arc::clone(tree), path.into(), &folded)?;
                return Ok(Self { earlier: vec![fold], simulated: folded.simulated, ..Self::default() });
            }
            FileKind::Text => " without GWOSC's header, whose lines give the rate and the starting GPS time",
            FileKind::Digest => "; only the folded file that it was made from can be added",
            FileKind::Framesets => "; give its folder, or the folded files",
            FileKind::Empty => "; download or copy it again",
            _ => "",
        };
        Err(Error::Data(format!("expected strain, but this is {kind}{remedy}")))
    }

    /// The names of the inputs that are folded already.
    pub fn folded_files(&self) -> impl Iterator<Item = &str> {
        self.earlier.iter().map(|fold| fold.file.as_str())
    }

    /// Checks that the inputs fit together and suit `options`.
    pub fn plan(&self, options: &FoldOptions) -> Result<FoldPlan<'_>> {
        let strain: Vec<_> = self.strain.iter().map(|file| file as &dyn Strain).collect();
        let left_out = (!self.left_out.is_empty()).then(|| left_out_note(&self.left_out));
        let mut folding =
            Folding::new(&strain, &self.earlier, options).map_err(|error| match (error, &left_out) {
                (Error::Data(cause), Some(note)) => Error::Data(format!("{cause} ({note})")),
                (error, _) => error,
            })?;
        folding.warnings.extend(self.notes.iter().cloned().chain(left_out));
        Ok(FoldPlan { folding, simulated: self.simulated })
    }
}

fn expand(tree: &dyn FileTree, path: &Path) -> Result<Vec<PathBuf>> {
    if !tree.is_folder(path) {
        return Ok(vec![path.into()]);
    }
    let is_wanted = |file: &PathBuf| {
        let kind = || tree.open(file).map_err(Error::from).and_then(|source| file_kind(&source));
        !is_hidden(file)
            && (is_named_as_data(file)
                || matches!(
                    kind(),
                    Ok(FileKind::Strain | FileKind::Gwf | FileKind::Folded) | Err(Error::Data(_))
                ))
    };
    let mut files = tree.list(path)?;
    files.retain(is_wanted);
    files.sort();
    ensure_data!(!files.is_empty(), "this folder has no strain file directly in it");
    Ok(files)
}

fn is_named_as_data(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    file.extension().is_some_and(|ending| DATA_ENDINGS.iter().any(|data| ending == *data))
        || (name.ends_with(".txt.gz") && GWOSC_NAMES.iter().any(|part| name.contains(part)))
}
