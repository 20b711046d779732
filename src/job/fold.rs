//! From strain files, and folds made earlier, to folded files.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use crate::data::fold::{
    Dropped, EarlierFold, Fold, FoldOptions, Folding, Scratch, Strain, StrainInfo, StrainReader,
};
use crate::data::{FoldedData, FoldedSettings};
use crate::error::{ensure_data, ensure_setting};
use crate::formats::hdf5::{FoldedFile, FoldedLabels, SPANS, describe_strain, open_strain, write_folded};
use crate::formats::inputs::{FileKind, FileTree, file_kind};
use crate::formats::text::{Frameset, folded_file_name, write_framesets};
use crate::{Error, Progress, Result, parallel};

/// The dataset in which a folded file records what was dropped, and why.
const DROPPED: &str = "dropped_segments";
/// In a folder, a file with one of these endings is never passed over as a bystander.
const DATA_ENDINGS: [&str; 4] = ["hdf5", "hdf", "h5", "gwf"];
/// A complex and a real number.
const BYTES_PER_CELL: u64 = 24;
/// The sums and the files are in memory together, and WebAssembly has 4 GB at most.
const MAX_BYTES_IN_MEMORY: u64 = 500_000_000;

/// Files that any thread can open.
pub type SharedTree = Arc<dyn FileTree + Send + Sync>;

/// One channel of one file.
struct StrainFile {
    tree: SharedTree,
    path: PathBuf,
    name: String,
    info: StrainInfo,
}

impl Strain for StrainFile {
    fn file(&self) -> &str {
        &self.name
    }

    fn info(&self) -> &StrainInfo {
        &self.info
    }

    fn open(&self) -> Result<Box<StrainReader<'_>>> {
        let open = || open_strain(self.tree.open(&self.path)?, &self.info.channel);
        let read = open().map_err(|error| error.in_file(&self.name))?;
        Ok(Box::new(move |samples, values| read(samples, values).map_err(|error| error.in_file(&self.name))))
    }
}

/// What is to be folded: strain, folds made earlier, or both.
#[derive(Default)]
pub struct FoldInputs {
    strain: Vec<StrainFile>,
    earlier: Vec<EarlierFold>,
    /// Whether the result is to be labelled as simulated. It is if an earlier fold is.
    pub simulated: bool,
}

/// The most that one pair's fold can come to, known before any strain is read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FoldOutlook {
    /// The pair and the frequencies.
    pub settings: FoldedSettings,
    /// The time that both detectors' files cover, in seconds.
    pub coincident_s: f64,
    /// The size of the folded file's arrays.
    pub bytes: u64,
}

