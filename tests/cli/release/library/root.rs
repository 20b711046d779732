//! The items at the root of the crate.

use std::fmt::{Debug, Display};
use std::ops::ControlFlow;

use serde::Serialize;
use skyhum::{Error, Progress, Stage};

use super::Plain;

variants! { Error { Cancelled } }
const _: fn(String) -> Error = Error::Setting;
const _: fn(String) -> Error = Error::Data;
const _: fn(std::io::Error) -> Error = Error::Io;
const _: fn(String, Box<Error>) -> Error = |file, cause| Error::InFile { file, cause };
implements! { Error: Debug + std::error::Error + Display + From<std::io::Error> + Send + Sync }

const _: Progress<'static> = Progress::NONE;
const _: fn(&'static (dyn Fn(Stage, f64) -> ControlFlow<()> + Sync + 'static)) -> Progress<'static> =
    Progress::new;
implements! { Progress<'static>: Clone + Copy + Send + Sync }

variants! { Stage { Folding, Reading, DirtyMap, FisherMatrix, Eigenmodes, Significance, Fitting, Writing } }
implements! { Stage: Plain + Copy + Eq + Serialize + Display }
