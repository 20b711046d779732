//! One file, gathered in `NAME.part` and given its name once its checksum holds.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use indicatif::ProgressBar;
use md5::{Digest, Md5};

use super::client::Client;
use super::failure::Failure;
use super::network::header;
use super::record::Remote;

const BUFFER_BYTES: usize = 1 << 18;

pub(super) fn part_path(path: &Path) -> PathBuf {
    path.with_added_extension("part")
}

/// Whether the file at `path` is `remote`.
pub(super) fn is_whole(path: &Path, remote: &Remote, bar: &ProgressBar) -> io::Result<bool> {
    let file = File::open(path)?;
    Ok(file.metadata()?.len() == remote.size && hex(hash(bar.wrap_read(file))?) == remote.md5)
}

/// Downloads `remote` to `path`, going on from any part that is there.
pub(super) fn download(
    client: &Client,
    remote: &Remote,
    path: &Path,
    bar: &ProgressBar,
    announce: &dyn Fn(&str),
) -> Result<()> {
    let part_path = part_path(path);
    let mut part = Part::open(&part_path, remote.size, bar)?;
    // A part from an earlier run may be what is wrong, so a bad checksum gets one fresh start.
    for fresh_start_is_left in [true, false] {
        let mut furthest = part.length;
        client.persist(announce, |advanced| {
            let outcome = part.complete(client, remote);
            (*advanced, furthest) = (part.length > furthest, part.length.max(furthest));
            outcome
        })?;
        if hex(part.hash.clone()) == remote.md5 {
            part.file.sync_all()?;
            return Ok(fs::rename(&part_path, path)?);
        }
        if fresh_start_is_left {
            announce(&format!("{} has the wrong checksum; downloading it once more", remote.name));
            part.clear()?;
        }
    }
    fs::remove_file(&part_path)?;
    bail!(
        "its MD5 checksum is {}, and the record says {}; the download was removed",
        hex(part.hash),
        remote.md5
    )
}

/// The start of a file, with its running checksum.
struct Part<'a> {
    file: File,
    length: u64,
    hash: Md5,
    bar: &'a ProgressBar,
}

impl<'a> Part<'a> {
    fn open(path: &Path, size: u64, bar: &'a ProgressBar) -> Result<Self> {
        let mut file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        // Some cluster file systems have no locks; the checksum of the next run still guards those.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            bail!("another skyhum is downloading it");
        }
        bar.reset();
        let mut part = Self { hash: hash(bar.wrap_read(&file))?, length: file.stream_position()?, file, bar };
        bar.reset_eta();
        if part.length > size {
            part.clear()?;
        }
        Ok(part)
    }

    fn clear(&mut self) -> io::Result<()> {
        (self.length, self.hash) = (0, Md5::new());
        self.bar.reset();
        self.file.set_len(0)?;
        self.file.rewind()
    }

    /// One request for the rest of the file.
    fn complete(&mut self, client: &Client, remote: &Remote) -> Result<(), Failure> {
        if self.length == remote.size {
            return Ok(());
        }
        let mut response = client.get(&remote.url, self.length)?;
        if response.status() == 206 {
            let range = header(&response, "Content-Range").unwrap_or_default();
            if !range.starts_with(&format!("bytes {}-", self.length)) {
                let cause =
                    anyhow!("the server sent {range:?} when asked for the bytes from {}", self.length);
                self.clear()?;
                return Err(Failure::passing(cause));
            }
        } else if let Some(length) = response.body().content_length().filter(|&length| length != remote.size)
        {
            // Perhaps a page about maintenance, for which the part should not be given up.
            return Err(Failure::passing(anyhow!("the server offers {length} bytes, not {}", remote.size)));
        } else {
            self.clear()?;
        }
        let (mut body, mut buffer) = (response.body_mut().as_reader(), vec![0; BUFFER_BYTES]);
        while self.length < remote.size {
            let wanted = (remote.size - self.length).min(BUFFER_BYTES as u64) as usize;
            let cut = |cause| {
                Failure::passing(anyhow!("the connection broke after {} bytes ({cause})", self.length))
            };
            let arrived = match body.read(&mut buffer[..wanted]).map_err(cut)? {
                0 => return Err(cut(io::ErrorKind::UnexpectedEof.into())),
                count => &buffer[..count],
            };
            self.file.write_all(arrived)?;
            self.hash.update(arrived);
            self.length += arrived.len() as u64;
            self.bar.set_position(self.length);
        }
        Ok(())
    }
}

fn hash(bytes: impl Read) -> io::Result<Md5> {
    let mut hash = Md5::new();
    io::copy(&mut io::BufReader::with_capacity(BUFFER_BYTES, bytes), &mut hash)?;
    Ok(hash)
}

fn hex(hash: Md5) -> String {
    format!("{:x}", hash.finalize())
}
