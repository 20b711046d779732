//! `skyhum digest`.
