//! Folding strain over the sidereal day.
