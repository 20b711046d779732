//! What a runner needs of any results, to save and to print them.

use std::io::Write;

use crate::error::Result;
use crate::spec::Job;

/// The results of any kind of job.
pub struct Findings<'a> {
    /// The job as it was run.
    pub job: &'a Job,
    /// What was assumed or found suspect.
    pub notes: &'a [String],
    /// `summary.json`.
    pub summary: String,
    /// The main numbers, for a terminal.
    pub table: String,
    /// Every other file but the job's, made one at a time.
    pub files: Files<'a>,
}

/// The file that says what the results are, and which other files hold them.
pub const REPORT_FILE: &str = "report.html";

/// A result's file, whose bytes are made as it is written.
pub struct File<'a> {
    /// Its name.
    pub name: String,
    /// Writes it.
    pub write: Box<Writer<'a>>,
}

type Writer<'a> = dyn FnOnce(&mut dyn Write) -> Result<()> + 'a;
pub(crate) type Files<'a> = Box<dyn Iterator<Item = Result<File<'a>>> + 'a>;

impl<Name: Into<String>, Bytes: AsRef<[u8]> + 'static> From<(Name, Bytes)> for File<'_> {
    fn from((name, bytes): (Name, Bytes)) -> Self {
        Self { name: name.into(), write: Box::new(move |file| Ok(file.write_all(bytes.as_ref())?)) }
    }
}
