//! `skyhum inspect`.
