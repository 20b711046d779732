//! `skyhum bands`.