impl FoldInputs {
    /// Looks into files, and into the files directly in folders. `channels` chooses among GWpy's series.
    pub fn find(tree: &SharedTree, paths: &[impl AsRef<Path>], channels: &[String]) -> Result<Self> {
        let in_file = |path: &Path, error: Error| error.in_file(path.display().to_string());
        let mut files = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            files.extend(expand(&**tree, path).map_err(|error| in_file(path, error))?);
        }
        let look =
            |path: PathBuf| Self::of_file(tree, &path, channels).map_err(|error| in_file(&path, error));
        let mut inputs = Self::default();
        for found in parallel::try_map(files, look)? {
            inputs.strain.extend(found.strain);
            inputs.earlier.extend(found.earlier);
            inputs.simulated |= found.simulated;
        }
        Ok(inputs)
    }

    fn of_file(tree: &SharedTree, path: &Path, channels: &[String]) -> Result<Self> {
        let source = tree.open(path)?;
        let kind = file_kind(&source)?;
        let remedy = match kind {
            FileKind::Strain | FileKind::Hdf5 => {
                let found = describe_strain(source, path, channels)?;
                check_one_channel_each(&found)?;
                let (name, tree) = (path.display().to_string(), || Arc::clone(tree));
                let file = |info| StrainFile { tree: tree(), path: path.into(), name: name.clone(), info };
                return Ok(Self { strain: found.into_iter().map(file).collect(), ..Self::default() });
            }
            FileKind::Folded => {
                return Self::of_fold(Arc::clone(tree), path.into(), &FoldedFile::open(source)?);
            }
            FileKind::Gwf => "; take GWOSC's HDF5 version of it, or save it as HDF5 with GWpy",
            FileKind::Digest => "; only the folded file that it was made from can be added",
            FileKind::Framesets => "; give its folder, or the folded files",
            FileKind::Empty => "; download or copy it again",
            _ => "",
        };
        Err(Error::Data(format!("expected strain in HDF5, but this is {kind}{remedy}")))
    }

    fn of_fold(tree: SharedTree, path: PathBuf, folded: &FoldedFile) -> Result<Self> {
        let (Some(settings), Some(spans_gps)) = (folded.stored_settings, folded.spans_gps()?) else {
            return Err(Error::Data(
                "these folded data do not record which times they hold, so they cannot be added; \
                 `skyhum map` combines any data sets"
                    .into(),
            ));
        };
        let fold = EarlierFold {
            file: path.display().to_string(),
            settings,
            spans_gps,
            dropped_segments: folded.file.array(DROPPED)?.read_all(Dropped::ALL.len())?,
            open: Box::new(move || {
                let data = FoldedFile::open(tree.open(&path)?)?.with_settings(settings)?;
                Ok(Box::new(data) as Box<dyn FoldedData>)
            }),
        };
        Ok(Self { strain: Vec::new(), earlier: vec![fold], simulated: folded.simulated })
    }

    /// The names of the inputs that are folded already.
    pub fn folded_files(&self) -> impl Iterator<Item = &str> {
        self.earlier.iter().map(|fold| fold.file.as_str())
    }

    /// Checks that the inputs fit together and suit `options`.
    pub fn plan(&self, options: &FoldOptions) -> Result<FoldPlan<'_>> {
        let strain: Vec<_> = self.strain.iter().map(|file| file as &dyn Strain).collect();
        Ok(FoldPlan { folding: Folding::new(&strain, &self.earlier, options)?, simulated: self.simulated })
    }
}

fn expand(tree: &dyn FileTree, path: &Path) -> Result<Vec<PathBuf>> {
    if !tree.is_folder(path) {
        return Ok(vec![path.into()]);
    }
    let is_wanted = |file: &PathBuf| {
        let is_hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let named_as_data =
            file.extension().is_some_and(|ending| DATA_ENDINGS.iter().any(|data| ending == *data));
        let kind = || tree.open(file).map_err(Error::from).and_then(|source| file_kind(&source));
        !is_hidden
            && (named_as_data
                || matches!(kind(), Ok(FileKind::Strain | FileKind::Folded) | Err(Error::Data(_))))
    };
    let mut files = tree.list(path)?;
    files.retain(is_wanted);
    files.sort();
    ensure_data!(!files.is_empty(), "this folder has no strain file directly in it");
    Ok(files)
}

fn check_one_channel_each(found: &[StrainInfo]) -> Result<()> {
    for (count, one) in found.iter().enumerate() {
        let mut rivals = found[..count].iter().filter(|other| other.detector == one.detector);
        if let Some(other) =
            rivals.find(|other| other.start_gps < one.end_gps() && one.start_gps < other.end_gps())
        {
            return Err(Error::Data(format!(
                "both {:?} and {:?} could be the strain of {}; choose with --channel",
                other.channel, one.channel, one.detector
            )));
        }
    }
    Ok(())
}

/// A fold that is ready to run.
pub struct FoldPlan<'a> {
    folding: Folding<'a>,
    simulated: bool,
}

