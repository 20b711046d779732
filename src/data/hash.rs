//! Naming data by their content.

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// The BLAKE3 hash of a file, written as `b3sum` prints it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[cfg_attr(test, derive(ts_rs::TS), ts(as = "String"))]
pub struct ContentHash(pub [u8; 32]);

impl ContentHash {
    /// The hash of `bytes`.
    pub fn of(bytes: &[u8]) -> Self {
        Self(blake3::hash(bytes).into())
    }
}

impl std::fmt::Display for ContentHash {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&blake3::Hash::from(self.0).to_hex())
    }
}

impl TryFrom<String> for ContentHash {
    type Error = Error;

    fn try_from(hex: String) -> Result<Self> {
        let hash = blake3::Hash::from_hex(&hex)
            .map_err(|_| Error::Setting(format!("{hex:?} is not a BLAKE3 hash of 64 hexadecimal digits")))?;
        Ok(Self(hash.into()))
    }
}

impl From<ContentHash> for String {
    fn from(hash: ContentHash) -> Self {
        hash.to_string()
    }
}
