//! Fitting Ω to published cross-correlation spectra.
