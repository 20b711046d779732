//! The folder in which a fold from GWOSC keeps its progress.
//!
//! The program may be killed between any two lines. So progress is recorded only by renaming finished files and
//! folders, and whatever a rename has made needless is deleted afterwards, by this run or the next.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::order::Order;
use crate::http::part_path;
use crate::output::{Output, OutputOptions, create_parent};

const FOLDER: &str = "skyhum-unfinished";
const LOCK: &str = "lock";
const ORDER: &str = "order.json";
/// The downloads.
const STRAIN: &str = "strain";
/// For each file that is left out, a note under its name.
const LEFT_OUT: &str = "left-out";
/// A folder `START-END` of folded files for each stretch that is done.
const PARTS: &str = "parts";
/// What is being written.
const DRAFT: &str = "draft";
/// The finished files, until they have been moved to the output folder.
const RESULT: &str = "result";

pub(super) struct FoldedPart {
    pub(super) gps: Range<f64>,
    pub(super) folder: PathBuf,
}

impl FoldedPart {
    pub(super) fn bytes(&self) -> io::Result<u64> {
        files_under(&self.folder)?.iter().map(|file| Ok(file.metadata()?.len())).sum()
    }
}

pub(super) struct Workspace {
    folder: PathBuf,
    /// None in a dry run, which only looks.
    claim: Option<Claim>,
}

struct Claim {
    _lock: File,
    /// The output folder and those above it, as far as this run made them.
    made: Vec<PathBuf>,
}

impl Workspace {
    /// Takes up the unfinished fold in the output folder, or begins one.
    pub(super) fn open(output: &OutputOptions, order: &Order) -> Result<Self> {
        let folder = output.out.join(FOLDER);
        let claim = (!output.dry_run).then(|| claim(&output.out, &folder)).transpose()?;
        let workspace = Self { folder, claim };
        if workspace.has_progress() {
            workspace.check_order(order)?;
        } else if !output.dry_run {
            let json = serde_json::to_vec(order)?;
            workspace.write_whole(&workspace.folder.join(ORDER), &json).with_context(|| workspace.blame())?;
        }
        Ok(workspace)
    }

    fn check_order(&self, order: &Order) -> Result<()> {
        let folder = self.folder.display();
        let read = || anyhow::Ok(serde_json::from_slice::<Order>(&fs::read(self.folder.join(ORDER))?)?);
        let begun =
            read().with_context(|| format!("{folder} has lost its {ORDER}; delete it to start again"))?;
        if let Some(names) = order.differences(&begun) {
            bail!(
                "{folder} holds an unfinished fold that differs in {names}; finish it with `{}`, choose another \
                 --out, or delete that folder",
                begun.command
            );
        }
        Ok(())
    }

    /// A folder that cannot be read counts as progress, so that it is not deleted.
    fn has_progress(&self) -> bool {
        let is_empty = |name| entries(&self.folder.join(name)).is_ok_and(|files| files.is_empty());
        self.is_finished() || ![STRAIN, LEFT_OUT, PARTS].into_iter().all(is_empty)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.folder.join(RESULT).is_dir()
    }

    /// Where the download called `name` belongs.
    pub(super) fn strain(&self, name: &Path) -> PathBuf {
        self.folder.join(STRAIN).join(name)
    }

    pub(super) fn is_left_out(&self, name: &Path) -> bool {
        self.folder.join(LEFT_OUT).join(name).exists()
    }

    pub(super) fn leave_out(&self, name: &Path, note: &str) -> Result<()> {
        self.write_whole(&self.folder.join(LEFT_OUT).join(name), note.as_bytes())
            .with_context(|| self.blame())
    }

    pub(super) fn notes_on_left_out(&self) -> io::Result<Vec<String>> {
        entries(&self.folder.join(LEFT_OUT))?.iter().map(fs::read_to_string).collect()
    }

    /// The parts in order of time, without those that a joined part holds.
    pub(super) fn parts(&self) -> io::Result<Vec<FoldedPart>> {
        let part = |folder: PathBuf| {
            let (start, end) = folder.file_name()?.to_str()?.split_once('-')?;
            Some(FoldedPart { gps: start.parse().ok()?..end.parse().ok()?, folder })
        };
        let mut parts: Vec<_> = entries(&self.folder.join(PARTS))?.into_iter().filter_map(part).collect();
        parts.sort_by(|a, b| a.gps.start.total_cmp(&b.gps.start).then(b.gps.end.total_cmp(&a.gps.end)));
        parts.dedup_by(|later, kept| later.gps.end <= kept.gps.end);
        Ok(parts)
    }

