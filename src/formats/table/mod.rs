//! Text tables: spectra, noise curves, segment lists and notch lists.
