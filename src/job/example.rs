//! The built-in example.

use crate::data::{Digest, DigestPlan};
use crate::{Error, Result};

pub(crate) fn gw150914(_plan: &DigestPlan) -> Result<Digest> {
    Err(Error::Setting("this build has no example".into()))
}
