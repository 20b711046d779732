//! One data set that has been found, and is ready to be read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::description::printable;
use super::folded::{self, FoldedFacts};
use super::hashing::Hashing;
use super::release::{published_for, release_name};
use super::{FileKind, FileTree, ObservingRun, file_kind};
use crate::data::{ContentHash, Digest, DigestPlan, FoldedData, FoldedSettings, Origin, weight_spectrum};
use crate::error::ensure_data;
use crate::estimate::release_check;
use crate::formats::ReadAt;
use crate::formats::digest::read_digest;
use crate::{Error, Progress, Result};

/// The data of one pair of detectors, in a folded file or a digest.
#[derive(Clone)]
#[non_exhaustive]
pub struct DataSet {
    /// Its name, which no other data set of one search has.
    pub name: String,
    /// The file in which it was found.
    pub path: PathBuf,
    /// What its arrays mean.
    pub settings: FoldedSettings,
    /// Whether the file or its INI section says that it is simulated.
    pub simulated: bool,
    /// Whether the file says that its strain was shifted in time.
    pub null_run: bool,
    /// Where it came from, if the file says.
    pub description: Option<String>,
    /// The observing run, by the release's file name or else by the GPS times.
    pub run: Option<ObservingRun>,
    /// The GPS time of each segment's centre.
    pub gps_times: Vec<f64>,
    /// What was assumed or corrected, for the user to see.
    pub notes: Vec<String>,
    /// The stretches of time that it holds, if the file says.
    pub(super) spans_gps: Vec<[f64; 2]>,
    content: Content,
}

#[derive(Clone)]
enum Content {
    Folded(Arc<dyn ReadAt>),
    Digest(Arc<Digest>),
}

impl std::fmt::Debug for DataSet {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("DataSet")
            .field("name", &self.name)
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}

/// A file that holds a data set, whose settings may be still unknown.
pub(super) enum DataFile {
    Folded(Arc<dyn ReadAt>, FoldedFacts),
    Digest(Digest),
}

impl DataFile {
    pub(super) fn open(tree: &dyn FileTree, path: &Path) -> Result<Self> {
        let source = tree.open(path)?;
        let kind = file_kind(&source)?;
        let remedy = match kind {
            FileKind::Digest => return Ok(Self::Digest(read_digest(&*source)?)),
            // The reader says which dataset is missing.
            FileKind::Folded | FileKind::Hdf5 => {
                return Ok(Self::Folded(source.clone(), folded::facts(source)?));
            }
            FileKind::Strain => "; fold it first, with `skyhum fold`",
            FileKind::Gwf => "; if it holds strain, fold it first, with `skyhum fold`",
            FileKind::Pygwb => {
                "; it has no direction in it, so give it to `skyhum isotropic` or `skyhum fit`"
            }
            FileKind::Parameters => "; the data are described in a framesets.ini",
            FileKind::Job => "; run it with `skyhum run`",
            FileKind::Empty => "; download or copy it again",
            _ => "",
        };
        Err(Error::Data(format!("expected folded data or a digest, but this is {kind}{remedy}")))
    }
}

impl DataSet {
    /// Opens a folded file with settings that are known already, as from a job. A digest brings its own.
    pub fn open(tree: &dyn FileTree, path: &Path, name: &str, settings: FoldedSettings) -> Result<Self> {
        let open = || match DataFile::open(tree, path)? {
            DataFile::Folded(source, facts) => Self::from_folded(name, path, source, facts, settings),
            DataFile::Digest(digest) => Ok(Self { name: printable(name), ..Self::from_digest(path, digest) }),
        };
        open().map_err(in_file(path))
    }

    pub(super) fn from_folded(
        name: &str,
        path: &Path,
        source: Arc<dyn ReadAt>,
        facts: FoldedFacts,
        settings: FoldedSettings,
    ) -> Result<Self> {
        settings.check()?;
        let (found, expected) = (facts.bins, settings.grid.bins);
        ensure_data!(found == expected, "csd has {found} frequencies, but its settings have {expected}");
        Ok(Self {
            name: printable(name),
            path: path.into(),
            settings,
            simulated: facts.simulated,
            null_run: facts.null_run,
            description: facts.description.as_deref().map(printable),
            run: release_name(path).map(|(run, _)| run).or_else(|| ObservingRun::of_times(&facts.gps_times)),
            gps_times: facts.gps_times,
            spans_gps: facts.spans_gps,
            notes: Vec::new(),
            content: Content::Folded(source),
        })
    }

