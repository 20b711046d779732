//! Ω from published spectra.
