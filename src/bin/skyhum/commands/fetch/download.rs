//! One file of the release, which gets its name once its checksum holds.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use anyhow::{Result, bail};
use indicatif::ProgressBar;
use md5::{Digest, Md5};

use super::record::Remote;
use crate::http::{Client, Part, Size, part_path};

/// Whether the file at `path` is `remote`.
pub(super) fn is_whole(path: &Path, remote: &Remote, bar: &ProgressBar) -> io::Result<bool> {
    let (file, mut hash) = (File::open(path)?, Md5::new());
    if file.metadata()?.len() != remote.size {
        return Ok(false);
    }
    io::copy(&mut io::BufReader::with_capacity(1 << 18, bar.wrap_read(file)), &mut hash)?;
    Ok(hex(&hash) == remote.md5)
}

/// Downloads `remote` to `path`, going on from any part that is there.
pub(super) fn download(
    client: &Client,
    remote: &Remote,
    path: &Path,
    bar: &ProgressBar,
    announce: &dyn Fn(&str),
) -> Result<()> {
    let mut part = Part::open(path, Size::Exactly(remote.size), bar)?;
    // A part from an earlier run may be what is wrong, so a bad checksum gets one fresh start.
    for fresh_start_is_left in [true, false] {
        part.complete(client, &remote.url, announce)?;
        if hex(part.hash()) == remote.md5 {
            return Ok(part.keep()?);
        }
        if fresh_start_is_left {
            announce(&format!("{} has the wrong checksum; downloading it once more", remote.name));
            part.clear()?;
        }
    }
    fs::remove_file(part_path(path))?;
    bail!(
        "its MD5 checksum is {}, and the record says {}; the download was removed",
        hex(part.hash()),
        remote.md5
    )
}

fn hex(hash: &Md5) -> String {
    format!("{:x}", hash.clone().finalize())
}
