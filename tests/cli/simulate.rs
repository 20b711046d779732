//! `skyhum simulate`.