impl FoldPlan<'_> {
    /// What each pair can come to.
    pub fn outlook(&self) -> Vec<FoldOutlook> {
        let outlook = |(settings, coincident_s, rows): (FoldedSettings, f64, usize)| FoldOutlook {
            settings,
            coincident_s,
            bytes: BYTES_PER_CELL * rows as u64 * settings.grid.bins as u64,
        };
        self.folding.outlook().into_iter().map(outlook).collect()
    }

    /// What a person should know before it runs.
    pub fn warnings(&self) -> &[String] {
        &self.folding.warnings
    }

    /// Folds. `scratch` grows as large as the folded files together, and lives as long as the result.
    pub fn run(mut self, scratch: impl Scratch + 'static, progress: Progress) -> Result<Folds> {
        let pairs = self.folding.run(Box::new(scratch), progress)?;
        Ok(Folds { pairs, warnings: self.folding.warnings, simulated: self.simulated })
    }

    /// Folds with the sums in memory, unless they are too large for that.
    pub fn run_in_memory(self, progress: Progress) -> Result<Folds> {
        let bytes: u64 = self.outlook().iter().map(|pair| pair.bytes).sum();
        ensure_setting!(
            bytes <= MAX_BYTES_IN_MEMORY,
            "this fold takes {} MB, past the limit of {} MB in memory; fold fewer frequencies, or use `skyhum fold`",
            bytes / 1_000_000,
            MAX_BYTES_IN_MEMORY / 1_000_000
        );
        self.run(Cursor::new(Vec::with_capacity(bytes as usize)), progress)
    }
}

/// A finished fold.
#[non_exhaustive]
pub struct Folds {
    /// Each pair that has data.
    pub pairs: Vec<Fold>,
    /// What a person should know about it.
    pub warnings: Vec<String>,
    /// Whether the strain was simulated.
    pub simulated: bool,
}

impl Folds {
    /// Writes the folded file of one of the pairs. It belongs under [`folded_file_name`].
    pub fn write(&self, fold: &Fold, output: &mut dyn Write, progress: Progress) -> Result<()> {
        let source = if self.simulated { "simulated strain" } else { "strain" };
        let labels = FoldedLabels {
            simulated: self.simulated,
            description: &format!(
                "{source} folded in {} s segments: {}",
                2.0 * fold.settings().stride_s,
                fold.usage()
            ),
            extra_arrays: &[(SPANS, fold.spans_gps().as_flattened()), (DROPPED, &fold.dropped_segments())],
        };
        write_folded(fold, labels, output, progress)
    }

    /// The text of the `framesets.ini` that belongs beside the folded files.
    pub fn framesets(&self) -> Result<String> {
        let section = |fold: &Fold| {
            let settings = fold.settings();
            Frameset::new(&settings.pair.to_string(), ".", settings, fold.gps_times(), self.simulated)
        };
        write_framesets(&self.pairs.iter().map(section).collect::<Vec<_>>())
    }

    /// What was used and dropped, to be written as JSON.
    pub fn summary(&self) -> impl Serialize {
        let pair = |fold: &Fold| {
            let (settings, usage) = (fold.settings(), fold.usage());
            serde_json::json!({
                "pair": settings.pair,
                "file": folded_file_name(settings.pair),
                "segment_s": 2.0 * settings.stride_s,
                "f_min": settings.grid.first_hz,
                "f_max": settings.grid.last_hz(),
                "delta_f": settings.grid.step_hz,
                "bias": settings.bias,
                "segments": usage.segments(),
                "sidereal_bins": fold.gps_times().len(),
                "used_s": usage.used_s(),
                "dropped_s": usage.dropped_s().collect::<std::collections::BTreeMap<_, _>>(),
                "spans_gps": fold.spans_gps(),
            })
        };
        serde_json::json!({
            "skyhum": env!("CARGO_PKG_VERSION"),
            "simulated": self.simulated,
            "folds": self.pairs.iter().map(pair).collect::<Vec<_>>(),
            "warnings": self.warnings,
        })
    }
}
