//! `skyhum run`.