    pub(super) fn from_digest(path: &Path, digest: Digest) -> Self {
        let gps_times: Vec<_> = digest.segments.iter().map(|segment| segment.gps_time).collect();
        Self {
            name: printable(&digest.origin.name),
            path: path.into(),
            settings: digest.settings,
            simulated: digest.origin.simulated,
            null_run: digest.origin.null_run,
            description: None,
            run: ObservingRun::of_times(&gps_times),
            gps_times,
            notes: Vec::new(),
            spans_gps: digest.spans_gps.clone(),
            content: Content::Digest(Arc::new(digest)),
        }
    }

    /// The digest, if the file is one. Its notches, range and panels are then fixed.
    pub fn stored_digest(&self) -> Option<&Arc<Digest>> {
        match &self.content {
            Content::Digest(digest) => Some(digest),
            Content::Folded(_) => None,
        }
    }

    /// Reads a folded file once, hashing it on the way. A digest file is returned as it is, unless the
    /// plan wants other notches.
    pub fn digest(&self, plan: &DigestPlan, progress: Progress) -> Result<Arc<Digest>> {
        let digest = || match &self.content {
            Content::Digest(digest) => {
                digest.check_notches(&plan.notches, [plan.f_min, plan.f_max]).map(|()| Arc::clone(digest))
            }
            Content::Folded(source) => {
                let hashing = Arc::new(Hashing::new(Arc::clone(source))?);
                let data = folded::open(hashing.clone(), self.settings)?;
                let origin = || {
                    let blake3 = hashing.finish(Progress::NONE)?;
                    Ok(Origin {
                        name: self.name.clone(),
                        blake3,
                        simulated: self.simulated,
                        null_run: self.null_run,
                    })
                };
                let (digest, sums) = Digest::with_bin_sums(&*data, plan, origin, progress)?;
                let published = published_for(&self.path, &self.name, self.settings.pair)
                    .filter(|_| !self.simulated && !self.null_run);
                let release_check = published.map(|set| release_check(&sums, &self.settings.grid, set));
                Ok(Arc::new(Digest { spans_gps: self.spans_gps.clone(), release_check, ..digest }))
            }
        };
        digest().map_err(in_file(&self.path))
    }

    /// Σ_t W for each bin of the grid, and zero in the plan's notches and outside its range. It reads a
    /// third of a folded file.
    pub(crate) fn weight_spectrum(&self, plan: &DigestPlan, progress: Progress) -> Result<Vec<f64>> {
        let spectrum = || match &self.content {
            Content::Folded(_) => weight_spectrum(&*self.folded_data()?, plan, progress),
            Content::Digest(digest) => {
                digest.check_notches(&plan.notches, [plan.f_min, plan.f_max])?;
                let kept = plan.bins(&self.settings)?;
                let weight = |bin| if kept.contains(&bin) { digest.weight_spectrum.get(bin) } else { 0.0 };
                Ok((0..self.settings.grid.bins).map(weight).collect())
            }
        };
        spectrum().map_err(in_file(&self.path))
    }

    /// Lets `read` go through a folded file, and hashes it on the way. A digest is refused.
    #[cfg(feature = "hdf5")]
    pub(crate) fn read_folded<T>(
        &self,
        read: impl FnOnce(&dyn FoldedData) -> Result<T>,
    ) -> Result<(T, ContentHash)> {
        let hashed = || {
            let hashing = Arc::new(Hashing::new(self.folded_source()?)?);
            let result = read(&*folded::open(hashing.clone(), self.settings)?)?;
            Ok((result, hashing.finish(Progress::NONE)?))
        };
        hashed().map_err(in_file(&self.path))
    }

    /// The data at full resolution, which a digest no longer has.
    pub(crate) fn folded_data(&self) -> Result<Box<dyn FoldedData>> {
        self.folded_source()
            .and_then(|source| folded::open(source, self.settings))
            .map_err(in_file(&self.path))
    }

    fn folded_source(&self) -> Result<Arc<dyn ReadAt>> {
        match &self.content {
            Content::Folded(source) => Ok(Arc::clone(source)),
            Content::Digest(_) => Err(Error::Data("this needs the folded file, not its digest".into())),
        }
    }
}

/// Refuses data sets of which two have the same hash, such as a folded file and its digest.
pub fn check_distinct<'a>(hashed: impl IntoIterator<Item = (&'a DataSet, ContentHash)>) -> Result<()> {
    let mut seen = std::collections::HashMap::new();
    for (set, hash) in hashed {
        if let Some(earlier) = seen.insert(hash, set) {
            return Err(given_twice(earlier, set));
        }
    }
    Ok(())
}

pub(super) fn given_twice(first: &DataSet, second: &DataSet) -> Error {
    let [first, second] = [first, second].map(|set| format!("{} ({})", set.name, set.path.display()));
    Error::Data(format!("{first} and {second} are the same data, which would count twice; give only one"))
}

pub(super) fn in_file(path: &Path) -> impl Fn(Error) -> Error {
    move |error| error.in_file(path.display().to_string())
}
