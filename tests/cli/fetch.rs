//! `skyhum fetch`.
