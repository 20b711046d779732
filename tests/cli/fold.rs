//! `skyhum fold`.
