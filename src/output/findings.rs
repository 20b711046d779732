//! What a runner needs of any results, to save and to print them.

use serde::Serialize;

use super::outcome::Outcome;
use super::text::simulated_label;
use crate::Result;
use crate::spec::Job;
use std::io::Write;

/// The results of any kind of job.
pub trait Findings {
    /// The job as it was run.
    fn job(&self) -> &Job;
    /// What was assumed or found suspect. A runner may add to them.
    fn notes(&mut self) -> &mut Vec<String>;
    /// `summary.json`.
    fn summary(&self) -> Result<String>;
    /// Every other file but the job's, made one at a time.
    fn files(&self) -> Files<'_>;
    /// The main numbers, for a terminal.
    fn table(&self) -> String;
}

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

/// The part of [`Findings`] that is an [`Outcome`]'s own.
pub(crate) trait Presentation {
    fn files(&self) -> Files<'_>;
    fn table(&self) -> String;
}

impl<T: Serialize> Findings for Outcome<T>
where
    Self: Presentation,
{
    fn job(&self) -> &Job {
        &self.job
    }

    fn notes(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn summary(&self) -> Result<String> {
        self.summary_json()
    }

    fn files(&self) -> Files<'_> {
        Presentation::files(self)
    }

    fn table(&self) -> String {
        simulated_label(self.simulated && self.job.forecast.is_none()).to_owned() + &Presentation::table(self)
    }
}

pub(crate) fn pictures_and_tables<'a>(
    pictures: Result<Vec<(impl Into<String> + 'a, Vec<u8>)>>,
    tables: Vec<(&'static str, String)>,
) -> Files<'a> {
    match pictures {
        Ok(pictures) => {
            Box::new(pictures.into_iter().map(File::from).chain(tables.into_iter().map(File::from)).map(Ok))
        }
        Err(error) => Box::new(std::iter::once(Err(error))),
    }
}
