//! One strain file. GWOSC gives no checksums, so a download gets its name once all of it has been read back.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use indicatif::ProgressBar;
use skyhum::Progress;
use skyhum::formats::inputs::{Disk, describe_in_full};
use skyhum::job::fold::{FoldInputs, SharedTree, Stretch};

use super::listing::file_bytes;
use crate::http::{Client, Part, Refusal, Size, part_path};

const FRESH_STARTS: usize = 2;

pub(super) enum Outcome {
    Arrived,
    /// The server lacks it or has it damaged, as the text says.
    Unavailable(String),
}

/// Downloads `url` to `path`, going on from any part that is there.
pub(super) fn download(
    client: &Client,
    (file, url): (&Stretch, &str),
    path: &Path,
    bar: &ProgressBar,
    announce: &dyn Fn(&str),
) -> Result<Outcome> {
    let part_path = &part_path(path);
    let mut part = Part::<blake3::Hasher>::open(path, Size::AtMost(2 * file_bytes(file)), bar)?;
    let (mut fault, mut hashes) = (check(part_path, file).err(), Vec::new());
    while let Some(last_fault) = fault {
        if let Some(hash) = hashes.last() {
            // Damage on the way would not give the same bytes twice. An error page would, but is not HDF5.
            let is_the_servers = hashes[..hashes.len() - 1].contains(hash) && is_hdf5(part_path);
            if is_the_servers || hashes.len() > FRESH_STARTS {
                fs::remove_file(part_path)?;
                ensure!(
                    is_the_servers,
                    "it did not arrive whole ({last_fault}); the same command tries again"
                );
                return Ok(Outcome::Unavailable(format!(
                    "{url:?} is damaged or is another file ({last_fault})"
                )));
            }
            announce(&format!("{url:?} did not arrive whole ({last_fault}); downloading it again"));
            part.clear()?;
        }
        if let Err(error) = part.complete(client, url, announce) {
            let is_missing = Refusal::is_not_found(&error);
            if is_missing || fs::metadata(part_path)?.len() == 0 {
                fs::remove_file(part_path)?;
            }
            return if is_missing { Ok(Outcome::Unavailable(error.to_string())) } else { Err(error) };
        }
        hashes.push(part.hash().finalize());
        fault = check(part_path, file).err();
    }
    part.keep()?;
    Ok(Outcome::Arrived)
}

fn is_hdf5(path: &Path) -> bool {
    let mut start = [0; 8];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start == *b"\x89HDF\r\n\x1a\n"
}

/// HDF5 records its own length, and each compressed chunk of samples has a checksum.
fn check(path: &Path, listed: &Stretch) -> Result<()> {
    ensure!(is_hdf5(path), "it is not HDF5");
    let read = || -> skyhum::Result<_> {
        describe_in_full(&Disk, path, Progress::NONE)?;
        Ok(FoldInputs::find(&(Arc::new(Disk) as SharedTree), &[path], &[])?.stretches())
    };
    let described =
        |file: &Stretch| format!("{} from GPS {} to {}", file.detector(), file.gps().start, file.gps().end);
    // The download's path is of no help to a reader, and differs between the parts of a fold.
    let held = match read() {
        Ok(held) => held.iter().map(described).collect::<Vec<_>>().join(" and "),
        Err(error) => bail!("{}", error.to_string().trim_start_matches(&format!("{}: ", path.display()))),
    };
    ensure!(held == described(listed), "it holds {held}, not {}", described(listed));
    Ok(())
}
