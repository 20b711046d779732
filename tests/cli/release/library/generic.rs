//! The traits, the aliases, and the functions that no pointer can stand for.

use std::io::{self, Read, Seek, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;
use skyhum::data::ContentHash;
use skyhum::data::fold::{Dropped, Scratch, Usage};
use skyhum::formats::ReadAt;
use skyhum::formats::fits::{CardValue, MapTable};
use skyhum::formats::inputs::{DataSet, FileTree, MemoryTree, check_distinct, find_data_sets};
use skyhum::job::fold::{FoldInputs, FoldPlan, Folds, SharedTree};
use skyhum::job::sky_fit::MapFit;
use skyhum::job::{MapReport, Report};
use skyhum::sky::{Direction, Nside, SkyMap};
use skyhum::{Error, Progress, Result, Stage};

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(SharedTree) -> Arc<dyn FileTree + Send + Sync> = |tree| tree;
implements! { Vec<u8>: ReadAt }

/// Each body passes on whatever its caller may give, and returns what its caller may rely on.
#[expect(dead_code, reason = "they are checked by compiling")]
mod signatures {
    use super::*;

    fn in_file(error: Error, file: impl Into<String>) -> Error {
        error.in_file(file)
    }

    fn progress<'a>(report: &'a (dyn Fn(Stage, f64) -> ControlFlow<()> + Sync + 'a)) -> Progress<'a> {
        Progress::new(report)
    }

    fn from_fn(nside: Nside, value: impl FnMut(usize) -> f64) -> SkyMap {
        SkyMap::from_fn(nside, value)
    }

    fn centres(nside: Nside) -> impl ExactSizeIterator<Item = Direction> {
        nside.centres()
    }

    fn dropped_s(usage: &Usage) -> impl Iterator<Item = (Dropped, f64)> {
        usage.dropped_s()
    }

    fn card<'a>(map: &'a SkyMap, keyword: &str, value: impl Into<CardValue>, text: &str) -> MapTable<'a> {
        MapTable::new().column(text, text, map).card(keyword, value, text)
    }

    fn distinct<'a>(sets: impl IntoIterator<Item = (&'a DataSet, ContentHash)>) -> Result<()> {
        check_distinct(sets)
    }

    fn data_sets(tree: &dyn FileTree, paths: &[impl AsRef<Path>]) -> Result<Vec<DataSet>> {
        find_data_sets(tree, paths)
    }

    fn insert(
        tree: &mut MemoryTree,
        path: impl AsRef<Path>,
        file: Arc<dyn ReadAt>,
    ) -> Option<Arc<dyn ReadAt>> {
        tree.insert(path, file)
    }

    fn find(tree: &SharedTree, paths: &[impl AsRef<Path>], channels: &[String]) -> Result<FoldInputs> {
        FoldInputs::find(tree, paths, channels)
    }

    fn folded_files(inputs: &FoldInputs) -> impl Iterator<Item = &str> {
        inputs.folded_files()
    }

    fn fold(plan: FoldPlan, scratch: impl Scratch + 'static, progress: Progress) -> Result<Folds> {
        plan.run(scratch, progress)
    }

    fn scratch(file: impl Read + Write + Seek + Send) -> impl Scratch {
        file
    }

    fn summary(folds: &Folds) -> impl Serialize {
        folds.summary()
    }

    fn fits_files(report: &Report) -> impl Iterator<Item = Result<(String, Vec<u8>)>> {
        report.fits_files()
    }

    fn maps_with_fits(report: &Report) -> impl Iterator<Item = (&MapReport, Option<&MapFit>)> {
        report.maps_with_fits()
    }
}

/// A user's own source of files, which has only the released methods of each trait.
pub struct Own<T>(pub T);

impl ReadAt for Own<Vec<u8>> {
    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }

    fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.0.read_exact_at(offset, buffer)
    }
}

impl FileTree for Own<MemoryTree> {
    fn open(&self, path: &Path) -> io::Result<Arc<dyn ReadAt>> {
        self.0.open(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.0.list(folder)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.0.canonical(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.0.is_folder(path)
    }
}
