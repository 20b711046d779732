//! What can go wrong, sorted by what the caller can do about it.

use crate::wording::with_short_numbers;

/// The result of any call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure. Its message names the cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is impossible, past a limit, or at odds with another.
    #[error("{}", with_short_numbers(.0))]
    Setting(String),
    /// The data are broken, foreign, past a limit, or hold nothing to work on.
    #[error("{}", with_short_numbers(.0))]
    Data(String),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The progress callback asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// Another error, met in a file.
    #[error("{file}: {cause}")]
    InFile {
        /// The file's name or path, as the user gave it.
        file: String,
        /// What is wrong with it.
        cause: Box<Error>,
    },
}

impl Error {
    /// Names the file in which the error was met, unless one is named already.
    #[must_use]
    pub fn in_file(self, file: impl Into<String>) -> Self {
        match self {
            Self::Cancelled | Self::InFile { .. } => self,
            cause => Self::InFile { file: file.into(), cause: Box::new(cause) },
        }
    }
}

/// Returns an [`Error::Data`] with a formatted message unless the condition holds. NaN fails any comparison.
macro_rules! ensure_data {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Data(format!($($message)+)));
        }
    };
}

/// Returns an [`Error::Setting`] with a formatted message unless the condition holds.
macro_rules! ensure_setting {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Setting(format!($($message)+)));
        }
    };
}

pub(crate) use {ensure_data, ensure_setting};
