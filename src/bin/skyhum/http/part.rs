//! One file, gathered in `NAME.part` over as many requests as it takes.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use indicatif::ProgressBar;

use super::client::Client;
use super::failure::Failure;
use super::network::header;

const BUFFER_BYTES: usize = 1 << 18;

pub fn part_path(path: &Path) -> PathBuf {
    path.with_added_extension("part")
}

/// What is known of a file's length before it is asked for.
#[derive(Clone, Copy)]
pub enum Size {
    Exactly(u64),
    AtMost(u64),
}

/// The start of a file, with its running checksum.
pub struct Part<'a, Hash> {
    path: &'a Path,
    size: Size,
    file: File,
    length: u64,
    hash: Hash,
    bar: &'a ProgressBar,
}

impl<'a, Hash: Write + Default> Part<'a, Hash> {
    /// Takes up what an earlier run has downloaded for `path`.
    pub fn open(path: &'a Path, size: Size, bar: &'a ProgressBar) -> Result<Self> {
        let mut file =
            File::options().read(true).write(true).create(true).truncate(false).open(part_path(path))?;
        // Some cluster file systems have no locks; the check of the whole file still guards those.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            bail!("another skyhum is downloading it");
        }
        bar.reset();
        let mut hash = Hash::default();
        io::copy(&mut io::BufReader::with_capacity(BUFFER_BYTES, bar.wrap_read(&file)), &mut hash)?;
        let mut part = Self { path, size, length: file.stream_position()?, file, hash, bar };
        bar.reset_eta();
        let (Size::Exactly(most) | Size::AtMost(most)) = size;
        if part.length > most {
            part.clear()?;
        }
        Ok(part)
    }

    pub fn hash(&self) -> &Hash {
        &self.hash
    }

    pub fn clear(&mut self) -> io::Result<()> {
        (self.length, self.hash) = (0, Hash::default());
        self.bar.reset();
        self.file.set_len(0)?;
        self.file.rewind()
    }

    /// Downloads the rest. Each try that gets further than those before renews the retries.
    pub fn complete(&mut self, client: &Client, url: &str, announce: &dyn Fn(&str)) -> Result<()> {
        let mut furthest = self.length;
        client.persist(announce, |advanced| {
            let outcome = self.request_rest(client, url);
            (*advanced, furthest) = (self.length > furthest, self.length.max(furthest));
            outcome
        })
    }

    /// Gives the file its name.
    pub fn keep(self) -> io::Result<()> {
        self.file.sync_all()?;
        fs::rename(part_path(self.path), self.path)
    }

    fn request_rest(&mut self, client: &Client, url: &str) -> Result<(), Failure> {
        if matches!(self.size, Size::Exactly(size) if size == self.length) {
            return Ok(());
        }
        let mut response = client.get(url, self.length)?;
        if response.status() == 206 {
            let range = header(&response, "Content-Range").unwrap_or_default();
            if !range.starts_with(&format!("bytes {}-", self.length)) {
                let cause =
                    anyhow!("the server sent {range:?} when asked for the bytes from {}", self.length);
                self.clear()?;
                return Err(Failure::passing(cause));
            }
        } else {
            // Either may be a page about maintenance, for which the part should not be given up.
            match (self.size, response.body().content_length()) {
                (Size::Exactly(size), Some(length)) if length != size => {
                    return Err(Failure::passing(anyhow!("the server offers {length} bytes, not {size}")));
                }
                (Size::AtMost(_), _) if response.body().mime_type() == Some("text/html") => {
                    return Err(Failure::passing(anyhow!("{url:?} gives a web page in place of the file")));
                }
                _ => self.clear()?,
            }
        }
        self.append(response.body_mut().as_reader())
    }

    fn append(&mut self, mut body: impl Read) -> Result<(), Failure> {
        let mut buffer = vec![0; BUFFER_BYTES];
        loop {
            let wanted = match self.size {
                Size::Exactly(size) if self.length == size => return Ok(()),
                Size::Exactly(size) => (size - self.length).min(BUFFER_BYTES as u64) as usize,
                Size::AtMost(most) if self.length > most => {
                    return Err(Failure::Lasting(anyhow!("the server sends more than {most} bytes for it")));
                }
                Size::AtMost(_) => BUFFER_BYTES,
            };
            let cut = |cause| {
                Failure::passing(anyhow!("the connection broke after {} bytes ({cause})", self.length))
            };
            let arrived = match (body.read(&mut buffer[..wanted]).map_err(cut)?, self.size) {
                (0, Size::Exactly(_)) => return Err(cut(io::ErrorKind::UnexpectedEof.into())),
                // ureq reports a body that is shorter than the server said.
                (0, Size::AtMost(_)) => return Ok(()),
                (count, _) => &buffer[..count],
            };
            self.file.write_all(arrived)?;
            self.hash.write_all(arrived)?;
            self.length += arrived.len() as u64;
            self.bar.set_position(self.length);
        }
    }
}