    /// Deletes the parts that have been joined, and the downloads that are not among `wanted`.
    pub(super) fn sweep<'a>(&self, wanted: impl Iterator<Item = &'a Path>) -> Result<()> {
        let wanted = wanted.map(|name| self.strain(name)).flat_map(|file| [part_path(&file), file]);
        let kept: HashSet<_> = wanted.chain(self.parts()?.into_iter().map(|part| part.folder)).collect();
        for name in [STRAIN, PARTS] {
            for path in entries(&self.folder.join(name))?.iter().filter(|path| !kept.contains(*path)) {
                remove(path).with_context(|| format!("cannot delete {}", path.display()))?;
            }
        }
        Ok(())
    }

    /// Lets `fill` write the folded files of the time `gps`.
    pub(super) fn add_part(
        &self,
        gps: &Range<f64>,
        fill: impl FnOnce(&mut Output) -> Result<()>,
    ) -> Result<()> {
        self.write_folder(&self.folder.join(PARTS).join(format!("{}-{}", gps.start, gps.end)), fill)
    }

    /// Lets `fill` write the files that are to go to the output folder.
    pub(super) fn finish<T>(&self, fill: impl FnOnce(&mut Output) -> Result<T>) -> Result<T> {
        self.write_folder(&self.folder.join(RESULT), fill)
    }

    /// Moves the finished files to the output folder, and deletes all else.
    pub(super) fn deliver(self, output: &OutputOptions) -> Result<()> {
        let result = self.folder.join(RESULT);
        let files = files_under(&result)?;
        let names: Vec<_> = files.iter().filter_map(|file| file.strip_prefix(&result).ok()).collect();
        output.check(&names)?;
        for (file, name) in files.iter().zip(names) {
            let target = output.out.join(name);
            let moved = create_parent(&target).and_then(|()| rename(file, &target));
            moved.with_context(|| format!("cannot write {}", target.display()))?;
        }
        // The result's folder goes last, because it says that what is left of the parts is not to be used.
        let delete = |name| remove(&self.folder.join(name));
        [STRAIN, LEFT_OUT, PARTS, RESULT].into_iter().try_for_each(delete).with_context(|| self.blame())
    }

    fn write_folder<T>(&self, target: &Path, fill: impl FnOnce(&mut Output) -> Result<T>) -> Result<T> {
        let draft = self.folder.join(DRAFT);
        remove(&draft).and_then(|()| fs::create_dir(&draft)).with_context(|| self.blame())?;
        let mut output =
            OutputOptions { out: draft.clone(), force: false, dry_run: false }.prepare(&[""; 0])?;
        let value = fill(&mut output)?;
        output.commit()?;
        // The strain is deleted next, so its fold must outlast a loss of power.
        let settle = || {
            files_under(&draft)?
                .iter()
                .try_for_each(|file| File::options().write(true).open(file)?.sync_all())?;
            sync_folder(&draft);
            rename(&draft, target)
        };
        settle().with_context(|| self.blame())?;
        Ok(value)
    }

    fn write_whole(&self, target: &Path, bytes: &[u8]) -> io::Result<()> {
        let draft = self.folder.join(DRAFT).with_extension("part");
        let mut file = File::create(&draft)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        rename(&draft, target)
    }

    fn blame(&self) -> String {
        format!("cannot write to {}", self.folder.display())
    }
}

/// A run that has finished, or has failed before it got anywhere, leaves nothing.
impl Drop for Workspace {
    fn drop(&mut self) {
        let Some(claim) = &self.claim else { return };
        let _ = remove(&self.folder.join(DRAFT));
        if !self.has_progress() {
            let _ = remove(&self.folder.join(ORDER));
            let (made, folder) = (claim.made.clone(), &self.folder);
            // A network disk keeps a file that is open, and so its folder.
            self.claim = None;
            let _ = remove(folder);
            let _ = made.iter().try_for_each(fs::remove_dir);
        }
    }
}

fn claim(out: &Path, folder: &Path) -> Result<Claim> {
    let is_new = |path: &&Path| path.symlink_metadata().is_err() && !path.as_os_str().is_empty();
    let made = out.ancestors().take_while(is_new).map(PathBuf::from).collect();
    let open = || {
        [STRAIN, LEFT_OUT, PARTS].iter().try_for_each(|name| fs::create_dir_all(folder.join(name)))?;
        File::options().append(true).create(true).open(folder.join(LOCK))
    };
    let lock = open().with_context(|| format!("cannot write to {}", out.display()))?;
    // Some cluster file systems have no locks, which is no reason to refuse them.
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        bail!("another skyhum is folding into {}; wait for it, or choose another --out", out.display());
    }
    Ok(Claim { _lock: lock, made })
}

/// In order of their names. A folder that is not there has none.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = match folder.read_dir() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        listing => listing?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?,
    };
    paths.sort();
    Ok(paths)
}

fn files_under(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    Ok(entries(path)?.iter().map(|entry| files_under(entry)).collect::<io::Result<Vec<_>>>()?.concat())
}

fn remove(path: &Path) -> io::Result<()> {
    match if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) } {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

fn rename(path: &Path, target: &Path) -> io::Result<()> {
    fs::rename(path, target)?;
    target.parent().into_iter().for_each(sync_folder);
    Ok(())
}

/// Windows and some network disks cannot do this.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
