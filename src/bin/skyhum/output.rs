//! The output folder, in which files appear whole and together, or not at all.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// The hidden folders of this run. One can hold gigabytes, which an interruption must not leave behind.
static STAGING_FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

thread_local! {
    /// Whether this thread holds that lock, which it could then wait for in vain.
    static HOLDS_LOCK: Cell<bool> = const { Cell::new(false) };
}

/// Removes the unfinished files and ends the program, from any thread and at any moment.
pub fn abandon(status: i32) -> ! {
    // Holding the lock lets a commit finish first, and keeps any new file from being started.
    let locked = (!HOLDS_LOCK.get()).then(staging_folders);
    locked.iter().flat_map(|locked| locked.0.iter()).for_each(|folder| drop(fs::remove_dir_all(folder)));
    std::process::exit(status);
}

struct Locked(MutexGuard<'static, Vec<PathBuf>>);

impl Drop for Locked {
    fn drop(&mut self) {
        HOLDS_LOCK.set(false);
    }
}

fn staging_folders() -> Locked {
    let folders = STAGING_FOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
    HOLDS_LOCK.set(true);
    Locked(folders)
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// The folder to write to
    #[arg(long, short, value_name = "DIR", default_value = "skyhum-out")]
    pub out: PathBuf,
    /// Replace files that are there already
    #[arg(long)]
    pub force: bool,
    /// Check the inputs and say what would be done, but write nothing
    #[arg(long)]
    pub dry_run: bool,
}

impl OutputOptions {
    /// Checks, before any long work, that the folder can be written and that none of `names` would be overwritten.
    pub fn prepare(&self, names: &[impl AsRef<Path>]) -> Result<Output> {
        let output = Output { options: self.clone(), staging: None, names: Vec::new() };
        names.iter().try_for_each(|name| output.check_free(name.as_ref()))?;
        if !self.dry_run {
            output.new_staging()?;
        }
        Ok(output)
    }

    /// Checks only that none of `names` would be overwritten.
    pub fn check(&self, names: &[impl AsRef<Path>]) -> Result<()> {
        Self { dry_run: true, ..self.clone() }.prepare(names).map(drop)
    }
}

/// Files that wait in a hidden folder until [`Output::commit`]. Dropping it removes them.
pub struct Output {
    options: OutputOptions,
    /// Made at the first write, so that a run which is interrupted before then leaves nothing.
    staging: Option<TempDir>,
    names: Vec<PathBuf>,
}

impl Output {
    pub fn write(&mut self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write_with(name, |file| Ok(file.write_all(bytes.as_ref())?))
    }

    /// Lets `fill` write a file. `name` may have folders in it.
    pub fn write_with<T>(
        &mut self,
        name: impl AsRef<Path>,
        fill: impl FnOnce(&mut dyn Write) -> skyhum::Result<T>,
    ) -> Result<T> {
        self.create(name.as_ref(), |path, uninterrupted| {
            let mut file = BufWriter::new(File::create_new(path)?);
            drop(uninterrupted);
            let result = fill(&mut file)?;
            file.flush()?;
            Ok(result)
        })
    }

    /// Writes a file that may be run.
    pub fn write_program(&mut self, name: impl AsRef<Path>, mut content: impl Read) -> Result<()> {
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
        self.create(name.as_ref(), |path, _uninterrupted| {
            Ok(io::copy(&mut content, &mut options.write(true).create_new(true).open(path)?).map(drop)?)
        })
    }

    /// Makes a symbolic link to the file `target`.
    pub fn link(&mut self, name: impl AsRef<Path>, target: &Path) -> Result<()> {
        #[cfg(unix)]
        use std::os::unix::fs::symlink;
        #[cfg(windows)]
        use std::os::windows::fs::symlink_file as symlink;

        self.create(name.as_ref(), |path, _uninterrupted| Ok(symlink(target, path)?))
    }

    /// A nameless file on the output's disk. The system's temporary folder is often too small, or is memory.
    pub fn scratch(&self) -> Result<File> {
        let folder = nearest_existing(&self.options.out);
        tempfile::tempfile_in(folder).with_context(|| format!("cannot write to {}", folder.display()))
    }

    /// Lets `make` create a file in the hidden folder. No signal removes that folder while `make` holds the lock.
    fn create<T>(&mut self, name: &Path, make: impl FnOnce(&Path, Locked) -> skyhum::Result<T>) -> Result<T> {
        self.check_free(name)?;
        let staging = self.staging.take().map_or_else(|| self.new_staging(), Ok)?;
        let path = self.staging.insert(staging).path().join(name);
        let create = || {
            let uninterrupted = staging_folders();
            create_parent(&path)?;
            make(&path, uninterrupted)
        };
        let result = create().with_context(|| self.cannot_write(name))?;
        self.names.push(name.into());
        Ok(result)
    }

    /// A note on the results that this run will not replace, if the folder has an earlier run's `summary`.
    pub fn note_on_earlier_run(&self, summary: &str) -> Option<String> {
        self.options.out.join(summary).metadata().ok()?;
        let is_result =
            |name: &str| [".fits", ".npy", ".png", ".csv"].iter().any(|ending| name.ends_with(ending));
        let entries = self.options.out.read_dir().into_iter().flatten().flatten();
        let mut names: Vec<String> =
            entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.retain(|name| is_result(name) && !self.names.contains(&name.into()));
        names.sort();
        let which = match &names[..] {
            [] => return None,
            [only] => format!("{only} in this folder is"),
            [first, others @ ..] => format!("{first} and {} more in this folder are", others.len()),
        };
        Some(format!("{which} not from this run, and may be from an earlier run"))
    }

    /// Moves all files into place, in the order in which they were written.
    pub fn commit(self) -> Result<()> {
        let Some(staging) = &self.staging else { return Ok(()) };
        let _uninterrupted = staging_folders();
        // Another run may have used the folder in the meantime.
        self.names.iter().try_for_each(|name| self.check_free(name))?;
        for name in &self.names {
            let target = self.options.out.join(name);
            let moved = create_parent(&target).and_then(|()| fs::rename(staging.path().join(name), &target));
            moved.with_context(|| self.cannot_write(name))?;
        }
        Ok(())
    }

    fn check_free(&self, name: &Path) -> Result<()> {
        let target = self.options.out.join(name);
        ensure!(!target.is_dir(), "{} is a folder, where a file is to be written", target.display());
        ensure!(
            self.options.force || target.symlink_metadata().is_err(),
            "{} exists already; choose another --out, or replace it with --force",
            target.display()
        );
        let nearest = nearest_existing(&target);
        ensure!(
            nearest == target || nearest.is_dir(),
            "{} is a file, where a folder is needed",
            nearest.display()
        );
        Ok(())
    }

    /// On the target's own disk, where a rename cannot stop halfway.
    fn new_staging(&self) -> Result<TempDir> {
        let mut folders = staging_folders();
        let staging = tempfile::Builder::new()
            .prefix(".skyhum-unfinished-")
            .tempdir_in(nearest_existing(&self.options.out));
        let staging = staging.with_context(|| format!("cannot write to {}", self.options.out.display()))?;
        folders.0.push(staging.path().into());
        Ok(staging)
    }

    fn cannot_write(&self, name: &Path) -> String {
        format!("cannot write {}", self.options.out.join(name).display())
    }
}

fn nearest_existing(path: &Path) -> &Path {
    path.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok()).unwrap_or(Path::new("."))
}

pub fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}
