//! `skyhum map`.
