//! The job file.

use super::Job;
use super::check::Versioned;
use crate::{Error, Result};

impl Job {
    /// Reads and checks a job file.
    pub fn from_toml(text: &str) -> Result<Self> {
        let unreadable = |error: toml::de::Error| {
            let line = error
                .span()
                .map(|span| 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count());
            Error::Setting(format!(
                "{}{}",
                line.map(|line| format!("line {line}: ")).unwrap_or_default(),
                error.message()
            ))
        };
        toml::from_str::<Versioned>(text).map_err(unreadable)?.check()?;
        let job: Self = toml::from_str(text).map_err(unreadable)?;
        job.check()?;
        Ok(job)
    }

    /// The job file.
    pub fn to_toml(&self) -> Result<String> {
        toml::to_string(self)
            .map_err(|error| Error::Setting(format!("the job cannot be written as TOML: {error}")))
    }
}
