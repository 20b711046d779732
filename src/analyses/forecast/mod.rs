//! What a network will see.

#[cfg(feature = "pictures")]
mod pictures;
#[cfg(feature = "cli")]
mod presentation;
mod run;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use run::run;
